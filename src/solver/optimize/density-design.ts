// The density (SIMP) method: one variable for each cell, and ρ = project(filter(x)).
import type { DensityMethod } from '@/model/kinds/shared/elasticity/methods'
import { overrideDrawn } from '@/solver/mesh/cell-material'
import { sampleCells } from '@/solver/mesh/grid'
import { mean } from '@/solver/numerics/arrays'
import { coneFilter } from '@/solver/numerics/filters/cone'
import {
  projectExponential,
  projectKeepingMean,
  projectTanh,
  type Projected,
} from '@/solver/numerics/filters/projection'
import type { Arena } from '@/solver/numerics/heap'
import type { Design, DesignSpace, PointFunction, Realization } from './design'
import { helmholtzFilter } from './helmholtz-filter'
import { chain, linearMap, nonlinearMap, passiveCells, sensitivityFilter } from './maps'

export interface DensitySettings extends DensityMethod {
  radius: number
  start: PointFunction
  /** The start is only analysed, and is taken as it is: the filter would blur drawn void into it. */
  isAsGiven: boolean
  /** At zero density the gradient is zero too, so a start's void that is to be optimized is raised to this. */
  leastStart: number
}

interface Stage {
  penalty: number
  sharpness: number
  length: number
}

/** The iterations of one stage, as in the codes of Andreassen and others and of Ferrari and Sigmund. */
const [penaltyStageLength, sharpnessStageLength] = [25, 50]

/** First the penalty rises, and then the projection sharpens. */
function stagesOf({ penalty, continuation, projection, sharpness }: DensityMethod): Stage[] {
  const stages: Stage[] = []
  for (let lower = 1; continuation && lower < penalty; lower += 0.25)
    stages.push({ penalty: lower, sharpness: 1, length: penaltyStageLength })
  const last = projection === 'none' ? 1 : (sharpness ?? (projection === 'tanh' ? 32 : 512))
  for (let lower = 1; lower < last; lower *= 2)
    stages.push({ penalty, sharpness: lower, length: sharpnessStageLength })
  return [...stages, { penalty, sharpness: last, length: Infinity }]
}

function project(filtered: Float64Array, method: DensityMethod, sharpness: number): Projected {
  if (method.projection === 'exponential') return projectExponential(filtered, sharpness)
  if (method.preserveVolume) return projectKeepingMean(filtered, sharpness)
  return projectTanh(filtered, sharpness, method.threshold)
}

/** The densest cells, as many as hold the same material. Cells of equal density go together. */
export function thresholdKeepingVolume(density: Float64Array): Float64Array {
  const kept = Math.max(1, Math.round(mean(density) * density.length))
  const level = density.toSorted()[density.length - kept] - 1e-6
  return density.map((value) => Number(value >= level && value > 0))
}

export function densityDesign(arena: Arena, { grid, roles }: DesignSpace, method: DensitySettings): Design {
  const { isAsGiven, radius } = method
  const settings = { cells: grid.cells, spacing: grid.spacing, radius }
  const filter = method.filter === 'pde' ? helmholtzFilter(arena, settings) : coneFilter(arena, settings)
  const filtersDensity = method.filter !== 'sensitivity' && !isAsGiven
  const projects = method.projection !== 'none' && !isAsGiven
  const stages = stagesOf(method)
  const passive = passiveCells(roles)
  const cellShares = new Float64Array(grid.count).fill(1 / grid.count)

  // With no projection, the volume is `drawnVolume` + `volumeWeights` · x.
  const unprojected = filtersDensity ? chain(passive, linearMap(filter), passive) : passive
  const volumeWeights = unprojected.pullBack(cellShares)
  const drawnVolume = mean(unprojected.apply(new Float64Array(grid.count)))

  function realize(variables: Float64Array, stage: number): Realization {
    const { penalty, sharpness } = stages[stage]
    const smoothing = chain(passive, filtersDensity ? linearMap(filter) : sensitivityFilter(filter))
    const sharpening = projects
      ? chain(
          nonlinearMap((values) => project(values, method, sharpness)),
          passive,
        )
      : passive
    const filtered = smoothing.apply(variables)
    const density = sharpening.apply(filtered)
    // The PDE filter overshoots a little beside a jump when its radius is near one cell.
    for (let cell = 0; cell < density.length; cell++) if (density[cell] < 0) density[cell] = 0
    const { pullBack } = chain(smoothing, sharpening)
    return {
      density,
      interpolation: { penalty, floor: method.voidStiffness },
      pullBack,
      volumeGradient: () => (projects ? pullBack(cellShares) : volumeWeights),
      filtered: filtersDensity && method.projection !== 'exponential' ? filtered : undefined,
      sharp: () => thresholdKeepingVolume(density),
    }
  }

  function start(): Float64Array {
    const given = sampleCells(grid, method.start).map((value) => value || method.leastStart)
    return overrideDrawn(given, roles)
  }

  function linearVolume(variables: Float64Array): number {
    let volume = drawnVolume
    for (let cell = 0; cell < variables.length; cell++) volume += volumeWeights[cell] * variables[cell]
    return volume
  }

  return {
    bounds: [0, 1],
    start,
    stageLengths: stages.map(({ length }) => length),
    realize,
    resolution: method.projection === 'exponential' ? (stage) => 1 / stages[stage].sharpness : undefined,
    linearVolume: projects ? undefined : linearVolume,
  }
}
