import { suggest } from '../core/suggest'
import { compileComplex, compileReal, constants, type Scope } from './evaluate'
import { FormulaError, namesIn, normalizeFormula, parseFormula, replaceNames } from './syntax'

/**
 * Checks a formula in `variables` and writes the parameters' values into it. The result stands alone, and
 * changes only when a parameter that it uses does.
 */
export function substituteParameters(
  text: string,
  variables: readonly string[],
  scope: Scope,
  complex: boolean,
): string {
  for (const name of namesIn(parseFormula(text))) {
    if (variables.includes(name) && scope.has(name)) {
      throw new FormulaError(
        `"${name}" is both a parameter and a variable of this formula.`,
        'Rename the parameter.',
      )
    }
    if (variables.includes(name) || scope.has(name) || constants.has(name)) continue
    throw new FormulaError(
      `"${name}" is not defined.`,
      suggest(name, [...variables, ...scope.keys(), 'pi'], 'names'),
    )
  }
  const substituted = replaceNames(normalizeFormula(text), (name) => {
    const value = scope.get(name)
    if (!value) return name
    return value[1] === 0 ? `(${value[0]})` : `(${value[0]} + ${value[1]}*i)`
  })
  const compile = complex ? compileComplex : compileReal
  compile(substituted, variables)
  return substituted
}
