import { roundToDigits } from '@/model/core/format'
import { wavenumbersOf } from '@/model/kinds/shared/quasiperiodic/projection'
import { ComplexFft } from '@/solver/numerics/fft/fft'
import { withArena } from '@/solver/numerics/heap'
import type { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { sumWaves, type PlaneWaves } from '@/solver/physics/quasiperiodic/plane-waves'
import { meanOf } from '@/solver/physics/quasiperiodic/sampling'

/** The inverse participation ratio mean|U|⁴ / (mean|U|²)² over the grid, for coefficients of norm 1. */
export function participation(spectrum: Float64Array, shape: readonly number[]): number {
  return withArena((arena) => {
    const values = arena.doubles(spectrum)
    new ComplexFft(arena, shape).inverse(values)
    let sum = 0
    for (let i = 0; i < values.length; i += 2) sum += (values[i] ** 2 + values[i + 1] ** 2) ** 2
    return (2 * sum) / values.length
  })
}

/** Twelve round cut-offs: 5, 10, … for wavenumbers near 1. */
export function tailCutoffs({ projection }: LiftedLattice): number[] {
  const step = 5 * 10 ** Math.round(Math.log10(meanOf(wavenumbersOf(projection)) / 1.5))
  return Array.from({ length: 12 }, (_, i) => roundToDigits(step * (i + 1), 6))
}

/** Σ |U_k|² over |P k| > D, in the Euclidean norm, for each D. */
export function tailWeights(lattice: LiftedLattice, spectrum: Float64Array, cutoffs: number[]): number[] {
  const squares = lattice.squaredLengths()
  const weights = cutoffs.map(() => 0)
  for (let i = 0; i < squares.length; i++) {
    const power = spectrum[2 * i] ** 2 + spectrum[2 * i + 1] ** 2
    for (let j = 0; j < cutoffs.length && squares[i] > cutoffs[j] ** 2; j++) weights[j] += power
  }
  return weights
}

/** The L² distance between two modes on the unit box, by the midpoint rule, once their phases are aligned. */
export function modeDistance(first: PlaneWaves, second: PlaneWaves): number {
  const count = [400, 40, 12][first.dimension - 1]
  const each = (value: number) => Array<number>(first.dimension).fill(value)
  const bounds = { min: each(0.5 / count), max: each(1 - 0.5 / count) }
  const [a, b] = [first, second].map((waves) => sumWaves(waves, bounds, each(count)))
  const overlapRe = meanOf(a.re.map((re, i) => re * b.re[i] + a.im[i] * b.im[i]))
  const overlapIm = meanOf(a.re.map((re, i) => a.im[i] * b.re[i] - re * b.im[i]))
  const angle = Math.atan2(overlapIm, overlapRe)
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)]
  const squares = a.re.map(
    (re, i) =>
      (re - cosine * b.re[i] + sine * b.im[i]) ** 2 + (a.im[i] - sine * b.re[i] - cosine * b.im[i]) ** 2,
  )
  return Math.sqrt(meanOf(squares))
}
