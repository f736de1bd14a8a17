import * as complex from '../core/complex'
import type { Complex } from '../core/complex'

export interface FormulaFunction {
  /** The number of operands; `many` is two or more, folded from the left. */
  operands: 1 | 2 | 'many'
  real: (a: number, b: number) => number
  /** Without this, the function is defined for real operands only. */
  complex?: (a: Complex, b: Complex) => Complex
}

type Real = FormulaFunction['real']
type OnComplex = FormulaFunction['complex']
const unary = (real: Real, onComplex?: OnComplex): FormulaFunction => ({
  operands: 1,
  real,
  complex: onComplex,
})
const binary = (real: Real, onComplex?: OnComplex): FormulaFunction => ({
  operands: 2,
  real,
  complex: onComplex,
})

const operators: Record<string, FormulaFunction> = {
  '+': binary((a, b) => a + b, complex.add),
  '-': binary((a, b) => a - b, complex.subtract),
  '*': binary((a, b) => a * b, complex.multiply),
  '/': binary((a, b) => a / b, complex.divide),
  '^': binary((a, b) => (b === 2 ? a * a : a ** b), complex.power),
  '<': binary((a, b) => Number(a < b)),
  '<=': binary((a, b) => Number(a <= b)),
  '>': binary((a, b) => Number(a > b)),
  '>=': binary((a, b) => Number(a >= b)),
  '==': binary((a, b) => Number(a === b)),
  '!=': binary((a, b) => Number(a !== b)),
  negate: unary(
    (a) => -a,
    (z) => complex.scale(z, -1),
  ),
}

const identity = (a: number) => a
const angleOfReal = (a: number) => (a < 0 ? Math.PI : 0)
const zero = () => 0
const sech = (a: number) => 1 / Math.cosh(a)

const named: Record<string, FormulaFunction> = {
  sqrt: unary(Math.sqrt, complex.sqrt),
  cbrt: unary(Math.cbrt),
  exp: unary(Math.exp, complex.exp),
  log: unary(Math.log, complex.log),
  ln: unary(Math.log, complex.log),
  log2: unary(Math.log2),
  log10: unary(Math.log10),
  sin: unary(Math.sin, complex.sin),
  cos: unary(Math.cos, complex.cos),
  tan: unary(Math.tan, (z) => complex.divide(complex.sin(z), complex.cos(z))),
  asin: unary(Math.asin),
  acos: unary(Math.acos),
  atan: unary(Math.atan),
  sinh: unary(Math.sinh, complex.sinh),
  cosh: unary(Math.cosh, complex.cosh),
  tanh: unary(Math.tanh, (z) => complex.divide(complex.sinh(z), complex.cosh(z))),
  sech: unary(sech, (z) => complex.divide([1, 0], complex.cosh(z))),
  asinh: unary(Math.asinh),
  acosh: unary(Math.acosh),
  atanh: unary(Math.atanh),
  abs: unary(Math.abs, (z) => [complex.abs(z), 0]),
  arg: unary(angleOfReal, (z) => [complex.arg(z), 0]),
  re: unary(identity, ([re]) => [re, 0]),
  im: unary(zero, ([, im]) => [im, 0]),
  conj: unary(identity, complex.conjugate),
  sign: unary(Math.sign),
  floor: unary(Math.floor),
  ceil: unary(Math.ceil),
  round: unary(Math.round),
  atan2: binary(Math.atan2),
  pow: operators['^'],
  mod: binary((a, b) => a - b * Math.floor(a / b)),
  min: { operands: 'many', real: Math.min },
  max: { operands: 'many', real: Math.max },
  hypot: { operands: 'many', real: Math.hypot },
}

export const functionNames = Object.keys(named)
export const formulaFunctions: ReadonlyMap<string, FormulaFunction> = new Map(
  Object.entries({ ...operators, ...named }),
)
