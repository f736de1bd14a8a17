import type { Complex } from '../core/complex'
import { suggest } from '../core/suggest'
import { formulaFunctions, functionNames, type FormulaFunction } from './functions'
import { FormulaError, parseFormula, type Expression } from './syntax'

/** The project's parameters, by name. */
export type Scope = ReadonlyMap<string, Complex>

export const constants: Scope = new Map<string, Complex>([
  ['pi', [Math.PI, 0]],
  ['e', [Math.E, 0]],
  ['i', [0, 1]],
])

/** A formula as a function of its variables' values, in the order in which they were named. */
export type RealFormula = (point: ArrayLike<number>) => number
export type ComplexFormula = (point: ArrayLike<number>) => Complex

function functionOf(name: string, count: number): FormulaFunction {
  const found = formulaFunctions.get(name)
  if (!found)
    throw new FormulaError(`There is no function "${name}".`, suggest(name, functionNames, 'functions'))
  if (found.operands === 'many' ? count >= 2 : count === found.operands) return found
  const wanted = { 1: 'one value', 2: 'two values', many: 'two or more values' }[found.operands]
  throw new FormulaError(
    `${name}( ) takes ${wanted}, not ${count}.`,
    'Write decimals with a point, not a comma.',
  )
}

function valueOf(name: string, variables: readonly string[], scope: Scope): Complex {
  const value = scope.get(name) ?? constants.get(name)
  if (value) return value
  const known = [...variables, ...scope.keys(), 'pi']
  throw new FormulaError(
    `"${name}" is not defined.`,
    `${suggest(name, known, 'names')} Or add it as a parameter.`,
  )
}

function realTree(node: Expression, variables: readonly string[]): RealFormula {
  if (node.type === 'number') return () => node.value
  if (node.type === 'name') {
    const index = variables.indexOf(node.name)
    if (index >= 0) return (point) => point[index]
    const [re, im] = valueOf(node.name, variables, constants)
    if (im !== 0) throw new FormulaError('This formula must be real.', 'Remove the imaginary unit i.')
    return () => re
  }
  const { real } = functionOf(node.name, node.operands.length)
  // A loop takes far less stack than `map`, and a long sum is thousands of calls deep.
  const compiled: RealFormula[] = []
  for (const operand of node.operands) compiled.push(realTree(operand, variables))
  const [first, ...others] = compiled
  if (others.length === 0) return (point) => real(first(point), 0)
  return others.reduce((left, right) => (point) => real(left(point), right(point)), first)
}

function complexTree(node: Expression, variables: readonly string[], scope: Scope): ComplexFormula {
  if (node.type === 'number') return () => [node.value, 0]
  if (node.type === 'name') {
    const index = variables.indexOf(node.name)
    if (index >= 0) return (point) => [point[index], 0]
    const value = valueOf(node.name, variables, scope)
    return () => value
  }
  const { real, complex } = functionOf(node.name, node.operands.length)
  function apply(a: Complex, b: Complex): Complex {
    // Real operands stay on the real line unless the function leaves it, as sqrt(−1) does.
    const value = a[1] === 0 && b[1] === 0 ? real(a[0], b[0]) : NaN
    return Number.isNaN(value) && complex ? complex(a, b) : [value, 0]
  }
  const compiled: ComplexFormula[] = []
  for (const operand of node.operands) compiled.push(complexTree(operand, variables, scope))
  const [first, ...others] = compiled
  if (others.length === 0) return (point) => apply(first(point), [0, 0])
  return others.reduce((left, right) => (point) => apply(left(point), right(point)), first)
}

/** Compiles a resolved formula field, whose parameters have been replaced by their values. */
export function compileReal(text: string, variables: readonly string[]): RealFormula {
  return realTree(parseFormula(text), variables)
}

/** The same for a part of a parsed formula. */
export function compileExpression(expression: Expression, variables: readonly string[]): RealFormula {
  return realTree(expression, variables)
}

export function compileComplex(text: string, variables: readonly string[]): ComplexFormula {
  return complexTree(parseFormula(text), variables, constants)
}

/** The value of a formula in the parameters alone. */
export function evaluate(text: string, scope: Scope): Complex {
  const [re, im] = complexTree(parseFormula(text), [], scope)([])
  if (Number.isFinite(re) && Number.isFinite(im)) return [re + 0, im + 0]
  throw new FormulaError(
    `"${text}" has no finite value.`,
    'Look for a division by zero, or a function outside its range.',
  )
}

export function evaluateReal(text: string, scope: Scope): number {
  const [re, im] = evaluate(text, scope)
  if (im === 0) return re
  throw new FormulaError(
    `"${text}" is complex, and this value must be real.`,
    'Remove i, or the root of a negative number.',
  )
}
