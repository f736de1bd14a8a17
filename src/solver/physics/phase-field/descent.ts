import { polynomialAt, realRoots, slopeOf } from '@/solver/numerics/real-roots'
import { dot } from '@/solver/numerics/vector'
import { addTerms } from './bulk'
import { mix, type Crystal } from './crystal'
import type { Scheme } from './scheme'
import { total } from './spectral.wasm'

/** ⟨|∂²f/∂φⱼ²|⟩, which stands for the bulk in a preconditioner. */
export function meanCurvature({ bulk, fields, scratch, points }: Crystal, field: number): number {
  addTerms(bulk.curvatureTerms(field, field), fields, scratch.fill(0))
  scratch.fill(0, points)
  return Math.max(total(scratch.length, scratch, true) / points, 0.05)
}

/**
 * Nonlinear conjugate gradients by the Polak–Ribière rule, preconditioned by D plus the mean curvature of the bulk.
 * The energy along a direction is a quartic, so the step to its first minimum is exact.
 */
export function conjugateDescent(crystal: Crystal): Scheme {
  const direction = crystal.newVector()
  const preconditioned = crystal.newVector()
  const values = crystal.newFields()
  const past = { shifts: [] as number[], power: 0, taken: 0 }

  function step() {
    if (past.taken++ % 10 === 0) past.shifts = values.map((_, j) => meanCurvature(crystal, j))
    const gradient = crystal.gradient()
    const overlap = dot(gradient, preconditioned)
    past.shifts.forEach((shift, j) =>
      crystal.divide(
        crystal.part(preconditioned, j),
        1,
        crystal.part(gradient, j),
        shift,
        crystal.symbolOf(j),
      ),
    )
    const power = dot(gradient, preconditioned)
    const weight = past.power > 0 ? Math.max(0, (power - overlap) / past.power) : 0
    mix(direction, weight, direction, -1, preconditioned)
    past.power = power
    let slope = dot(gradient, direction)
    if (!(slope < 0)) {
      mix(direction, 0, preconditioned, -1, preconditioned)
      slope = -power
    }
    crystal.toFields(direction, values)
    const change = crystal.energyAlong(slope, direction, values)
    const [length] = realRoots(slopeOf(change), 0, 1e12)
    if (length === undefined) return { steps: [0], isUnbounded: true }
    crystal.move(length, direction, values, crystal.energy + polynomialAt(change, length))
    return { steps: [length] }
  }
  return { step, memory: { arrays: [direction, preconditioned], records: [past] } }
}
