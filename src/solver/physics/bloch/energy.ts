import { lumpedMass } from '@/solver/mesh/elements/space'
import { blockOf, rowOf, zeroMatrix } from '@/solver/numerics/dense/matrix'
import type { Arena } from '@/solver/numerics/heap'
import { dot } from '@/solver/numerics/vector'
import { scaleColumns } from './bloch.wasm'
import type { BandModel } from './model'
import { paddedCount } from './operator'
import type { Modes } from './pencil'

/** One mode's real and imaginary parts at the nodes, scaled as the operator's vectors are. */
export function expandMode(
  arena: Arena,
  model: BandModel,
  { coefficients, parts }: Modes,
  band: number,
): Float64Array[] {
  const rows = model.basis.expand(arena, blockOf(coefficients, parts * band, 0, parts, coefficients.columns))
  return [rowOf(rows, 0), parts === 2 ? rowOf(rows, 1) : arena.doubles(rows.columns)]
}

/**
 * For `count` modes from the `first`, the share of the electric energy in each material: of ∫ ε |Ez|² for TM, and
 * ∫ |∇Hz|²/ε for TE.
 */
export function energyShares(
  arena: Arena,
  model: BandModel,
  modes: Modes,
  first: number,
  count: number,
): number[][] {
  const { operator } = model
  const { space, crystal, density, rootMass } = operator
  const { parts, coefficients, frequencies } = modes
  const complex = zeroMatrix(arena, 2 * count, coefficients.columns)
  for (let row = 0; row < parts * count; row++)
    rowOf(complex, (2 * row) / parts).set(rowOf(coefficients, parts * first + row))
  const rows = model.basis.expand(arena, complex, paddedCount(complex.rows))
  const regions = space.mesh.quads.map(({ region }) => region)
  const gradients = operator.polarization === 'TE' ? operator.elementEnergies(modes.k, rows) : []
  const weights = crystal.epsilons.map((_, region) => {
    const mass = lumpedMass(
      arena,
      space,
      density.map((value, element) => (regions[element] === region ? value : 0)),
    )
    for (let node = 0; node < mass.length; node++) mass[node] /= rootMass[node] * rootMass[node]
    return mass
  })
  const weighted = arena.doubles(2 * rows.columns)
  return Array.from({ length: count }, (_, mode) => {
    const vector = rows.data.subarray(mode * weighted.length, (mode + 1) * weighted.length)
    const shares = weights.map((weight, region) => {
      // A constant Hz has no electric field, so its magnetic energy is shared out.
      if (gradients[mode] && frequencies[first + mode] > 0)
        return gradients[mode].reduce(
          (sum, energy, element) => sum + (regions[element] === region ? energy : 0),
          0,
        )
      scaleColumns(2, rows.columns, vector, weight, weighted)
      return dot(vector, weighted)
    })
    const total = shares.reduce((sum, share) => sum + share)
    return shares.map((share) => share / total)
  })
}
