// u(t) ≈ (Δf / 2π) Σ χ(f) exp(s t) û(s) along s = γ + i f. The sum repeats after P = 2π / Δf, so it errs by exp(−γ P).
import { exp, scale, type Complex } from '@/model/core/complex'
import { toleranceOf, type DefectPacketInput } from '@/model/kinds/defect-packet/schema'
import { packetOf } from './packet'

export type Inversion = {
  damping: number
  spacing: number
  /** The middle of the range of f, and the number of frequencies in it. */
  centre: number
  count: number
  times: number[]
}

export const reachOf = ({ count, spacing }: Inversion): number => (count * spacing) / 2

/** From the centre outward, so that a wider range only adds to them. */
export function pointsOf({ damping, spacing, centre, count }: Inversion): Complex[] {
  return Array.from({ length: count }, (_, j) => [
    damping,
    centre + (j % 2 ? -1 : 1) * ((j >> 1) + 0.5) * spacing,
  ])
}

/** The times that are asked for and, on a line, enough more for a film. */
export function filmTimes({ times, cell, inversion }: DefectPacketInput): number[] {
  const last = Math.max(...times)
  const frames = cell.length === 1 && !inversion ? Array.from({ length: 40 }, (_, i) => (last * i) / 40) : [0]
  return [...new Set([...frames, ...times])].sort((a, b) => a - b)
}

/**
 * The filter χ smears the jump of u at time 0 over some multiple of 1 / reach, so early times need a wide range,
 * and late ones a fine spacing. Times that are far apart therefore get sums of their own.
 */
export function planInversions(input: DefectPacketInput): Inversion[] {
  let times = filmTimes(input).filter((time) => time > 0)
  if (input.inversion && times.length > 0) {
    const { damping, reach, count } = input.inversion
    return [{ damping, spacing: (2 * reach) / count, centre: 0, count, times }]
  }
  const { lowest, highest } = packetOf(input)
  const digits = Math.log(10 / toleranceOf(input))
  const smear = 13 * digits
  const width = 1.4 * (highest - lowest)
  const inversions: Inversion[] = []
  while (times.length > 0) {
    const last = times.at(-1)!
    const own = times.filter((time) => time >= Math.min(last / 3, smear / width))
    const spacing = (2 * Math.PI) / (3 * last)
    inversions.push({
      damping: digits / (3 * last),
      spacing,
      centre: -(lowest + highest) / 2,
      count: 2 * Math.ceil(Math.max(width, smear / own[0]) / spacing),
      times: own,
    })
    times = times.slice(0, -own.length)
  }
  // In a plane, a film gets those frames that the sums serve as they are.
  const end = Math.max(...input.times)
  for (let frame = 1; input.cell.length === 2 && frame < 24; frame++) {
    const time = (end * frame) / 24
    const serving = inversions.find((own) => time < own.times.at(-1)! && time * reachOf(own) >= smear)
    if (serving && input.times.every((asked) => Math.abs(asked - time) > 1e-6 * end))
      serving.times = [...serving.times, time].sort((a, b) => a - b)
  }
  return inversions
}

/** u at a time, with the filter's reach narrowed to a share of the whole. */
export function invert(
  inversion: Inversion,
  transforms: Float64Array[],
  time: number,
  share = 1,
): Float64Array {
  const field = new Float64Array(transforms[0].length)
  pointsOf(inversion).forEach((s, j) => {
    const filter = ((1.2 * (s[1] - inversion.centre)) / (share * reachOf(inversion))) ** 20
    const [re, im] = scale(exp([s[0] * time - filter, s[1] * time]), inversion.spacing / (2 * Math.PI))
    const transform = transforms[j]
    for (let i = 0; i < field.length; i += 2) {
      field[i] += re * transform[i] - im * transform[i + 1]
      field[i + 1] += re * transform[i + 1] + im * transform[i]
    }
  })
  return field
}
