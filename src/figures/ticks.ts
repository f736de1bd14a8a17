import { roundToDigits } from '@/model/core/format'

export interface Tick {
  at: number
  label: string
}

/** The step of 1, 2 or 5 times a power of ten that is nearest to `rough`. */
export function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough))
  const leading = rough / power
  return power * (leading < 1.5 ? 1 : leading < 3.3 ? 2 : leading < 7.5 ? 5 : 10)
}

export function multiplesWithin(from: number, to: number, step: number): number[] {
  const first = Math.ceil(from / step - 1e-9)
  const count = Math.floor(to / step + 1e-9) - first + 1
  if (!(count > 0 && count < 2000)) return []
  return Array.from({ length: count }, (_, i) => roundToDigits((first + i) * step, 12))
}

/** About `count` round numbers in a range. */
export function roundTicks(from: number, to: number, count: number): number[] {
  return multiplesWithin(from, to, roundStep((to - from) / Math.max(1.5, count)))
}

/** The number with the fewest digits in a range of positive numbers. */
export function roundestWithin(from: number, to: number): number {
  for (let exponent = Math.floor(Math.log10(to)); exponent > Math.log10(to) - 13; exponent--) {
    for (const share of [1, 0.5, 0.2]) {
      const multiples = multiplesWithin(from, to, share * 10 ** exponent)
      if (multiples.length > 0) return multiples[multiples.length >> 1]
    }
  }
  return from
}

export function powerTicks(from: number, to: number, count: number): number[] {
  const [low, high] = [Math.log10(from), Math.log10(to)]
  return multiplesWithin(low, high, Math.ceil((high - low) / count)).map((exponent) => 10 ** exponent)
}

export function tickText(value: number): string {
  const rounded = roundToDigits(value, 8)
  const size = Math.abs(rounded)
  const text = size > 0 && (size < 1e-3 || size >= 1e5) ? rounded.toExponential() : String(rounded)
  return text.replace('e+', 'e').replaceAll('-', '−')
}
