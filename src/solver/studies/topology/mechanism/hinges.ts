import type { RegularGrid } from '@/solver/mesh/grid'
import { coneFilter } from '@/solver/numerics/filters/cone'
import { erode } from '@/solver/numerics/filters/erosion'
import type { Arena } from '@/solver/numerics/heap'
import type { Body } from '../elasticity/body'
import type { Interpolation } from '../elasticity/elastic-grid'
import { cellMeans, combination, type Analysis, type Physics } from '../layout/contracts'
import { overrideDrawn } from '../layout/starts'

const softness = 0.1

/** The radius of the cone that wears about half a hinge's width off an edge. */
export function erosionRadius({ spacing }: RegularGrid, hingeWidth: number): number {
  return (hingeWidth + Math.max(...spacing)) * 0.6
}

/**
 * Optimizes the mean of the objective over the design and an eroded copy. A hinge narrower than `hingeWidth` breaks
 * in the copy. Constraints and measures are those of the design itself.
 */
export function withErodedCopy(
  arena: Arena,
  { grid, roles }: Body,
  physics: Physics,
  hingeWidth: number,
): Physics {
  const filter = coneFilter(arena, { ...grid, radius: erosionRadius(grid, hingeWidth) })
  const { shares } = physics
  const perCell = shares.length
  const guess = new Float64Array(2 * physics.guess.length)

  function analyseWith(
    slot: number,
    density: Float64Array,
    interpolation: Interpolation,
  ): Analysis | undefined {
    const own = guess.subarray(slot * physics.guess.length, (slot + 1) * physics.guess.length)
    physics.guess.set(own)
    const analysis = physics.analyse(density, interpolation)
    own.set(physics.guess)
    return analysis
  }

  function analyse(density: Float64Array, interpolation: Interpolation): Analysis | undefined {
    const eroded = erode(filter, cellMeans(density, physics), softness)
    overrideDrawn(eroded.values, roles)
    const worn = analyseWith(
      1,
      density.map((_, point) => eroded.values[Math.floor(point / perCell)]),
      interpolation,
    )
    const whole = analyseWith(0, density, interpolation)
    if (!worn || !whole) return undefined
    const byErodedCell = cellMeans(worn.objective.gradient, { shares: shares.map(() => 1) })
    const byCell = eroded.pullBack(overrideDrawn(byErodedCell, roles, 0, 0))
    const byPoint = density.map((_, point) => shares[point % perCell] * byCell[Math.floor(point / perCell)])
    return {
      ...whole,
      objective: {
        value: (whole.objective.value + worn.objective.value) / 2,
        gradient: combination([
          [0.5, whole.objective.gradient],
          [0.5, byPoint],
        ]),
      },
      measures: { ...whole.measures, erodedOutputStroke: worn.measures.outputStroke },
    }
  }

  return { ...physics, guess, analyse }
}
