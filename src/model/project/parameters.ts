import type { Complex } from '../core/complex'
import { quote } from '../core/format'
import type { JsonObject } from '../core/json'
import { limits } from '../core/limits'
import { formatPath, type Problem } from '../core/problem'
import type { UnitSystem } from '../core/units'
import { evaluate, type Scope } from '../formula/evaluate'
import { evaluateMeasured } from '../formula/measured'
import { FormulaError, namesIn, parseFormula } from '../formula/syntax'

const reserved = new Set(['pi', 'π', 'i', 'true', 'false', 'null', 'this', '__proto__'])

export function isParameterName(name: string): boolean {
  return /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) && !reserved.has(name)
}

/** Evaluates the parameters, which may use one another in any order. */
export function resolveParameters(
  written: JsonObject,
  units?: UnitSystem,
): { scope: Scope; problems: Problem[] } {
  const scope = new Map<string, Complex>()
  const problems: Problem[] = []
  const failed = new Set<string>()
  const names = Object.keys(written)
  if (names.length > limits.parameters) {
    const problem = `There are ${names.length} parameters; the limit is ${limits.parameters}.`
    return { scope, problems: [{ field: 'parameters', problem, remedy: 'Remove some.' }] }
  }

  /** Undefined if a parameter that this one uses has a fault, which is reported there. */
  function compute(name: string, chain: string[]): Complex | undefined {
    const value = written[name]
    if (!isParameterName(name)) {
      const remedy = 'Start with a letter and go on with letters, digits or _. The names pi and i are taken.'
      throw new FormulaError(`${quote(name)} cannot name a parameter.`, remedy)
    }
    if (typeof value !== 'number' && typeof value !== 'string') {
      throw new FormulaError(`A parameter cannot be ${quote(value)}.`, 'Enter a number or a formula.')
    }
    const measured = evaluateMeasured(String(value), 'any', { units })
    if (measured !== undefined) return [measured, 0]
    const used = namesIn(parseFormula(String(value))).filter((other) => Object.hasOwn(written, other))
    for (const other of used) {
      if (chain.includes(other)) {
        const circle = [...chain.slice(chain.indexOf(other)), other].join(' → ')
        throw new FormulaError(
          `The parameters are circular: ${circle}.`,
          'Give one of them a value of its own.',
        )
      }
      visit(other, chain)
    }
    return used.some((other) => failed.has(other)) ? undefined : evaluate(String(value), scope)
  }

  function visit(name: string, chain: string[]): void {
    if (scope.has(name) || failed.has(name)) return
    try {
      const value = compute(name, [...chain, name])
      if (value) scope.set(name, value)
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error
      problems.push({ field: formatPath(['parameters', name]), problem: error.message, remedy: error.remedy })
    }
    if (!scope.has(name)) failed.add(name)
  }

  for (const name of names) visit(name, [])
  return { scope, problems }
}
