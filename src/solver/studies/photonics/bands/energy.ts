import { metricLength } from '@/solver/mesh/elements/space'
import { blockOf } from '@/solver/numerics/dense/matrix'
import type { Arena } from '@/solver/numerics/heap'
import type { BandModel } from './model'
import { rowOf } from './operator'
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

/** The share of a mode's electric energy in each material: of ∫ ε |Ez|² for TM, and ∫ |∇Hz|²/ε for TE. */
export function energyShares(arena: Arena, model: BandModel, modes: Modes, band: number): number[] {
  const { operator } = model
  const { nodes, metrics, mesh, degree } = operator.space
  const [re, im] = expandMode(arena, model, modes, band)
  const slots = (degree + 1) ** 2
  const shares = operator.crystal.epsilons.map(() => 0)
  // A constant Hz has no electric field, so its magnetic energy is shared out.
  if (operator.polarization === 'TE' && modes.frequencies[band] > 0) {
    operator.apply([{ k: modes.k, re, im }])
    mesh.quads.forEach(({ region }, element) => (shares[region] += operator.energies[element]))
  } else {
    for (let slot = 0; slot < nodes.length; slot++) {
      const node = nodes[slot]
      const element = Math.floor(slot / slots)
      const weight =
        (operator.density[element] * metrics[metricLength * slot + 4]) / operator.rootMass[node] ** 2
      shares[mesh.quads[element].region] += weight * (re[node] * re[node] + im[node] * im[node])
    }
  }
  const total = shares.reduce((sum, share) => sum + share)
  return shares.map((share) => share / total)
}
