// Formulas such as 1 + (x < 1/3) jump. Elements that end at the jumps keep their accuracy.
import { formatNumber } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import { compileReal } from '@/model/formula/evaluate'

/** A formula that refuses, by its field's name, a value that is not finite, or not positive if it must be. */
export function checkedFormula(
  field: string,
  text: string,
  variables: string[],
  mustBePositive = false,
): (...point: number[]) => number {
  const formula = compileReal(text, variables)
  return (...point) => {
    const value = formula(point)
    if (Number.isFinite(value) && (value > 0 || !mustBePositive)) return value
    const place = variables.map((name, i) => `${name} = ${formatNumber(point[i], 4)}`).join(', ')
    throw new InputError({
      field,
      value: text,
      problem: `This formula ${Number.isFinite(value) ? `is ${formatNumber(value, 4)}` : 'has no finite value'} at ${place}.`,
      remedy: `Enter one that is finite${mustBePositive ? ' and above 0' : ''} everywhere.`,
    })
  }
}

/** The places strictly between two ends at which a function jumps, if they are a sample or more apart. */
export function findJumps(f: (x: number) => number, from: number, to: number, samples = 1009): number[] {
  const margin = 1e-9 * (to - from)
  const x = Array.from(
    { length: samples + 1 },
    (_, i) => from + margin + ((to - from - 2 * margin) * i) / samples,
  )
  const y = x.map((place) => f(place))
  const size = y.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
  const rise = (i: number) => y[i + 1] - y[i]
  const jumps: number[] = []
  for (let i = 0; i < samples; i++) {
    const usual = i === 0 ? rise(1) : rise(i - 1)
    if (Math.abs(rise(i) - usual) <= 0.2 * Math.abs(rise(i)) + 1e-9 * size) continue
    let [low, high, lowValue, highValue] = [x[i], x[i + 1], y[i], y[i + 1]]
    for (let pass = 0; pass < 44 && Math.abs(highValue - lowValue) > 1e-7 * size; pass++) {
      const middle = (low + high) / 2
      const value = f(middle)
      if (Math.abs(value - lowValue) > Math.abs(highValue - value)) [high, highValue] = [middle, value]
      else [low, lowValue] = [middle, value]
    }
    if (Math.abs(highValue - lowValue) > 1e-7 * size) jumps.push(high)
  }
  return jumps
}

/** Sorted, without those that lie within `gap` of the one before. */
export function distinct(places: number[], gap: number): number[] {
  return places.toSorted((a, b) => a - b).filter((place, i, all) => i === 0 || place - all[i - 1] > gap)
}

/** For each axis of a box, the places where a function jumps across a line that is parallel to the other axis. */
export function straightJumps(f: (x: number, y: number) => number, min: number[], max: number[]): number[][] {
  const lines = 23
  return [0, 1].map((axis) => {
    const gap = 1e-9 * (max[axis] - min[axis])
    const found = Array.from({ length: lines }, (_, line) => {
      const other = min[1 - axis] + ((max[1 - axis] - min[1 - axis]) * (line + 0.4142)) / lines
      return findJumps((place) => (axis ? f(other, place) : f(place, other)), min[axis], max[axis], 211)
    })
    const recurring = found.flatMap((own, line) =>
      own.filter((place) => found[line + 1]?.some((next) => Math.abs(next - place) < gap)),
    )
    return distinct(recurring, 1e3 * gap)
  })
}

/** The ends of elements no longer than `size` that have an end at each of `breaks`. */
export function divided(breaks: number[], size: number): number[] {
  const starts = breaks.slice(1).flatMap((end, i) => {
    const count = Math.max(1, Math.ceil((end - breaks[i]) / size - 1e-9))
    return Array.from({ length: count }, (_, part) => breaks[i] + ((end - breaks[i]) * part) / count)
  })
  return [...starts, breaks.at(-1)!]
}
