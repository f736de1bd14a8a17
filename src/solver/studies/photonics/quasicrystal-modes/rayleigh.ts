// The check in space: pointwise Rayleigh quotients ρ = −Δ_h u / (ε u), weighted by ε|u|².
import type { Bounds } from '@/model/api/figure'
import type { QuasicrystalInput } from '@/model/kinds/quasicrystal-modes/schema'
import { projectionMatrix } from '@/model/kinds/shared/quasiperiodic/projection'
import { sumWaves, type PlaneWaves } from '@/solver/physics/quasiperiodic/plane-waves'
import { windowGrid } from '@/solver/physics/quasiperiodic/torus'
import { permittivityMedium } from './permittivity'

export interface Quotients {
  mean: number
  spread: number
  /** The real parts of ρ along the middle row. */
  line: { x: number[]; quotients: number[] }
  /** The share of the weight in each bin of Re ρ. */
  histogram: { centres: number[]; shares: number[] }
}

const bins = 61

/** Samples along each axis, when `modes` are to be checked in all. */
export function sampleCount(input: QuasicrystalInput, modes: number): number {
  const tier = [2, 60, Infinity].findIndex((most) => modes <= most)
  const counts = projectionMatrix(input.projection).length === 1 ? [40001, 20001, 2001] : [1001, 201, 41]
  return input.rayleigh.samples ?? counts[tier]
}

export class RayleighCheck {
  private readonly bounds: Bounds
  private readonly counts: number[]
  private readonly epsilon: Float64Array

  /** The samples have one more layer all round, for the stencil. */
  constructor(
    input: QuasicrystalInput,
    samples: number,
    readonly step: number,
  ) {
    const medium = permittivityMedium(input, { sharp: true })
    const center = medium.projection.map((_, axis) => input.rayleigh.center?.[axis] ?? 0)
    const half = (step * (samples + 1)) / 2
    this.bounds = { min: center.map((value) => value - half), max: center.map((value) => value + half) }
    this.counts = center.map(() => samples + 2)
    this.epsilon = medium.sample(windowGrid(medium.projection, this.bounds, this.counts))
  }

  measure(waves: PlaneWaves): Quotients {
    const { epsilon, step } = this
    const [columns, rows = 1] = this.counts
    const { re, im } = sumWaves(waves, this.bounds, this.counts)
    const [bentRe, bentIm] = [re, im].map((u) => {
      const bent = new Float64Array(u.length)
      this.forInner((s) => {
        const across = rows > 1 ? 2 * u[s] - u[s - columns] - u[s + columns] : 0
        bent[s] = (2 * u[s] - u[s - 1] - u[s + 1] + across) / step ** 2
      })
      return bent
    })
    const weightAt = (s: number) => epsilon[s] * (re[s] ** 2 + im[s] ** 2)
    const productAt = (s: number) => re[s] * bentRe[s] + im[s] * bentIm[s]
    let [total, product, variance] = [0, 0, 0]
    this.forInner((s) => {
      total += weightAt(s)
      product += productAt(s)
    })
    const mean = product / total
    this.forInner((s) => {
      const level = mean * epsilon[s]
      variance += ((bentRe[s] - level * re[s]) ** 2 + (bentIm[s] - level * im[s]) ** 2) / epsilon[s]
    })
    const spread = Math.sqrt(variance / total)

    const width = (8 * (spread || 1e-16)) / bins
    const shares = Array<number>(bins).fill(0)
    this.forInner((s) => {
      const bin = Math.round((productAt(s) / weightAt(s) - mean) / width) + (bins >> 1)
      if (bin >= 0 && bin < bins) shares[bin] += weightAt(s) / total
    })
    const stride = Math.ceil(columns / 2000)
    const shown = Array.from({ length: Math.floor((columns - 2) / stride) }, (_, i) => 1 + stride * i)
    const middle = (rows >> 1) * columns
    return {
      mean,
      spread,
      line: {
        x: shown.map((i) => this.bounds.min[0] + step * i),
        quotients: shown.map((i) => productAt(middle + i) / weightAt(middle + i)),
      },
      histogram: { centres: shares.map((_, bin) => mean + width * (bin - (bins >> 1))), shares },
    }
  }

  private forInner(visit: (sample: number) => void): void {
    const [columns, rows] = this.counts
    for (let row = rows ? 1 : 0; row < (rows ? rows - 1 : 1); row++) {
      for (let s = row * columns + 1; s < (row + 1) * columns - 1; s++) visit(s)
    }
  }
}
