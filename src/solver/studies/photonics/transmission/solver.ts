import type { Outcome } from '@/model/api/result'
import { isSweep, valuesOf } from '@/model/kinds/shared/scattering/fields'
import type { TransmissionInput } from '@/model/kinds/transmission/schema'
import { finish, follow } from '@/solver/generators'
import { meshFigure } from '@/solver/mesh/quads/figure'
import { generateWithArena, type Arena } from '@/solver/numerics/heap'
import { affordableDegrees } from '@/solver/physics/scattering/budget'
import { climbDegrees, inBatches, spread, type Ladder } from '@/solver/physics/scattering/sweep'
import { defineSolver, type InspectionRequest, type SolveOptions, type Solving } from '@/solver/solver'
import { refineAngles, refinesAngles } from './angle-scans'
import { estimate, hasQuickMesh } from './estimate'
import { bestApproximation, fieldError } from './field-errors'
import { fieldFigures } from './field-picture'
import { approximationFigure, spectrumFigures } from './figures'
import { buildOutcome } from './outcome'
import { canResolve, leastRefined, refiningRounds, roughPlaces, unresolvedWarning } from './refinement'
import { passageBy, sampleAt, type AngleScan, type Sample } from './samples'
import { incidentWaves, listParts, buildSlab, stripsAt, type Slab } from './slab'
import samplesTask, { type SlabWork } from './slab-samples.task'
import { gradedMesh } from './stack'

/** The products of the multiscale basis need a few degrees more than its polynomials. */
function degreesToTry(input: TransmissionInput): number[] {
  const lowest = input.method.name === 'multiscale' ? Math.max(4, input.method.macroDegree + 1) : 4
  const elementsAt = (degree: number) =>
    listParts(input).reduce((sum, part) => sum + gradedMesh(input, part, degree).quads.length, 0)
  return affordableDegrees(input.mesh, lowest, 400e6, elementsAt)
}

function* chooseDegree(input: TransmissionInput): Generator<void, Ladder, void> {
  // In a gap, T is near 0 on any mesh, so the test points must reach across the whole range.
  const rising = valuesOf(input.frequencies).toSorted((a, b) => a - b)
  const frequencies = spread(rising, isSweep(input.frequencies) ? 6 : 16)
  const angles = spread(valuesOf(input.angles), Math.max(3, Math.round(12 / frequencies.length)))
  const ladder = yield* climbDegrees(degreesToTry(input), input.tolerance, (degree) => {
    const slab = { ...buildSlab({ input, degree }), input: { ...input, beam: undefined } }
    return frequencies.flatMap((frequency) =>
      sampleAt(slab, frequency, angles, 'none', { name: 'doubling' }).answers.flatMap(({ T, R }) => [T, R]),
    )
  })
  // The last change is the error of the degree before, which serves a long sweep if that is small enough.
  const { change } = ladder.changes.at(-1)!
  const isLong = valuesOf(input.frequencies).length * valuesOf(input.angles).length >= 40
  const mayStepBack = isLong && !input.mesh.degree && input.method.name !== 'multiscale'
  return mayStepBack && change < input.tolerance / 10
    ? { ...ladder, degree: ladder.degree - 2, error: change }
    : ladder
}

/** The pictured field, and the studies that are made of it. */
function* addFields(arena: Arena, slab: Slab, outcome: Outcome): Generator<void, Outcome, void> {
  const { input } = slab
  const frequencies = valuesOf(input.frequencies)
  const frequency = input.field.frequency ?? frequencies[frequencies.length >> 1]
  const [angle] = valuesOf(input.angles)
  const pictures = yield* fieldFigures(slab, frequency, angle)
  outcome.figures.splice(frequencies.length * valuesOf(input.angles).length === 1 ? 0 : -1, 0, ...pictures)
  outcome.results.elements = slab.crystal.cell.space.mesh.quads.length
  if (input.method.name !== 'multiscale' && !input.approximation) return outcome
  const lightings = incidentWaves(slab, frequency, angle)
  const strip = stripsAt(arena, slab, frequency)(arena, lightings[lightings.length >> 1])
  const { multiscaleError } = outcome.results
  if (multiscaleError)
    Object.assign(multiscaleError, { field: fieldError(slab, strip, passageBy(input.method, slab, strip)) })
  if (input.approximation) {
    const fit = yield* bestApproximation(slab, strip)
    Object.assign(outcome.results, fit)
    outcome.figures.push(approximationFigure(fit.approximation))
  }
  return outcome
}

function* solveIn(arena: Arena, input: TransmissionInput, { resume }: SolveOptions): Solving {
  const ladder =
    (resume?.ladder as Ladder | undefined) ??
    (yield* follow(chooseDegree(input), () => ({ message: 'Choosing the degree' })))
  const { degree } = ladder
  const frequencies = valuesOf(input.frequencies)
  const asked = frequencies.length
  const scansAngles = refinesAngles(input, asked)
  const work: SlabWork = {
    input,
    degree,
    angles: valuesOf(input.angles),
    phasesAt: scansAngles ? 'each' : 'first',
  }
  if (asked >= 40 && input.method.name !== 'multiscale') {
    const { cell } = buildSlab({ input, degree }).crystal
    const [from, to] = [Math.min, Math.max].map(
      (pick) => (2 * Math.PI * frequencies.reduce((a, b) => pick(a, b))) ** 2,
    )
    const tolerance = Math.max(1e-12, (0.01 * input.tolerance) / input.periods)
    const fitting = cell.interpolate(arena, [from, to], tolerance, Math.min(60, asked))
    work.interpolant = yield* follow(fitting, () => ({ message: 'Condensing the cell' }))
  }
  const samples = [...((resume?.samples as Sample[] | undefined) ?? [])]
  const rising = (count: number) => samples.slice(0, count).sort((a, b) => a.frequency - b.frequency)
  const scans: AngleScan[] = []
  const sofar = () => buildOutcome(input, ladder, samples.slice(0, asked), samples.slice(asked), scans)
  const progress = () => ({
    fraction:
      (0.7 * Math.min(samples.length, asked)) / asked +
      (0.25 * Math.max(0, samples.length - asked)) / (samples.length || 1),
    message: samples.length <= asked ? `Frequency ${samples.length} of ${asked}` : 'Refining at resonances',
    preview: () =>
      spectrumFigures(input, rising(samples.length), !('energyBalance' in sofar().results)).slice(0, 1),
    snapshot: sofar,
    checkpoint: () => ({ ladder, samples: [...samples] }),
  })
  const solveAll = () => follow(inBatches(samplesTask, work, frequencies, samples), progress)
  yield* solveAll()
  const warnings = new Set<string>()
  if (input.adaptive && isSweep(input.frequencies) && asked >= leastRefined && work.angles.length <= 3) {
    const points = () => rising(frequencies.length).map((sample) => ({ ...sample, at: sample.frequency }))
    const rough = () => roughPlaces(points(), input.periods, Math.max(30, asked >> 2))
    const isTried = canResolve(points(), input.periods)
    for (let round = 0; isTried && round < refiningRounds; round++) {
      frequencies.push(...rough())
      yield* solveAll()
    }
    if (!isTried || rough().length > 0) warnings.add(unresolvedWarning('frequencies', isTried))
  }
  for (const sample of scansAngles ? samples : []) {
    const refined = yield* follow(refineAngles(buildSlab({ input, degree }), sample, work.angles), () => ({
      ...progress(),
      message: 'Refining the sweep of angles',
    }))
    scans.push(refined.scan)
    for (const warning of refined.warnings) warnings.add(warning)
  }
  const outcome = sofar()
  outcome.warnings?.push(...warnings)
  return yield* follow(addFields(arena, buildSlab({ input, degree }), outcome), () => ({
    ...progress(),
    message: 'Drawing the field',
  }))
}

/** The query names the axes of the clicked figure that hold the frequency and the angle. */
function inspectField(input: TransmissionInput, { query, arrays }: InspectionRequest) {
  const frequency = Number(
    query.frequency ?? query[String(query.frequencyOn)] ?? valuesOf(input.frequencies)[0],
  )
  const angle = Number(query[String(query.angleOn)] ?? valuesOf(input.angles)[0])
  const slab = buildSlab({ input, degree: arrays.degree?.data[0] ?? input.mesh.degree ?? 8 })
  return {
    figures: finish(fieldFigures(slab, Math.max(1e-4, frequency), Math.max(-89.9, Math.min(89.9, angle)))),
  }
}

export default defineSolver<TransmissionInput>({
  estimate,
  check(input) {
    if (hasQuickMesh(input)) degreesToTry(input)
  },
  solve: (input, options) => generateWithArena((arena) => solveIn(arena, input, options)),
  inspect: {
    field: inspectField,
    mesh(input) {
      const [crystal] = listParts(input)
      return {
        figures: [
          meshFigure(crystal.drawing, gradedMesh(input, crystal, input.mesh.degree ?? 8), 'cellLength'),
        ],
      }
    },
  },
})
