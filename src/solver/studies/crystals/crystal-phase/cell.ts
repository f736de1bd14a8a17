import { symbolAt, type FreeEnergy } from '@/model/kinds/shared/phase-field/energy'
import { waveVectorOf } from '@/model/kinds/shared/quasiperiodic/projection'
import type { State } from '@/solver/physics/phase-field/crystal'
import {
  relax,
  type History,
  type Relaxation,
  type Relaxed,
  type Relaxing,
} from '@/solver/physics/phase-field/relaxation/relax'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { strongestWaves } from '@/solver/physics/quasiperiodic/plane-waves'

/**
 * The factors on the squared components of the wave vectors that lower the energy most while the coefficients stay
 * as they are. Each group of axes takes Newton steps in turn.
 */
function bestFactors({ lattice, spectra }: State, { fields }: FreeEnergy, groups: number[][]): number[] {
  const waves = spectra.flatMap((spectrum, field) =>
    strongestWaves(spectrum, { floor: 1e-8, most: 20_000 }).map((position) => ({
      stiffness: fields[field],
      power: lattice.multiplicity(position) * (spectrum[2 * position] ** 2 + spectrum[2 * position + 1] ** 2),
      squares: waveVectorOf(lattice.projection, lattice.indexAt(position)).map((entry) => entry * entry),
    })),
  )
  const factors = lattice.projection.map(() => 1)
  function energyWith(axes: number[], change: number): number {
    const changed = factors.map((factor, axis) => factor + (axes.includes(axis) ? change : 0))
    let sum = 0
    for (const { stiffness, power, squares } of waves) {
      const square = squares.reduce((part, entry, axis) => part + changed[axis] * entry, 0)
      sum += power * symbolAt(stiffness, square)
    }
    return sum
  }
  for (let sweep = 0, largest = 1; sweep < 30 && largest > 1e-9; sweep++) {
    largest = 0
    for (const axes of groups) {
      const probe = 1e-5
      const [below, here, above] = [-probe, 0, probe].map((change) => energyWith(axes, change))
      const curvature = Math.abs(below - 2 * here + above)
      // Along an axis on which the field does not vary, any length will do.
      if (curvature <= 1e-14 * here) continue
      const change = Math.max(-0.05, Math.min(0.05, (probe * (below - above)) / (2 * curvature)))
      for (const axis of axes) factors[axis] = Math.max(0.25, factors[axis] + change)
      largest = Math.max(largest, Math.abs(change))
    }
  }
  return factors
}

/** Stretches the lattice and relaxes the fields in turn, until the lattice stays as it is. */
export function* relaxCell(
  relaxed: Relaxed,
  relaxation: Relaxation,
  freedom: 'uniform' | 'axes',
  history: History,
): Relaxing {
  const axes = relaxed.lattice.projection.map((_, axis) => axis)
  const groups = freedom === 'uniform' ? [axes] : axes.map((axis) => [axis])
  for (let round = 0; round < 200; round++) {
    if (relaxed.end !== 'converged' || relaxed.energy > -1e-12) return relaxed
    const factors = bestFactors(relaxed, relaxation.energy, groups)
    if (factors.every((factor) => Math.abs(factor - 1) < 1e-7)) return relaxed
    const { projection, shape } = relaxed.lattice
    const stretched = projection.map((row, axis) => row.map((entry) => entry * Math.sqrt(factors[axis])))
    const start = { lattice: new LiftedLattice(stretched, shape, true), spectra: relaxed.spectra }
    relaxed = yield* relax(start, { ...relaxation, coarsest: undefined }, history)
  }
  return { ...relaxed, end: 'capped' }
}
