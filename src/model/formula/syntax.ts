import jsep from 'jsep'
import { limits } from '../core/limits'

/** A parsed formula. Operators are calls too: `a + b` calls "+", and `-a` calls "negate". */
export type Expression =
  | { type: 'number'; value: number }
  | { type: 'name'; name: string }
  | { type: 'call'; name: string; operands: Expression[] }

/** A fault in a formula. Whoever knows the field turns it into a `Problem`. */
export class FormulaError extends Error {
  constructor(
    problem: string,
    readonly remedy: string,
  ) {
    super(problem)
  }
}

const syntaxRemedy =
  'Use numbers, parameters, + - * / ^, comparisons and functions such as sqrt( ), as in "2*r".'
const operators = new Set(['+', '-', '*', '/', '<', '<=', '>', '>=', '==', '!='])

// jsep binds a sign tighter than any operator, which would read -x^2 as (-x)^2. Reading the power as part
// of its base's token gives the mathematical order, and makes 2^3^2 group from the right.
let readingBase = false
jsep.removeBinaryOp('^')
jsep.hooks.add('gobble-token', function readPower(environment) {
  readingBase = !readingBase
  if (!readingBase) return
  const base = this.gobbleToken()
  this.gobbleSpaces()
  if (!base || this.char !== '^') {
    environment.node = base || undefined
    return
  }
  this.index++
  const exponent = this.gobbleToken() || this.throwError('Expected an exponent after ^')
  environment.node = { type: 'Power', base, exponent }
})

/** Turns what people type or paste into the plain syntax: −, ×, π, ** and a lone decimal comma. */
export function normalizeFormula(text: string): string {
  const plain = text.trim().replace(/[−–]/g, '-').replace(/[×·]/g, '*').replace(/\s/g, ' ')
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(plain)) {
    const readings = `${plain.replace(',', '.')} or ${plain.replace(',', '')}`
    throw new FormulaError(`"${plain}" could mean ${readings}.`, 'Write it without the comma.')
  }
  if (/^[+-]?\d*,\d+(e[+-]?\d+)?$/i.test(plain)) return plain.replace(',', '.')
  return plain.replaceAll('**', '^').replaceAll('π', 'pi').replaceAll('≤', '<=').replaceAll('≥', '>=')
}

/** A number and what follows it, if that could be a unit. No formula has this form, for it would lack an operator. */
export function splitMeasured(text: string): { number: string; symbol: string } | undefined {
  const match =
    /^\s*([+−-]?(?:\d+[.,]?\d*|\.\d+)(?:e[+−-]?\d+)?)\s*(%|°|(?!e[+−-]?\d)\p{L}[\p{L}\d²³^·*/ ]{0,20})$/iu.exec(
      text.length < 100 ? text.trimEnd() : '',
    )
  return match ? { number: match[1], symbol: match[2] } : undefined
}

export function parseFormula(text: string): Expression {
  if (text.length > limits.formulaLength) {
    const problem = `The formula has ${text.length} characters; the limit is ${limits.formulaLength}.`
    throw new FormulaError(problem, 'Move parts of it into parameters.')
  }
  const plain = normalizeFormula(text)
  if (plain === '') throw new FormulaError('The formula is empty.', 'Enter a number or a formula.')
  checkNesting(plain)
  let tree: jsep.Expression
  try {
    readingBase = false
    tree = jsep(plain)
  } catch (error) {
    throw new FormulaError(`The formula cannot be read: ${(error as Error).message}.`, syntaxRemedy)
  }
  return convert(tree, 1)
}

function checkNesting(text: string): void {
  let depth = 0
  for (const character of text) {
    if ('(['.includes(character)) depth++
    if (')]'.includes(character)) depth--
    if (depth <= limits.formulaNesting) continue
    throw new FormulaError(`Brackets nest more than ${limits.formulaNesting} deep.`, 'Simplify the formula.')
  }
}

/** The depth of the longest sum. Only runs of signs go deeper, and whatever walks the tree would overflow. */
const deepest = limits.formulaLength / 2

function call(name: string, trees: unknown[], depth: number): Expression {
  const operands: Expression[] = []
  for (const tree of trees) operands.push(convert(tree as jsep.Expression, depth + 1))
  return { type: 'call', name, operands }
}

function convert(tree: jsep.Expression, depth: number): Expression {
  if (depth > deepest)
    throw new FormulaError(`Operations nest more than ${deepest} deep.`, 'Simplify the formula.')
  if (tree.type === 'Power') return call('^', [tree.base, tree.exponent], depth)
  const node = tree as jsep.CoreExpression
  if (node.type === 'Literal' && typeof node.value === 'number') return { type: 'number', value: node.value }
  if (node.type === 'Identifier') return { type: 'name', name: node.name }
  if (node.type === 'UnaryExpression' && node.operator === '+') return convert(node.argument, depth + 1)
  if (node.type === 'UnaryExpression' && node.operator === '-') return call('negate', [node.argument], depth)
  if (node.type === 'BinaryExpression' && operators.has(node.operator)) {
    return call(node.operator, [node.left, node.right], depth)
  }
  if (node.type === 'CallExpression' && node.callee.type === 'Identifier') {
    return call((node.callee as jsep.Identifier).name, node.arguments, depth)
  }
  if (node.type === 'Compound') {
    throw new FormulaError('An operator is missing between two terms.', 'Write products with *, as in "2*r".')
  }
  throw new FormulaError('This is not a formula.', syntaxRemedy)
}

/** The parameters, variables and constants that an expression names. */
export function namesIn(expression: Expression): string[] {
  const names = new Set<string>()
  const waiting = [expression]
  for (let node; (node = waiting.pop());) {
    if (node.type === 'name') names.add(node.name)
    if (node.type === 'call') waiting.push(...node.operands.toReversed())
  }
  return [...names]
}

/** The text with each name, other than a function's, replaced by what `replace` returns for it. */
export function replaceNames(text: string, replace: (name: string) => string): string {
  if (splitMeasured(text)) return text
  const token = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|([\p{L}_][\p{L}\p{N}_]*)(\s*\()?/giu
  return text.replace(token, (match, name?: string, bracket?: string) =>
    name && !bracket ? replace(name) : match,
  )
}
