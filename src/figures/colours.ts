import type { ColourScale, Numbers, Samples } from '@/model/api/figure'
import type { Theme } from './theme'

/** Samples of the perceptually uniform maps viridis and twilight, and of ColorBrewer's red–blue. */
const maps = {
  sequential: '440154 482475 414487 355f8d 2a788e 21918c 22a884 44bf70 7ad151 bddf26 fde725',
  diverging: '053061 2166ac 4393c3 92c5de d1e5f0 f7f7f7 fddbc7 f4a582 d6604d b2182b 67001f',
  cyclic: 'e2d9e2 95b5c7 6276ba 592a8f 2f1436 741e4f b25652 cca389 e2d9e2',
}

export function channelsOf(colour: string): number[] {
  const value = parseInt(colour.replace('#', ''), 16)
  return [value >> 16, (value >> 8) & 255, value & 255]
}

/** What a stored sample is multiplied by: bytes hold 0 to 1 as 0 to 255. */
export const sampleUnit = (values: Samples | Numbers): number => (values instanceof Uint8Array ? 1 / 255 : 1)

const knownRanges = new WeakMap<object, { low: number; high: number; lowestPositive: number }>()

export function extentOf(values: Samples | Numbers) {
  const known = knownRanges.get(values)
  if (known) return known
  let [low, high, lowestPositive] = [Infinity, -Infinity, Infinity]
  const unit = sampleUnit(values)
  for (let i = 0; i < values.length; i++) {
    const value = unit * values[i]
    if (!Number.isFinite(value)) continue
    if (value < low) low = value
    if (value > high) high = value
    if (value > 0 && value < lowestPositive) lowestPositive = value
  }
  knownRanges.set(values, { low, high, lowestPositive })
  return { low, high, lowestPositive }
}

function rangeOf(scale: ColourScale, values: Samples | Numbers): [number, number] {
  if (scale.categories) return [-0.5, scale.categories.length - 0.5]
  if (scale.range && scale.range[1] > scale.range[0]) return scale.range
  const { low, high, lowestPositive } = extentOf(values)
  if (scale.log)
    return high > 0 ? [Math.min(Math.max(lowestPositive, 1e-16 * high), high / 10), high] : [0.1, 1]
  if (!(high >= low)) return [0, 1]
  const largest = Math.max(-low, high) || 1
  if (scale.map === 'diverging') return [-largest, largest]
  // A few units in the last place are rounding, and must not fill the scale.
  const rounding = values instanceof Float32Array ? 5e-7 : 1e-12
  return high - low > rounding * largest ? [low, high] : [Math.min(0, low), high > 0 ? high : 1]
}

function stopsOf({ categories, map }: ColourScale, theme: Theme): string[] {
  if (!categories) return map === 'material' ? [theme.paper, theme.ink] : maps[map].split(' ')
  const roles: Record<string, string> = {
    solid: theme.solid,
    void: theme.void,
    design: theme.design,
    disordered: theme.faint,
  }
  return categories.map((name, i) => roles[name.toLowerCase()] ?? theme.series[i % theme.series.length])
}

/** A value this few steps beyond the scale would have much the same colour within it. */
const unseenSteps = 3

/** Turns values into colours. */
export class Palette {
  readonly range: [number, number]
  /** Whether values lie below the range, and above it. */
  readonly isClipped: boolean[]
  /** Red, green and blue for each of 256 steps. */
  readonly table = new Uint8Array(3 * 256)
  private readonly start: number
  private readonly stepsPerUnit: number

  constructor(
    readonly scale: ColourScale,
    values: Samples | Numbers,
    theme: Theme,
  ) {
    this.range = rangeOf(scale, values)
    const [from, to] = scale.log ? this.range.map(Math.log) : this.range
    this.start = from
    this.stepsPerUnit = 256 / (to - from)
    const { low, high } = extentOf(values)
    const isChosen = Boolean(scale.range) && !scale.categories
    this.isClipped = [-this.positionOf(low), this.positionOf(high) - 256].map(
      (steps) => isChosen && steps > unseenSteps,
    )
    const stops = stopsOf(scale, theme).map(channelsOf)
    for (let step = 0; step < 256; step++) {
      const position = scale.categories ? (step * stops.length) >> 8 : (step / 255) * (stops.length - 1)
      const [below, above] = [stops[Math.floor(position)], stops[Math.ceil(position)]]
      const mixed = below.map((channel, i) => Math.round(channel + (position % 1) * (above[i] - channel)))
      this.table.set(mixed, 3 * step)
    }
  }

  /** From 0 to 256 over the range. */
  positionOf(value: number): number {
    return ((this.scale.log ? Math.log(Math.max(value, 1e-300)) : value) - this.start) * this.stepsPerUnit
  }

  stepOf(value: number): number {
    return Math.max(0, Math.min(255, Math.floor(this.positionOf(value)))) | 0
  }

  colourAtStep(step: number): string {
    return `rgb(${this.table.subarray(3 * step, 3 * step + 3).join(',')})`
  }

  colourOf(value: number): string {
    return this.colourAtStep(this.stepOf(value))
  }
}
