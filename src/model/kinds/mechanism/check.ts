import { formatNumber } from '../../core/format'
import type { Problem } from '../../core/problem'
import { checkAxisCount } from '../../geometry/grid-cells'
import type { Place } from '../../geometry/place'
import type { Domain } from '../../geometry/schema'
import { checkBearing, checkBody, checkPlace } from '../shared/elasticity/check'
import { spacingOf } from '../shared/elasticity/fields'
import { checkDensity, checkLevelSet } from '../shared/elasticity/methods'
import { checkMeshless } from './meshless'
import type { MechanismInput } from './schema'

function checkPort(name: string, key: string, at: Place, vector: number[], domain: Domain): Problem[] {
  const field = `${name}.${key}`
  const zero = { field, problem: `The ${key} is zero.`, remedy: 'Enter a vector that points somewhere.' }
  return [
    ...checkPlace(`${name}.at`, name, at, domain),
    ...checkAxisCount(field, vector, domain.size.length),
    ...(vector.some(Boolean) ? [] : [zero]),
  ]
}

export function check(study: MechanismInput): Problem[] {
  const { geometry, input, output, method, hingeWidth } = study
  const problems = [
    ...checkBody(study),
    ...(input ? checkPort('input', 'force', input.at, input.force, geometry) : []),
    ...(output ? checkPort('output', 'direction', output.at, output.direction, geometry) : []),
  ]
  if (problems.length === 0 && input?.bearing)
    problems.push(...checkBearing('input', input.at, input.force, geometry))
  if (problems.length > 0) return problems
  const cell = Math.max(...spacingOf(study))
  if (hingeWidth && hingeWidth < 0.999 * cell) {
    const problem = `Cells of ${formatNumber(cell, 3)} cannot hold a hinge as narrow as ${hingeWidth}.`
    return [{ field: 'hingeWidth', problem, remedy: 'Widen it, or use smaller cells.' }]
  }
  if (method.name !== 'density')
    return method.name === 'level-set' ? checkLevelSet(study, method) : checkMeshless(study, method)
  if (method.optimizer !== 'oc') return checkDensity(study, method)
  const problem =
    'The optimality criteria method needs sensitivities of one sign, and those of a mechanism have both.'
  return [
    { field: 'method.optimizer', problem, remedy: 'Choose "mma".', fix: { label: 'Use MMA', value: 'mma' } },
  ]
}
