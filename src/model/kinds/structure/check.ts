import { quote } from '../../core/format'
import type { Problem } from '../../core/problem'
import { suggest } from '../../core/suggest'
import { checkAxisCount } from '../../geometry/grid-cells'
import type { Domain } from '../../geometry/schema'
import { checkBearing, checkBody, checkPlace } from '../shared/elasticity/check'
import { checkDensity, checkLevelSet } from '../shared/elasticity/methods'
import { checkPhaseField } from './phase-field'
import { caseNames, type Load, type StructureInput } from './schema'

function checkLoad(field: string, load: Load, domain: Domain): Problem[] {
  const { at, force, moment, bearing } = load
  const dimension = domain.size.length
  const given = (['force', 'pressure', 'moment'] as const).filter((key) => load[key] !== undefined)
  if (given.length === 0) {
    const problem = 'This load has no force, pressure or moment.'
    return [{ field: `${field}.force`, problem, remedy: 'Enter one of them.' }]
  }
  if (given.length > 1) {
    const problem = `This load has both a ${given[0]} and a ${given[1]}.`
    return [{ field: `${field}.${given[1]}`, problem, remedy: 'Give each as a load of its own.' }]
  }
  if (moment !== undefined && Array.isArray(moment) === (dimension === 2)) {
    const problem = `The domain is ${dimension}D.`
    const remedy =
      dimension === 2 ? 'Enter one number, positive if anticlockwise.' : 'Enter the moments about x, y and z.'
    return [{ field: `${field}.moment`, problem, remedy }]
  }
  const problems = [
    ...checkPlace(`${field}.at`, 'load', at, domain),
    ...checkAxisCount(`${field}.force`, force, dimension),
  ]
  return problems.length === 0 && bearing ? checkBearing(field, at, force, domain) : problems
}

export function check(input: StructureInput): Problem[] {
  const { geometry, loads, method, weights = {} } = input
  const names = caseNames(input)
  const problems = [
    ...checkBody(input),
    ...loads.flatMap((load, index) => checkLoad(`loads[${index}]`, load, geometry)),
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
