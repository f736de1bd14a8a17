// The faults of a body and its places that need no grid.
import { checkAxisCount } from '../geometry/grid-cells'
import { axisNames, rangesOf, type Place } from '../geometry/place'
import type { Problem } from '../problem'
import { heldAxes, type ElasticInput } from './fields'
import { sideOf } from './mirrors'

export function checkPlace(field: string, what: string, at: Place, size: readonly number[]): Problem[] {
  if (size.length === 2 && at.z !== undefined)
    return [{ field: `${field}.z`, problem: 'The domain is 2D, so it has no z.', remedy: 'Remove it.' }]
  return rangesOf(at, size).flatMap(([from, to], axis) => {
    const slack = 1e-9 * size[axis]
    if (to >= -slack && from <= size[axis] + slack) return []
    const problem = `This ${what} lies outside the domain.`
    return [
      { field: `${field}.${axisNames[axis]}`, problem, remedy: `Enter a value from 0 to ${size[axis]}.` },
    ]
  })
}

export function checkBody(input: ElasticInput): Problem[] {
  const { size } = input.geometry
  const problems = checkAxisCount('cells', input.cells, size.length)
  const refuse = (field: string, problem: string, remedy: string) => problems.push({ field, problem, remedy })
  if (input.cells && input.cellSize)
    refuse('cellSize', 'The grid is given twice.', 'Remove the cells or the cell size.')
  if (input.start !== undefined && input.startFrom)
    refuse('startFrom', 'The start is given twice.', 'Remove the formula or the drawing.')
  for (const field of ['compareWith', 'startFrom'] as const) {
    if (input[field] && input[field].size.join() !== size.join())
      refuse(field, "This drawing differs in size from the study's domain.", `Make it ${size.join(' × ')}.`)
  }
  input.supports.forEach((support, index) => {
    problems.push(...checkPlace(`supports[${index}].at`, 'support', support.at, size))
    if (heldAxes(support, size.length).length === 0)
      refuse(
        `supports[${index}].fix`,
        'The domain is 2D, so this support holds nothing.',
        'Hold x, y or both.',
      )
    else if (support.mirror && !sideOf(support, size))
      refuse(
        `supports[${index}].mirror`,
        'A line of symmetry lies on a side of the box, and holds only the direction across it.',
        'Change the support, or turn this off.',
      )
  })
  return problems
}
