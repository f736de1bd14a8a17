import { checkBody, checkPlace } from '../../elasticity/check'
import { checkDensity, checkLevelSet } from '../../elasticity/methods'
import { quote } from '../../format'
import { checkAxisCount } from '../../geometry/grid-cells'
import type { Problem } from '../../problem'
import { suggest } from '../../suggest'
import { checkPhaseField } from './phase-field'
import { caseNames, type StructureInput } from './schema'

export function check(input: StructureInput): Problem[] {
  const { geometry, loads, method, weights = {} } = input
  const names = caseNames(input)
  const problems = [
    ...checkBody(input),
    ...loads.flatMap(({ at, force }, index) => [
      ...checkPlace(`loads[${index}].at`, 'load', at, geometry.size),
      ...checkAxisCount(`loads[${index}].force`, force, geometry.size.length),
    ]),
    ...Object.keys(weights)
      .filter((name) => !names.includes(name))
      .map((name) => ({
        field: 'weights',
        problem: `No load has the case ${quote(name)}.`,
        remedy: suggest(name, names, 'cases'),
      })),
  ]
  if (problems.length > 0) return problems
  if (method.name === 'density') return checkDensity(input, method)
  return method.name === 'level-set' ? checkLevelSet(input, method) : checkPhaseField(input, method)
}
