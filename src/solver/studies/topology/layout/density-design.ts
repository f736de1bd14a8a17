import { filterRadius, type DensityMethod } from '@/model/elasticity/methods'
import { sampleCells } from '@/solver/mesh/grid'
import { coneFilter } from '@/solver/numerics/filters/cone'
import { helmholtzFilter } from '@/solver/numerics/filters/helmholtz'
import {
  projectExponential,
  projectKeepingMean,
  projectTanh,
  type Projected,
} from '@/solver/numerics/filters/projection'
import type { Arena } from '@/solver/numerics/heap'
import { shareWithRole, type Body } from '../elasticity/body'
import { mean, type Design, type Realization } from './contracts'
import { givenStart, overrideDrawn } from './starts'

interface Stage {
  penalty: number
  sharpness: number
  length: number
}

/** First the penalty rises, and then the projection sharpens. */
function stagesOf({ penalty, continuation, projection, sharpness }: DensityMethod): Stage[] {
  const stages: Stage[] = []
  for (let lower = 1; continuation && lower < penalty; lower += 0.25)
    stages.push({ penalty: lower, sharpness: 1, length: 25 })
  const last = projection === 'none' ? 1 : (sharpness ?? (projection === 'tanh' ? 32 : 512))
  for (let lower = 1; lower < last; lower *= 2) stages.push({ penalty, sharpness: lower, length: 50 })
  return [...stages, { penalty, sharpness: last, length: Infinity }]
}

function project(filtered: Float64Array, method: DensityMethod, sharpness: number): Projected {
  if (method.projection === 'none') return { values: filtered, pullBack: (gradient) => gradient }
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

/** One variable for each cell: ρ = project(filter(x)). */
export function densityDesign(arena: Arena, body: Body, method: DensityMethod): Design {
  const { grid, roles, input } = body
  const settings = { cells: grid.cells, spacing: grid.spacing, radius: filterRadius(input, method) }
  const filter = method.filter === 'pde' ? helmholtzFilter(arena, settings) : coneFilter(arena, settings)
  // A given design that is only analysed is taken as it is: the filter would blur drawn void into it.
  const isAsGiven = input.maxIterations === 0 && givenStart(body) !== undefined
  const filtersDensity = method.filter !== 'sensitivity' && !isAsGiven
  const stages = stagesOf(method)
  const withoutDrawn = (gradient: Float64Array) => overrideDrawn(gradient, roles, 0, 0)
  const cellShares = () => withoutDrawn(new Float64Array(grid.count).fill(1 / grid.count))
  const volumeWeights = filtersDensity ? filter.transpose(cellShares()) : cellShares()
  const solidShare = shareWithRole(body, 'solid')
  const drawn = overrideDrawn(new Float64Array(grid.count), roles)
  const drawnVolume = solidShare + drawn.reduce((sum, value, cell) => sum + value * volumeWeights[cell], 0)
  withoutDrawn(volumeWeights)

  function realize(variables: Float64Array, stage: number): Realization {
    const { penalty, sharpness } = stages[stage]
    const x = overrideDrawn(variables.slice(), roles)
    const filtered = filtersDensity ? filter.apply(x) : x
    const isContour = filtersDensity && method.projection !== 'exponential'
    const projected = project(filtered, isAsGiven ? { ...method, projection: 'none' } : method, sharpness)
    const density = overrideDrawn(projected.values, roles)
    // The PDE filter overshoots a little beside a jump when its radius is near one cell.
    for (let cell = 0; cell < density.length; cell++) if (density[cell] < 0) density[cell] = 0
    function pullBack(gradient: Float64Array): Float64Array {
      if (filtersDensity)
        return withoutDrawn(filter.transpose(projected.pullBack(withoutDrawn(gradient.slice()))))
      const smooth = filter.apply(gradient.map((value, cell) => value * x[cell]))
      return withoutDrawn(smooth.map((value, cell) => value / Math.max(1e-3, x[cell])))
    }
    return {
      density,
      interpolation: { penalty, floor: method.voidStiffness },
      pullBack,
      volumeGradient: () => (method.projection === 'none' ? volumeWeights : pullBack(cellShares())),
      filtered: isContour ? filtered : undefined,
      sharp: () => thresholdKeepingVolume(density),
    }
  }

  function start(): Float64Array {
    const given = sampleCells(grid, givenStart(body) ?? (() => input.volume))
    // At zero density the gradient is zero too, so a start's void could never fill.
    const least = input.maxIterations === 0 ? 0 : 0.05
    return overrideDrawn(
      given.map((value) => value || least),
      roles,
    )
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
    linearVolume: method.projection === 'none' ? linearVolume : undefined,
  }
}
