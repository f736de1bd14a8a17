import { toComplex, type Complex } from '@/model/core/complex'
import type { Medium, SuperlatticeInput } from '@/model/kinds/superlattice/schema'
import { checkedFormula, distinct, findJumps } from '@/solver/physics/scattering/jumps'
import type { Line } from '@/solver/physics/scattering/line-elements'

/** A line of some length, whose formulas are read from x = start. */
function formulaLine(
  field: string,
  formulas: Pick<Medium, 'm' | 'V' | 'rho'>,
  length: number,
  start: number,
): Line {
  const [m, V, rho] = (['m', 'V', 'rho'] as const).map((key) => {
    const formula = checkedFormula(`${field}.${key}`, formulas[key], ['x'], key !== 'V')
    return (x: number) => formula(start + x)
  })
  const jumps = length > 0 ? [m, V, rho].flatMap((f) => findJumps(f, 0, length)) : []
  return { m, V, rho, breaks: distinct([0, ...jumps, length], 1e-10 * length) }
}

export function mediumLine(field: string, medium: Medium): Line {
  const { layers } = medium
  if (!layers) return formulaLine(field, medium, medium.period ?? Math.PI, 0)
  const breaks = [0]
  for (const { thickness } of layers) breaks.push(breaks.at(-1)! + thickness)
  const layerAt = (x: number) =>
    layers[
      Math.max(
        0,
        layers.findLastIndex((_, i) => breaks[i] <= x),
      )
    ]
  return { breaks, m: (x) => layerAt(x).m, V: (x) => layerAt(x).V, rho: (x) => layerAt(x).rho }
}

export interface Lines {
  right: Line
  left: Line
  well?: Line
}

export function buildLines({ medium, leftMedium, well }: SuperlatticeInput): Lines {
  const right = mediumLine('medium', medium)
  return {
    right,
    left: leftMedium ? mediumLine('leftMedium', leftMedium) : right,
    well: well && formulaLine('well', well, well.width, -well.width / 2),
  }
}

/**
 * The same lines with their equation multiplied by one constant, which keeps every solution. It is chosen so that
 * y′/m is about as large as y within the window. Only then do angles and norms of (y′/m, y) mean the same in any units.
 */
export function balanced(lines: Lines, window: number[]): Lines {
  const samples = 101
  const period = lines.right.breaks.at(-1)!
  let [meanM, meanLoad] = [0, 0]
  for (let i = 0; i < samples; i++) {
    const x = (period * (i + 0.5)) / samples
    meanM += lines.right.m(x) / samples
    meanLoad += Math.max(...window.map((z) => Math.abs(z * lines.right.rho(x) - lines.right.V(x)))) / samples
  }
  const factor = Math.sqrt(meanM / meanLoad)
  const scaled = ({ breaks, m, V, rho }: Line): Line => ({
    breaks,
    m: (x) => m(x) / factor,
    V: (x) => factor * V(x),
    rho: (x) => factor * rho(x),
  })
  const right = scaled(lines.right)
  return {
    right,
    left: lines.left === lines.right ? right : scaled(lines.left),
    well: lines.well && scaled(lines.well),
  }
}

/** About how many half waves the line holds at a real z. */
export function halfWaves({ breaks, m, V, rho }: Line, z: number): number {
  let phase = 0
  for (let i = 0; i < 40 * (breaks.length - 1); i++) {
    const piece = Math.floor(i / 40)
    const step = (breaks[piece + 1] - breaks[piece]) / 40
    const x = breaks[piece] + ((i % 40) + 0.5) * step
    phase += step * Math.sqrt(Math.max(0, m(x) * (z * rho(x) - V(x))))
  }
  return phase / Math.PI
}

export function samplePoints({ z, window }: SuperlatticeInput): Complex[] {
  if (Array.isArray(z)) return z.map(toComplex)
  if (typeof z === 'number') return [[z, 0]]
  const { from, to, count, rows } = z ?? { from: window[0], to: window[1], count: 201, rows: 1 }
  const [first, last] = [from, to].map(toComplex)
  return Array.from({ length: count * rows }, (_, i) => {
    const across = (i % count) / (count - 1)
    const up = rows > 1 ? Math.floor(i / count) / (rows - 1) : across
    return [first[0] + across * (last[0] - first[0]), first[1] + up * (last[1] - first[1])]
  })
}
