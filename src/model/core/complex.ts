/** A complex number as `[re, im]`, the form that results use too. */
export type Complex = [number, number]

export const toComplex = (value: number | Complex): Complex =>
  typeof value === 'number' ? [value, 0] : value
export const add = ([a, b]: Complex, [c, d]: Complex): Complex => [a + c, b + d]
export const subtract = ([a, b]: Complex, [c, d]: Complex): Complex => [a - c, b - d]
export const multiply = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c]
export const scale = ([a, b]: Complex, factor: number): Complex => [a * factor, b * factor]
export const conjugate = ([a, b]: Complex): Complex => [a, -b]
export const abs = ([a, b]: Complex): number => Math.hypot(a, b)
/** Adding zero turns −0 into 0, so that the negative real axis has the angle +π. */
export const arg = ([a, b]: Complex): number => Math.atan2(b + 0, a)
export const polar = (size: number, angle: number): Complex => [
  size * Math.cos(angle),
  size * Math.sin(angle),
]
export const exp = ([a, b]: Complex): Complex => polar(Math.exp(a), b)
export const log = (z: Complex): Complex => [Math.log(abs(z)), arg(z)]
export const sin = ([a, b]: Complex): Complex => [Math.sin(a) * Math.cosh(b), Math.cos(a) * Math.sinh(b)]
export const cos = ([a, b]: Complex): Complex => [Math.cos(a) * Math.cosh(b), -Math.sin(a) * Math.sinh(b)]
export const sinh = ([a, b]: Complex): Complex => [Math.sinh(a) * Math.cos(b), Math.cosh(a) * Math.sin(b)]
export const cosh = ([a, b]: Complex): Complex => [Math.cosh(a) * Math.cos(b), Math.sinh(a) * Math.sin(b)]

export function divide([a, b]: Complex, [c, d]: Complex): Complex {
  if (d === 0) return [a / c, b / c]
  const size = c * c + d * d
  return [(a * c + b * d) / size, (b * c - a * d) / size]
}

/** The principal root, with the real part ≥ 0. */
export function sqrt([a, b]: Complex): Complex {
  const larger = Math.sqrt((Math.abs(a) + Math.hypot(a, b)) / 2)
  if (larger === 0) return [0, 0]
  const smaller = Math.abs(b) / (2 * larger)
  const sign = b < 0 ? -1 : 1
  return a >= 0 ? [larger, sign * smaller] : [smaller, sign * larger]
}

export function power(base: Complex, exponent: Complex): Complex {
  const [n, imaginary] = exponent
  if (imaginary === 0 && base[1] === 0 && (base[0] >= 0 || Number.isInteger(n))) return [base[0] ** n, 0]
  if (imaginary !== 0 || !Number.isInteger(n) || Math.abs(n) > 16) return exp(multiply(exponent, log(base)))
  // Small whole powers by products, so that i^2 is exactly −1.
  let product: Complex = [1, 0]
  for (let i = 0; i < Math.abs(n); i++) product = multiply(product, base)
  return n < 0 ? divide([1, 0], product) : product
}
