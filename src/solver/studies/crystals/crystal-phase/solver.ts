import type { Estimate } from '@/model/api/result'
import { studyAt } from '@/model/kinds/crystal-phase/diagram'
import type { PhaseInput } from '@/model/kinds/crystal-phase/schema'
import { coarsestGrid, fieldCount, latticeOf, phaseShape } from '@/model/kinds/crystal-phase/setup'
import type { Method } from '@/model/kinds/shared/phase-field/methods'
import { sizeOf } from '@/solver/numerics/fft/fft'
import { viewWaves } from '@/solver/physics/quasiperiodic/wave-figures'
import { defineSolver, type Inspection } from '@/solver/solver'
import { checkEarlier } from '../earlier'
import { pickState, solveDiagram } from './diagram'
import { inputWarnings } from './outcome'
import { fieldFigure, wavesOf, windowOf } from './pictures'
import { solveSingle } from './single'
import { checkStart, startOf } from './start'

/** The arrays that a method holds for each field, and its iterations on the full grid, as a rule. */
function costOf(method: Method): { arrays: number; iterations: number } {
  if (method.name === 'conjugate-gradient') return { arrays: 3, iterations: method.coarseToFine ? 30 : 60 }
  if (method.name === 'hybrid') return { arrays: 7 + costOf(method.first).arrays, iterations: 200 }
  if (method.name === 'bregman') return { arrays: 7, iterations: 300 }
  return method.name === 'ieq' ? { arrays: 9, iterations: 2000 } : { arrays: 5, iterations: 700 }
}

function estimateSingle(input: PhaseInput): Estimate {
  const unknowns = sizeOf(phaseShape(input)) * fieldCount(input.model)
  const costs = [input.method, ...input.compare].map(costOf)
  const relaxing = costs.reduce((sum, cost) => sum + Math.min(cost.iterations, input.maxIterations), 0)
  const iterations = relaxing * (input.relaxCell === 'none' ? 1 : 2) + (input.perturb ? 200 : 0)
  return {
    unknowns,
    bytes: 1e8 + 8 * unknowns * (12 + Math.max(...costs.map(({ arrays }) => arrays))),
    seconds: iterations * (2e-5 + 2.5e-8 * unknowns),
    field: 'grid',
  }
}

/** Each pattern of a diagram, at its first corner. */
function studiesOf(input: PhaseInput): PhaseInput[] {
  const { diagram } = input
  return diagram ? diagram.patterns.map((_, i) => studyAt(input, i, diagram.x.from, diagram.y.from)) : [input]
}

function estimate(input: PhaseInput): Estimate {
  const points = input.diagram ? input.diagram.x.count * input.diagram.y.count : 1
  const each = studiesOf(input).map(estimateSingle)
  const sum = (key: 'unknowns' | 'seconds') => each.reduce((part, own) => part + own[key], 0)
  const bytes = Math.max(...each.map((own) => own.bytes)) + 2e4 * points * fieldCount(input.model)
  const field = input.diagram ? 'diagram.patterns' : 'grid'
  return { unknowns: sum('unknowns'), bytes, seconds: 0.2 + points * sum('seconds'), field }
}

function check(input: PhaseInput): void {
  checkEarlier(input.earlier)
  studiesOf(input).forEach((study, i) => checkStart(study, input.diagram && `diagram.patterns[${i}]`))
}

/** The starts, on a grid no finer than the picture needs. */
function live(input: PhaseInput): Inspection {
  check(input)
  const studies = studiesOf(input)
  const figures = studies.slice(0, 2).flatMap((study) => {
    const shape = phaseShape(study)
    const coarsest = coarsestGrid(study)
    const quick =
      sizeOf(shape) > 3e5 && study.start === undefined
        ? shape.map((length, axis) => Math.min(length, coarsest[axis]))
        : shape
    const waves = wavesOf(startOf(study, undefined, quick), 600)
    const bounds = windowOf(study, latticeOf(study))
    const title = input.diagram ? `The ${study.pattern} initial condition` : 'The initial condition'
    return waves.slice(0, 2).map((_, field) => fieldFigure(waves, field, bounds, { title }))
  })
  return {
    figures: figures.map((figure, i) => ({ ...figure, name: `start-${i + 1}` })),
    warnings: [
      ...inputWarnings(studies[0]),
      ...(input.earlier ? ['An earlier result is not shown until the run.'] : []),
    ],
  }
}

export default defineSolver<PhaseInput>({
  estimate,
  check,
  solve: (input, options) =>
    input.diagram ? solveDiagram(input, options.resume) : solveSingle(input, options),
  inspect: { live, view: viewWaves, state: pickState },
})
