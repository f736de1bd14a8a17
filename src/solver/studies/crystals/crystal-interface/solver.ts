import type { Figure } from '@/model/api/figure'
import type { Checkpoint, Estimate } from '@/model/api/result'
import { formatBytes, formatNumber } from '@/model/core/format'
import { limits } from '@/model/core/limits'
import { InputError } from '@/model/core/problem'
import { commonFrequencies, cutoffOf, type Frequencies } from '@/model/kinds/crystal-interface/frequencies'
import { degreeOf, sideNames, type InterfaceInput } from '@/model/kinds/crystal-interface/schema'
import { sizeOf } from '@/solver/numerics/fft/fft'
import { generateWithArena, type Arena } from '@/solver/numerics/heap'
import { sumWaves } from '@/solver/physics/quasiperiodic/plane-waves'
import { viewedBounds } from '@/solver/physics/quasiperiodic/wave-figures'
import { defineSolver, type Inspection, type InspectionRequest, type Solving } from '@/solver/solver'
import { inputWarnings } from './cautions'
import { relaxGrain } from './grain'
import { firstGuess, meetGrains } from './guess'
import { minimizer, type Method, type Reading } from './methods'
import { excessEnergy, relaxationFigure, movablePlane, outcomeOf } from './outcome'
import { Sav } from './sav'
import { Preconditioner, Slab } from './slab'
import { modeCount, TangentialModes, torusShape } from './tangential'
import {
  planeFigure,
  planeWavesOf,
  sampleField,
  solutionOf,
  windowOf,
  type Sampler,
  type Solution,
} from './window'

function sizeOfRun(input: InterfaceInput, frequencies: Frequencies): Estimate {
  const { method } = input
  const [rank, cutoff, degree] = [
    frequencies.generators.length,
    cutoffOf(input, frequencies),
    degreeOf(input),
  ]
  const unknowns = 2 * modeCount(rank, cutoff) * degree
  const plane = sizeOf(torusShape(rank, cutoff))
  // A checkpoint copies the pairs of L-BFGS.
  const vectors = method.name === 'sav' ? 32 : 18 + 4 * method.memory
  const steps =
    method.name === 'sav' ? Math.min(1500, (method.endTime ?? Infinity) / (method.step ?? 0.1)) : 150
  const stepSeconds = 1e-4 + 3e-8 * degree * plane + (1.5e-10 * degree + 5e-8) * unknowns
  return {
    unknowns,
    bytes: 1e8 + 8 * (vectors * unknowns + 5 * plane + 2 * degree ** 2),
    seconds: 0.3 + Math.min(steps, input.maxIterations) * stepSeconds,
    field: rank > 0 && modeCount(rank, cutoff) > degree ? 'tangentialModes' : 'degree',
  }
}

/** A run that is too large for its rank is refused with that reason, before the general limit would refuse it. */
function estimate(input: InterfaceInput): Estimate {
  const frequencies = commonFrequencies(input)
  const size = sizeOfRun(input, frequencies)
  const rank = frequencies.generators.length
  if (size.bytes <= limits.memoryBytes || rank < 2) return size
  throw new InputError({
    field: 'tangentialModes',
    problem: `The crystals have ${rank} independent frequencies along the boundary. At that rank, ${cutoffOf(input, frequencies)} modes need about ${formatBytes(size.bytes)} of memory, and the limit is ${formatBytes(limits.memoryBytes)}.`,
    remedy: 'Lower the modes or the degree, or choose angles with a common period, typed as formulas.',
  })
}

function check(input: InterfaceInput): void {
  const frequencies = commonFrequencies(input)
  const { peak } = frequencies
  if (cutoffOf(input, frequencies) >= peak) return
  throw new InputError({
    field: 'tangentialModes',
    problem: `These are too few for the crystals, whose main waves lie at up to ${peak} times a base frequency.`,
    remedy: `Enter at least ${peak}; ${3 * peak} holds their harmonics too.`,
    fix: { label: `Set it to ${3 * peak}`, value: 3 * peak },
  })
}

function* solve(arena: Arena, input: InterfaceInput, resume?: Checkpoint): Solving {
  yield { message: 'Relaxing the two crystals' }
  const frequencies = commonFrequencies(input)
  const grains = sideNames.map((name, side) => relaxGrain(input, name, frequencies.maps[side]))
  const slab = new Slab(arena, input, new TangentialModes(frequencies, cutoffOf(input, frequencies)))
  const setting = { input, frequencies, grains, slab }
  const y = slab.newVector()
  meetGrains(slab, grains)
  if (resume) y.set(resume.y as Float64Array)
  else firstGuess(slab, grains, y)
  const preconditioner = new Preconditioner(
    slab,
    Math.max(0.02, (grains[0].curvature + grains[1].curvature) / 2),
  )
  const settings = input.method
  const method: Method =
    settings.name === 'sav'
      ? new Sav(slab, preconditioner, y, settings)
      : minimizer(slab, preconditioner, y, settings.memory)
  if (resume) method.restore(resume.memory as Checkpoint)
  const readings = resume ? [...(resume.readings as Reading[])] : [method.read()]
  const endTime = (settings.name === 'sav' && settings.endTime) || Infinity
  for (;;) {
    const reading = readings.at(-1)!
    if (!Number.isFinite(reading.energy + reading.residual))
      throw new Error(
        `The run diverged. ${settings.name === 'sav' ? 'Reduce "Fixed step" (method.step) or "Maximum step" (method.maxStep).' : 'Try milder parameters.'}`,
      )
    if (reading.residual < input.tolerance) return outcomeOf(setting, y, readings, 'converged')
    if ((reading.time ?? 0) >= endTime * (1 - 1e-10)) return outcomeOf(setting, y, readings, 'finished')
    if (readings.length > input.maxIterations) return outcomeOf(setting, y, readings, 'capped')
    const settled =
      Math.log(readings[0].residual / reading.residual) / Math.log(readings[0].residual / input.tolerance)
    yield {
      fraction: Math.max(0, settled, (reading.time ?? 0) / endTime),
      message: `Iteration ${readings.length}, interfacial energy ${formatNumber(excessEnergy(setting, reading))}`,
      preview() {
        const solution = solutionOf(slab, y, grains)
        const sample: Sampler = (bounds, counts) => sampleField(solution, input.halfLength, bounds, counts)
        return [planeFigure(sample, windowOf(input), 'field', 201), relaxationFigure(readings)]
      },
      snapshot: () => outcomeOf(setting, y, readings, 'cancelled'),
      checkpoint: () => ({ y: y.slice(), memory: method.save(), readings: [...readings] }),
    }
    method.step()
    readings.push(method.read())
  }
}

function sizeTable(input: InterfaceInput, frequencies: Frequencies): Figure {
  const { generators } = frequencies
  const { unknowns, bytes } = sizeOfRun(input, frequencies)
  const lengths = generators.map((generator) => formatNumber(Math.hypot(...generator), 5))
  const period =
    generators.length === 1 ? formatNumber((2 * Math.PI) / Math.hypot(...generators[0]), 5) : undefined
  return {
    type: 'table',
    name: 'frequencies',
    title: 'Along the boundary',
    columns: [{ label: 'Quantity' }, { label: 'Value' }],
    rows: [
      ['Rank', generators.length],
      ['Base frequencies', lengths.join(', ') || 'none'],
      ...(period ? [['Period', period]] : []),
      ['Multiple of the main waves', frequencies.peak],
      ['Tangential modes', cutoffOf(input, frequencies)],
      ['Unknowns', unknowns],
      ['Memory', formatBytes(bytes)],
    ],
  }
}

/** The first guess from roughly relaxed crystals, and the size of the run. */
function live(input: InterfaceInput): Inspection {
  const frequencies = commonFrequencies(input)
  const grains = sideNames.map((name, side) => relaxGrain(input, name, frequencies.maps[side], true))
  const sample: Sampler = (bounds, counts) => {
    const [left, right] = grains.map((grain) => sumWaves(planeWavesOf(grain, 300), bounds, counts).re)
    const step = (bounds.max[0] - bounds.min[0]) / (counts[0] - 1)
    const shares = Array.from(
      { length: counts[0] },
      (_, i) => (1 + Math.tanh(input.sharpness * (bounds.min[0] + i * step))) / 2,
    )
    return Float32Array.from(left, (value, i) => value + shares[i % counts[0]] * (right[i] - value))
  }
  const guess = planeFigure(sample, windowOf(input), 'field', 301)
  const memory = formatBytes(sizeOfRun(input, frequencies).bytes)
  return {
    figures: [
      { ...guess, title: `The initial guess: rank ${frequencies.generators.length}, ${memory}` },
      sizeTable(input, frequencies),
    ],
    warnings: inputWarnings(input, frequencies, grains),
  }
}

function view(input: InterfaceInput, { query, arrays }: InspectionRequest): Inspection {
  const name = query.name === 'section' ? 'section' : 'field'
  const [seen, usual] = [viewedBounds(query, 2), windowOf(input)]
  const corner = (end: 'min' | 'max') =>
    name === 'field' ? [...seen[end], usual[end][2]] : [usual[end][0], ...seen[end]]
  const sample: Sampler = (bounds, counts) =>
    sampleField(arrays as Solution, input.halfLength, bounds, counts)
  return { figures: [movablePlane(sample, input, name, { min: corner('min'), max: corner('max') })] }
}

export default defineSolver<InterfaceInput>({
  estimate,
  check,
  solve: (input, { resume }) => generateWithArena((arena) => solve(arena, input, resume)),
  inspect: { live, view },
})
