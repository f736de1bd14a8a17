// A study's method as a design, and a plan for the loop.
import {
  evenHoles,
  filterRadius,
  type DensityMethod,
  type LevelSetMethod,
} from '@/model/kinds/shared/elasticity/methods'
import type { Arena } from '@/solver/numerics/heap'
import { densityDesign } from '@/solver/optimize/density-design'
import type { Design } from '@/solver/optimize/design'
import { knotLattice, levelSetDesign } from '@/solver/optimize/level-set-design'
import type { Plan } from '@/solver/optimize/problem'
import type { Body } from '@/solver/physics/elasticity/body'
import { givenStart, startLevels } from './starts'

export interface Layout {
  design: Design
  plan: Plan
  /** How far the volume's limit falls in each iteration, from the start's volume. */
  volumeStep?: number
}

/** Enough for the gradient to tell where a start's void should fill. */
const leastStart = 0.05

export function densityLayout(
  arena: Arena,
  body: Body,
  method: DensityMethod,
  usual: Pick<Plan, 'optimizer' | 'moveLimit'>,
): Layout {
  const { input } = body
  const given = givenStart(body)
  const isAnalysis = input.maxIterations === 0
  const design = densityDesign(arena, body, {
    ...method,
    radius: filterRadius(input, method),
    start: given ?? (() => input.volume),
    isAsGiven: isAnalysis && given !== undefined,
    leastStart: isAnalysis ? 0 : leastStart,
  })
  const optimizer = method.optimizer ?? (method.projection === 'tanh' ? 'mma' : usual.optimizer)
  // Under MMA or a sharp projection a few variables flicker for ever, long after the design has settled.
  const flickers = optimizer !== 'oc' || method.projection !== 'none'
  const plan = {
    optimizer,
    moveLimit: method.moveLimit ?? usual.moveLimit,
    usualMoveLimit: usual.moveLimit,
    maxIterations: input.maxIterations ?? 1000,
    changeTolerance: method.tolerance,
    objectiveTolerance: method.tolerance * (flickers ? 0.05 : 0.002),
  }
  return { design, plan }
}

/** For a design that moves its boundary. */
export function boundaryLayout(
  { input }: Body,
  design: Design,
  { optimizer, moveLimit, volumeStep }: Pick<LevelSetMethod, 'optimizer' | 'moveLimit' | 'volumeStep'>,
  usualCap: number,
): Layout {
  const plan = {
    optimizer,
    moveLimit,
    usualMoveLimit: 0.05,
    maxIterations: input.maxIterations ?? usualCap,
    changeTolerance: 0,
    objectiveTolerance: 0.001,
  }
  return { design, plan, volumeStep }
}

export function levelSetLayout(arena: Arena, body: Body, method: LevelSetMethod): Layout {
  const holes = method.holes ?? evenHoles(body.grid.size, 4)
  const design = levelSetDesign(arena, body, {
    ...method,
    start: startLevels(body, holes, Math.max(...knotLattice(body.grid, method).spacing)),
    isStartFitted: !givenStart(body) && !holes.includes(0),
  })
  return boundaryLayout(body, design, method, 400)
}
