// The bulk energy density: a polynomial of degree up to 4 in the fields u1, u2, ….
import { compileExpression } from '../../../formula/evaluate'
import { FormulaError, namesIn, parseFormula, type Expression } from '../../../formula/syntax'

export const fieldVariables = Array.from({ length: 16 }, (_, j) => `u${j + 1}`)

/** The coefficient times the product of the fields listed, which are in rising order: u1² u2 is [0, 0, 1]. */
export interface Term {
  coefficient: number
  factors: number[]
}

function refuse(problem: string): never {
  throw new FormulaError(
    `The bulk term is not a polynomial of degree up to 4: ${problem}.`,
    'Write a sum of products of u1, u2, …, such as "u1^4 - 0.5*u1*u2^2".',
  )
}

/** Adds up the terms that have the same factors. */
export function collected(terms: Term[]): Term[] {
  const sums = new Map<string, Term>()
  for (const { coefficient, factors } of terms) {
    const earlier = sums.get(factors.join())?.coefficient ?? 0
    sums.set(factors.join(), { coefficient: earlier + coefficient, factors })
  }
  return [...sums.values()].filter(({ coefficient }) => coefficient !== 0)
}

function scaled(terms: Term[], factor: number): Term[] {
  return terms.map(({ coefficient, factors }) => ({ coefficient: factor * coefficient, factors }))
}

function product(left: Term[], right: Term[]): Term[] {
  const degreeOf = (terms: Term[]) => Math.max(0, ...terms.map(({ factors }) => factors.length))
  if (degreeOf(left) + degreeOf(right) > 4) refuse('it has a term of a higher degree')
  return collected(
    left.flatMap((one) =>
      right.map((other) => ({
        coefficient: one.coefficient * other.coefficient,
        factors: [...one.factors, ...other.factors].sort((a, b) => a - b),
      })),
    ),
  )
}

const isConstant = (node: Expression) => !namesIn(node).some((name) => fieldVariables.includes(name))
const valueOf = (node: Expression) => compileExpression(node, [])([])

function expand(node: Expression): Term[] {
  if (node.type === 'number' || isConstant(node)) return [{ coefficient: valueOf(node), factors: [] }]
  if (node.type === 'name') return [{ coefficient: 1, factors: [fieldVariables.indexOf(node.name)] }]
  const [left, right] = node.operands
  if (node.name === 'negate') return scaled(expand(left), -1)
  if (node.name === '+') return collected([...expand(left), ...expand(right)])
  if (node.name === '-') return collected([...expand(left), ...scaled(expand(right), -1)])
  if (node.name === '*') return product(expand(left), expand(right))
  if (node.name === '/')
    return isConstant(right) ? scaled(expand(left), 1 / valueOf(right)) : refuse('it divides by a field')
  if (node.name !== '^' && node.name !== 'pow') refuse(`it applies "${node.name}" to a field`)
  const power = isConstant(right) ? valueOf(right) : NaN
  if (![0, 1, 2, 3, 4].includes(power)) refuse('a power is not a whole number from 0 to 4')
  return Array<Term[]>(power)
    .fill(expand(left))
    .reduce(product, [{ coefficient: 1, factors: [] }])
}

/** Throws a `FormulaError` if the formula is no such polynomial. */
export function termsOf(formula: string): Term[] {
  const terms = expand(parseFormula(formula))
  if (terms.some(({ coefficient }) => !Number.isFinite(coefficient))) refuse('a coefficient is not finite')
  return terms
}

export function derivativeOf(terms: Term[], field: number): Term[] {
  return terms
    .filter(({ factors }) => factors.includes(field))
    .map(({ coefficient, factors }) => ({
      coefficient: coefficient * factors.filter((factor) => factor === field).length,
      factors: factors.toSpliced(factors.indexOf(field), 1),
    }))
}

/** The coefficient of a power of one field alone. */
export function coefficientOf(terms: Term[], field: number, power: number): number {
  const isPower = ({ factors }: Term) => factors.length === power && factors.every((each) => each === field)
  return terms.find(isPower)?.coefficient ?? 0
}

function valueAt(terms: Term[], point: number[]): number {
  return terms.reduce(
    (sum, { coefficient, factors }) => sum + factors.reduce((part, j) => part * point[j], coefficient),
    0,
  )
}

/**
 * A direction of the fields in which the quartic part is not positive, if one is found. The search goes downhill
 * on the unit sphere, from each axis, from the diagonal and from scattered points.
 */
export function unboundedDirection(terms: Term[], fields: number): number[] | undefined {
  const quartic = terms.filter(({ factors }) => factors.length === 4)
  const size = quartic.reduce((sum, { coefficient }) => sum + Math.abs(coefficient), 0)
  const axes = Array.from({ length: fields }, (_, j) => j)
  const slopes = axes.map((j) => derivativeOf(quartic, j))
  const starts = [
    ...axes.map((axis) => axes.map((j) => Number(j === axis))),
    axes.map(() => 1),
    ...Array.from({ length: 12 }, (_, i) => axes.map((j) => Math.sin(1 + 7.3 * i + 2.9 * j * (i + 1)))),
  ]
  const passes = quartic.length > 200 ? 10 : 150
  for (let point of starts) {
    for (let pass = 0; pass < passes; pass++) {
      const length = Math.hypot(...point)
      const unit = point.map((entry) => entry / length)
      if (valueAt(quartic, unit) <= 1e-10 * size) return unit
      point = unit.map((entry, j) => entry - valueAt(slopes[j], unit) / (8 * size))
    }
  }
  return undefined
}
