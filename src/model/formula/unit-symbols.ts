// The units that can be typed after a number, as in "2 kN" or "7.85 g/cm³".
import { unitOf, type Quantity, type UnitSystem } from '../core/units'

/** A unit's size in SI, and its powers of length, mass and time. */
export interface Unit {
  size: number
  powers: number[]
}

const prefixes = {
  G: 1e9,
  M: 1e6,
  k: 1e3,
  '': 1,
  c: 1e-2,
  m: 1e-3,
  µ: 1e-6,
  u: 1e-6,
  n: 1e-9,
  p: 1e-12,
  T: 1e12,
}
const [length, mass, time] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
]
const [force, stress, energy, power, rate] = [
  [1, 1, -2],
  [-1, 1, -2],
  [2, 1, -2],
  [2, 1, -3],
  [0, 0, -1],
]
const [inch, poundForce] = [0.0254, 4.4482216152605]

const prefixed: [string, number, number[]][] = [
  ['m', 1, length],
  ['g', 1e-3, mass],
  ['s', 1, time],
  ['N', 1, force],
  ['Pa', 1, stress],
  ['J', 1, energy],
  ['W', 1, power],
  ['Hz', 1, rate],
]

const others: [string, number, number[]][] = [
  ['in', inch, length],
  ['ft', 12 * inch, length],
  ['t', 1e3, mass],
  ['lb', 0.45359237, mass],
  ['min', 60, time],
  ['h', 3600, time],
  ['lbf', poundForce, force],
  ['kgf', 9.80665, force],
  ['bar', 1e5, stress],
  ['psi', poundForce / inch ** 2, stress],
  ['ksi', (1e3 * poundForce) / inch ** 2, stress],
  ['cP', 1e-3, [-1, 1, -1]],
]

const symbols = new Map<string, Unit>([
  ...prefixed.flatMap(([symbol, size, powers]) =>
    Object.entries(prefixes).map(([prefix, factor]): [string, Unit] => [
      prefix + symbol,
      { size: factor * size, powers },
    ]),
  ),
  ...others.map(([symbol, size, powers]): [string, Unit] => [symbol, { size, powers }]),
])

/** A product of symbols with powers, over at most one more. */
export function parseUnit(text: string): Unit | undefined {
  const sides = text.replaceAll('μ', 'µ').replaceAll('²', '^2').replaceAll('³', '^3').split('/')
  if (sides.length > 2) return undefined
  const whole: Unit = { size: 1, powers: [0, 0, 0] }
  for (const [side, product] of sides.entries()) {
    for (const factor of product.trim().split(/\s*[·*]\s*|\s+/)) {
      const [, symbol, digit = '1'] = /^(\p{L}+)(?:\^?([2-4]))?$/u.exec(factor) ?? []
      // A moment is often written without its dot.
      const unit =
        symbols.get(symbol) ?? (/^k?Nm?m$/.test(symbol) ? parseUnit(symbol.replace('N', 'N ')) : undefined)
      if (!unit) return undefined
      const exponent = (side ? -1 : 1) * Number(digit)
      whole.size *= unit.size ** exponent
      whole.powers = whole.powers.map((own, base) => own + exponent * unit.powers[base])
    }
  }
  return whole
}

/** The size in SI of a system's unit of these powers. Undefined where the project names no system. */
export function systemSize(powers: number[], system: UnitSystem): number | undefined {
  if (system === 'none') return undefined
  const bases = (['length', 'mass', 'time'] as const).map((base) => parseUnit(unitOf(base, system))!.size)
  return bases.reduce((size, base, index) => size * base ** powers[index], 1)
}

/** Undefined for a quantity whose unit is the same in every system. */
export function powersOfQuantity(quantity: Quantity | undefined): number[] | undefined {
  const isFixed = unitOf(quantity, 'none') !== ''
  return quantity && !isFixed ? parseUnit(unitOf(quantity, 'SI'))?.powers : undefined
}

export const isSameDimension = (a: number[], b: number[]): boolean => a.join() === b.join()
export const dimensions = { length, rate }
