import type { Checkpoint, Estimate, StoredArray } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { diffusionShape, type DiffusionInput } from '@/model/kinds/quasiperiodic-diffusion/schema'
import { projectionMatrix } from '@/model/kinds/shared/quasiperiodic/projection'
import { sizeOf } from '@/solver/numerics/fft/fft'
import { generateWithArena } from '@/solver/numerics/heap'
import { norm } from '@/solver/numerics/vector'
import { mediumFigure, mediumFigures } from '@/solver/physics/quasiperiodic/medium'
import { valueOfWaves } from '@/solver/physics/quasiperiodic/plane-waves'
import { quickShape } from '@/solver/physics/quasiperiodic/torus'
import { viewedBounds, viewWaves, waveFigure } from '@/solver/physics/quasiperiodic/wave-figures'
import {
  filmFromArray,
  filmToArray,
  frameWaves,
  isFrameStep,
  viewFilm,
} from '@/solver/physics/quasiperiodic/wave-film'
import { defineSolver, type Solving } from '@/solver/solver'
import { Bdf2 } from './bdf2'
import { conductivityOf, conductivityOn, exactGrid } from './fields'
import { normFigure, latticeWarnings, outcomeOf, pictureOf, windowOf, type Course } from './outcome'
import { DiffusionProblem, unwrappedGrid } from './problem'

function estimate(input: DiffusionInput): Estimate {
  const shape = diffusionShape(input)
  const unknowns = sizeOf(shape)
  const dimension = projectionMatrix(input.projection).length
  const known = input.exact ? exactGrid(input) : 0
  const fine = (input.exact?.source === 'true' && known < 5000 ? unwrappedGrid(input) : known) ** shape.length
  return {
    unknowns,
    bytes: 90e6 + 300 * unknowns + 130 * fine,
    seconds: 0.2 + 1e-7 * fine + input.steps * 25 * (5e-6 + 3e-8 * dimension * unknowns),
    field: 130 * fine > 3000 * unknowns && typeof input.exact?.field === 'object' ? 'exact.field' : 'grid',
  }
}

function solve(input: DiffusionInput, resume?: Checkpoint): Solving {
  return generateWithArena(function* (arena) {
    const problem = new DiffusionProblem(arena, input)
    const stepper = new Bdf2(arena, problem, input)
    const { solution, change } = stepper
    const { lattice } = problem
    const frameCount = input.snapshots ?? [100, 30, 10][lattice.projection.length - 1]
    const course: Course = {
      step: 0,
      frames: [],
      readings: [],
      mostIterations: 0,
      worstResidual: 0,
      failedSteps: 0,
    }
    const time = () => (input.endTime * course.step) / input.steps

    function record(): void {
      const waves = lattice.waves(solution, frameWaves)
      const probes = input.probes.map((point) => valueOfWaves(waves, point)[0])
      course.frames.push({ time: time(), waves })
      course.readings.push({ time: time(), norm: norm(solution), mean: solution[0], probes })
    }

    if (resume) {
      solution.set(resume.solution as Float64Array)
      change.set(resume.change as Float64Array)
      Object.assign(course, structuredClone(resume.course), {
        frames: filmFromArray(resume.film as unknown as StoredArray),
      })
    } else record()
    while (course.step < input.steps) {
      yield {
        fraction: course.step / input.steps,
        message: `Step ${course.step} of ${input.steps}, t = ${formatNumber(time(), 4)}`,
        preview: () => [
          waveFigure(course.frames.at(-1)!.waves, windowOf(input), pictureOf(input, 'field', 'The field')),
          normFigure(course.readings),
        ],
        snapshot: () => outcomeOf(input, problem, solution, course),
        checkpoint: () => ({
          solution: solution.slice(),
          change: change.slice(),
          film: { ...filmToArray(course.frames) },
          course: { ...course, readings: [...course.readings], frames: [] },
        }),
      }
      const report = stepper.advance(++course.step)
      if (!Number.isFinite(norm(solution)))
        throw new Error(
          `The field overflowed at t = ${formatNumber(time(), 4)}. Weaken the source, or shorten the time.`,
        )
      course.mostIterations = Math.max(course.mostIterations, report.iterations)
      course.worstResidual = Math.max(course.worstResidual, report.residual)
      if (!report.converged) course.failedSteps++
      if (isFrameStep(course.step, input.steps, frameCount)) record()
    }
    return outcomeOf(input, problem, solution, course)
  })
}

function checkConductivity(input: DiffusionInput): void {
  conductivityOn(input, quickShape(diffusionShape(input).length))
}

export default defineSolver<DiffusionInput>({
  estimate,
  check: checkConductivity,
  solve: (input, { resume }) => solve(input, resume),
  inspect: {
    live(input) {
      checkConductivity(input)
      return {
        figures: mediumFigures(conductivityOf(input), windowOf(input)),
        warnings: latticeWarnings(input),
      }
    },
    medium(input, { query }) {
      const medium = conductivityOf(input)
      return { figures: [mediumFigure(medium, viewedBounds(query, medium.projection.length))] }
    },
    view: viewWaves,
    film: viewFilm,
  },
})
