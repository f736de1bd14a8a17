import type { DensityMethod, LevelSetMethod } from '@/model/elasticity/methods'
import type { Body } from '../elasticity/body'
import type { Plan } from './optimize'

export function densityPlan({ input, budget }: Body, method: DensityMethod, isMechanism: boolean): Plan {
  const optimizer = method.optimizer ?? (isMechanism || method.projection === 'tanh' ? 'mma' : 'oc')
  // Under MMA or a sharp projection a few variables flicker for ever, long after the design has settled.
  const flickers = optimizer !== 'oc' || method.projection !== 'none'
  const usualMoveLimit = isMechanism ? 0.1 : 0.2
  return {
    optimizer,
    moveLimit: method.moveLimit ?? usualMoveLimit,
    usualMoveLimit,
    maxIterations: input.maxIterations ?? 1000,
    budget,
    volumeStep: 1,
    changeTolerance: method.tolerance,
    objectiveTolerance: method.tolerance * (flickers ? 0.05 : 0.002),
  }
}

export function boundaryPlan(
  { input, budget }: Body,
  { optimizer, moveLimit, volumeStep }: Pick<LevelSetMethod, 'optimizer' | 'moveLimit' | 'volumeStep'>,
  usualCap: number,
): Plan {
  return {
    optimizer,
    moveLimit,
    usualMoveLimit: 0.05,
    maxIterations: input.maxIterations ?? usualCap,
    budget,
    volumeStep,
    changeTolerance: 0,
    objectiveTolerance: 0.001,
  }
}
