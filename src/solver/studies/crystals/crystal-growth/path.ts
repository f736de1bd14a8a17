// The transition path between two states, with its critical state and barrier.
import type { CurvesFigure } from '@/model/api/figure'
import type { Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import type { GrowthInput } from '@/model/kinds/crystal-growth/schema'
import { sizeOf } from '@/solver/numerics/fft/fft'
import type { Arena } from '@/solver/numerics/heap'
import { stateArrays } from '@/solver/physics/phase-field/state-arrays'
import { spectrumOfValues, valuesOfSpectrum } from '@/solver/physics/phase-field/states'
import { meanOf } from '@/solver/physics/quasiperiodic/sampling'
import type { Progress, SolveOptions, Solving } from '@/solver/solver'
import { earlierWarnings } from '../earlier'
import { Box } from './box'
import { inputWarnings } from './cautions'
import { boxFigure, filmGrid, frameOf, pictureGrid, spectrumFigure, stillFigure } from './pictures'
import { endValues, nucleusOf, startValues } from './start'
import { PathString } from './string'

const stages = [
  'Relaxing the initial state',
  'Relaxing the end state',
  'Relaxing the string',
  'Climbing to the saddle point',
] as const

type Course = {
  stage: number
  iteration: number
  /** The image that climbs, or 0 if none is above both ends. */
  top: number
  /** Of the two ends and of the climb, by stage. */
  residuals: number[]
  warnings: string[]
}

function profileFigure(string: PathString, energies: number[], top: number): CurvesFigure {
  const lengths = string.arcLengths()
  const x = lengths.map((length) => length / (lengths.at(-1)! || 1))
  return {
    type: 'curves',
    name: 'barrier',
    title: 'Energy along the path',
    x: { label: 'Reaction coordinate', range: [0, 1] },
    y: { label: 'Energy per volume' },
    series: [{ label: 'Images', x, y: energies, style: 'line-points' }],
    rules: top > 0 ? [{ axis: 'x', at: x[top], label: 'Critical state' }] : [],
  }
}

function pathOutcome(
  input: GrowthInput,
  box: Box,
  string: PathString,
  course: Course,
  tolerance: number,
): Outcome {
  const { images } = string
  const energies = images.map((image) => string.energyOf(image))
  const top = course.top || energies.indexOf(Math.max(...energies))
  const [barrier, released] = [energies[0], energies.at(-1)!].map((end) => energies[top] - end)
  const unsettled = ['The initial condition', 'The end state', '', 'The critical state'].flatMap(
    (name, stage) =>
      course.residuals[stage] > tolerance
        ? [
            `${name} still has a residual of ${formatNumber(course.residuals[stage], 2)}. Raise "Maximum iterations" (path.maxIterations)${stage > 1 ? ', the images or the iterations' : ''}.`,
          ]
        : [],
  )
  const downhill = course.top
    ? []
    : ['No image lies above both ends: the path has no barrier, or one too narrow for its images.']
  const grid = filmGrid(input, images.length)
  const frames = { label: 'Image', values: images.map((_, i) => i + 1) }
  const film = images.map((image) => frameOf(input, image, grid))
  const residual = Math.max(...course.residuals)
  return {
    status: unsettled.length ? 'capped' : 'converged',
    results: {
      barrier,
      released,
      energy: energies[top],
      totalBarrier: barrier * sizeOf(input.box),
      totalReleased: released * sizeOf(input.box),
      startEnergy: energies[0],
      endEnergy: energies.at(-1),
      residual,
      mean: images[0][0],
    },
    figures: [
      stillFigure(input, images[top], { name: 'field', title: 'The critical state' }),
      profileFigure(string, energies, course.top),
      boxFigure(input, grid, film, { name: 'film', title: 'The states along the path', frames }),
      spectrumFigure(box.lattice, images[top]),
    ],
    arrays: stateArrays(box.lattice, [valuesOfSpectrum(images[top], box.lattice.shape)]),
    warnings: [...course.warnings, ...inputWarnings(input), ...unsettled, ...downhill],
    evidence: [
      `The chemical potential of both ends and of the critical state is uniform to ${formatNumber(residual, 2)}.`,
    ],
  }
}

/** Fills in the images between the relaxed ends. */
function guessPath(input: GrowthInput, { lattice }: Box, string: PathString): void {
  const { images } = string
  const last = images.length - 1
  string.straighten()
  if (string.arcLengths()[last] < 1e-5) {
    const problem = 'It relaxes to the same state as the initial condition, so there is no path between them.'
    throw new InputError({
      field: 'path.to',
      problem,
      remedy: 'Choose two states that are both locally stable at these parameters.',
    })
  }
  if (input.path!.route === 'uniform') return
  const [outside, inside] = [0, last].map((i) => valuesOfSpectrum(images[i], lattice.shape))
  for (let i = 1; i < last; i++)
    images[i].set(spectrumOfValues(nucleusOf(input, inside, outside, i / last), lattice.shape))
}

export function* findPath(arena: Arena, input: GrowthInput, { resume, earlier }: SolveOptions): Solving {
  const { images: count, iterations, maxIterations } = input.path!
  const tolerance = Math.max(1e-12, input.tolerance / 100)
  const box = new Box(arena, input)
  const string = new PathString(box, count, input)
  const course: Course = {
    stage: 0,
    iteration: 0,
    top: 0,
    residuals: [0, 0, 0, 0],
    warnings: earlierWarnings(earlier),
  }
  const energies = () => string.images.map((image) => string.energyOf(image))
  if (resume) {
    Object.assign(course, structuredClone(resume.course))
    string.tangent.set(resume.tangent as Float64Array)
    string.images.forEach((image, i) => image.set(resume[`image${i}`] as Float64Array))
  } else {
    const start = startValues(input, earlier)
    string.images[0].set(spectrumOfValues(start, box.lattice.shape))
    string.images[count - 1].set(
      spectrumOfValues(endValues(input, meanOf(start), earlier), box.lattice.shape),
    )
    string.straighten()
  }

  const shown = () => [0, count - 1, count >> 1, course.top][course.stage]
  const progress = (): Progress => ({
    fraction: (course.stage + (course.stage === 2 ? course.iteration / iterations : 0)) / stages.length,
    message: `${stages[course.stage]}: iteration ${course.iteration + 1}`,
    preview: () => [
      stillFigure(
        input,
        string.images[shown()],
        { name: 'field', title: stages[course.stage] },
        pictureGrid(input, 7e4),
      ),
      profileFigure(string, energies(), course.top),
    ],
    snapshot: () => pathOutcome(input, box, string, course, tolerance),
    checkpoint: () => ({
      course: structuredClone(course),
      tangent: string.tangent.slice(),
      ...Object.fromEntries(string.images.map((image, i) => [`image${i}`, image.slice()])),
    }),
  })

  for (; course.stage < stages.length; course.stage++, course.iteration = 0) {
    const { stage } = course
    if (stage === 3 && course.top === 0) break
    for (; course.iteration < (stage === 2 ? iterations : maxIterations); course.iteration++) {
      yield progress()
      if (stage === 2) string.tighten()
      else
        course.residuals[stage] =
          stage === 3 ? string.climb(course.top) : string.relax(string.images[shown()])
      if (!Number.isFinite(course.residuals[stage]))
        throw new Error(
          'The climbing image diverged. Raise "Images" (path.images) or "String iterations" (path.iterations).',
        )
      if (stage !== 2 && course.residuals[stage] <= tolerance) break
    }
    if (stage === 1) guessPath(input, box, string)
    if (stage === 2) {
      const heights = energies()
      course.top = heights.indexOf(Math.max(...heights)) % (count - 1)
      if (course.top > 0) string.aim(course.top)
    }
  }
  return pathOutcome(input, box, string, course, tolerance)
}
