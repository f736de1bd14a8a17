import type { Estimate } from '@/model/api/result'
import { growthGrid, type GrowthInput } from '@/model/kinds/crystal-growth/schema'
import { sizeOf } from '@/solver/numerics/fft/fft'
import { generateWithArena } from '@/solver/numerics/heap'
import { spectrumOfValues } from '@/solver/physics/phase-field/states'
import { meanOf } from '@/solver/physics/quasiperiodic/sampling'
import { defineSolver, estimateWithinLimit, type Inspection, type Solver } from '@/solver/solver'
import { checkEarlier } from '../earlier'
import { inputWarnings } from './cautions'
import { evolve, stepsOf } from './evolve'
import { frameCount } from './outcome'
import { findPath } from './path'
import { filmGrid, pictureGrid, stillFigure } from './pictures'
import { endValues, patternWarnings, startValues } from './start'

function estimate(input: GrowthInput): Estimate {
  const { path, method } = input
  const unknowns = sizeOf(growthGrid(input))
  const frames = path?.images ?? frameCount(input)
  const passes = method.name === 'ieq' || method.name === 'crank-nicolson' ? 6 : 1
  const steps = path ? 0.7 * (path.images * path.iterations + 2000) : passes * stepsOf(input)
  const arrays = path ? 16 + 3 * path.images : 26
  const bytes = 1.1e8 + 8 * arrays * unknowns + 16 * frames * sizeOf(filmGrid(input, frames))
  return {
    unknowns,
    bytes,
    seconds: 0.3 + 4e-8 * frames * unknowns + steps * (2e-5 + 1.8e-8 * unknowns),
    field: input.grid ? 'grid' : 'box',
  }
}

function check(input: GrowthInput): void {
  checkEarlier(input.earlier)
  patternWarnings(input)
}

function live(input: GrowthInput): Inspection {
  estimateWithinLimit(solver as Solver, input)
  const start = startValues(input)
  const states = [start, ...(input.path ? [endValues(input, meanOf(start))] : [])]
  const headings = [
    { name: 'start', title: 'The initial condition' },
    { name: 'end', title: 'The end state, before it is relaxed' },
  ]
  const shape = growthGrid(input).toReversed()
  return {
    figures: states.map((values, i) =>
      stillFigure(input, spectrumOfValues(values, shape), headings[i], pictureGrid(input, 1.2e5)),
    ),
    warnings: [
      ...inputWarnings(input),
      ...(input.earlier ? ['An earlier result is not shown until the run.'] : []),
    ],
  }
}

const solver: Solver<GrowthInput> = defineSolver<GrowthInput>({
  estimate,
  check,
  solve: (input, options) =>
    generateWithArena((arena) => (input.path ? findPath : evolve)(arena, input, options)),
  inspect: { live },
})

export default solver
