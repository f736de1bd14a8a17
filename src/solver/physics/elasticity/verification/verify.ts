// The verification of a part: two analyses, on a grid and on one of half the cells, and what their difference says.
import { InputError } from '@/model/core/problem'
import { attachmentAt } from '@/model/kinds/shared/elasticity/attachments'
import type { ElasticInput } from '@/model/kinds/shared/elasticity/fields'
import { follow } from '@/solver/generators'
import { partRegion } from '@/solver/mesh/cut/part-region'
import type { RegularGrid } from '@/solver/mesh/grid'
import type { PartDefinition } from '@/solver/mesh/part/definition'
import { generateWithArena } from '@/solver/numerics/heap'
import type { Progress } from '@/solver/solver'
import type { Contact } from '../tractions'
import { analysePart, type CutAnalysis } from './analyse'
import { affordableRefinement, scaledGrid, wantedRefinement } from './grids'
import { Unverifiable } from './model'

export interface Verification {
  grid: RegularGrid
  /** By how much the study's grid was refined, and by how much the drawing's least radius asked. */
  refinement: number
  wanted: number
  fine: CutAnalysis
  /** Missing if the coarse grid loses a support or a load. */
  coarse?: CutAnalysis
}

export interface VerificationTask {
  definition: PartDefinition
  input: ElasticInput
  grid: RegularGrid
  cases: Contact[][]
  /** The memory that it may take. */
  bytes: number
}

/** Gives the reason, as the end of a sentence, if the part cannot be analysed. */
export function* verifyPart(task: VerificationTask): Generator<Progress, Verification | string, void> {
  const { definition, input, cases } = task
  const region = partRegion(definition)
  function* analyseOn(grid: RegularGrid) {
    const part = { domain: definition.domain, region, grid }
    const message = `Verifying the part on ${grid.cells.join(' × ')} cells`
    try {
      return yield* follow(
        generateWithArena((arena) => analysePart(arena, part, input, cases)),
        () => ({ message }),
      )
    } catch (error) {
      if (error instanceof InputError)
        return `${attachmentAt(input, error.problems[0].field)} finds too little material under it`
      if (error instanceof Unverifiable) return error.message
      throw error
    }
  }
  const isOptimized = definition.design !== undefined
  const wanted = wantedRefinement(definition.domain, task.grid, isOptimized)
  const refinement = affordableRefinement(region, task.grid, { wanted, bytes: task.bytes, isOptimized })
  const grid = scaledGrid(task.grid, refinement)
  const fine = yield* analyseOn(grid)
  if (typeof fine === 'string') return fine
  const coarse = yield* analyseOn(scaledGrid(grid, 0.5))
  return { grid, refinement, wanted, fine, coarse: typeof coarse === 'string' ? undefined : coarse }
}
