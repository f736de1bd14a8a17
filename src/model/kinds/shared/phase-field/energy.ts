// The free energy of every crystal study, per volume: E = ⟨ ½ Σⱼ φⱼ Dⱼ φⱼ + f(φ₁, φ₂, …) ⟩.
import { roundToDecimals } from '../../../core/format'
import { number } from '../../../schema/builders'
import { coefficientOf, unboundedDirection, type Term } from './polynomial'

/** D(k) = c ∏ ((q² − |k|²)² + r²), with a factor for each ring of favoured wave vectors. */
export interface Stiffness {
  c: number
  rings: { q: number; r?: number }[]
}

export interface FreeEnergy {
  /** One for each field. */
  fields: Stiffness[]
  terms: Term[]
}

export const twelvefoldRatio = 2 * Math.cos(Math.PI / 12)

export function wavenumberField(label: string, help: string) {
  const presets = () => [
    { label: '12-fold', value: '2*cos(pi/12)' },
    { label: '10-fold', value: '2*cos(pi/5)' },
  ]
  return number({ label, help, above: 0, max: 1000, presets })
}

/** D at |k|² = `square`. */
export function symbolAt({ c, rings }: Stiffness, square: number): number {
  let symbol = c
  for (const { q, r = 0 } of rings) symbol *= (q * q - square) * (q * q - square) + r * r
  return symbol
}

/** One field, with the coefficients of φ², φ³ and φ⁴. */
export function singleField(stiffness: Stiffness, coefficients: [number, number, number]): FreeEnergy {
  const terms = coefficients.map((coefficient, i) => ({ coefficient, factors: Array<number>(i + 2).fill(0) }))
  return { fields: [stiffness], terms }
}

/** Lifshitz and Petrich's energy with the first ring at 1, and f = −εφ²/2 − αφ³/3 + φ⁴/4. */
export function cooledEnergy(input: { c?: number; q: number; r?: number; epsilon: number; alpha: number }) {
  const { c = 1, q, r, epsilon, alpha } = input
  return singleField({ c, rings: [{ q: 1 }, { q, r }] }, [-epsilon / 2, -alpha / 3, 1 / 4])
}

/** The sign of the peaks that a field's cubic term favours. */
export function favouredSign({ terms }: FreeEnergy, field: number): number {
  return coefficientOf(terms, field, 3) > 0 ? -1 : 1
}

export function unboundedWarnings({ terms, fields }: FreeEnergy): string[] {
  const direction = unboundedDirection(terms, fields.length)
  if (!direction) return []
  const along = direction.map((entry) => roundToDecimals(entry, 2)).join(', ')
  return [
    `The energy may have no lower bound: the quartic part of "Bulk energy f" (model.bulk) is not positive where the fields are in the ratio (${along}). Raise the fourth powers, or weaken the quartic couplings.`,
  ]
}
