// The faults of a body and its places that need no grid.
import { quote } from '../../../core/format'
import type { Problem } from '../../../core/problem'
import { suggest } from '../../../core/suggest'
import { boxShape } from '../../../geometry/facets'
import { checkAxisCount } from '../../../geometry/grid-cells'
import { axisNames, rangesOf, type Place } from '../../../geometry/place'
import type { Domain } from '../../../geometry/schema'
import { surfaceOfShape } from '../../../geometry/shape-surface'
import { cylinderAxes, dot, magnitude } from '../../../geometry/space'
import { shapeNamed } from '../../../geometry/surface-place'
import { heldAxes, type ElasticInput } from './fields'
import { sideOf } from './mirrors'

/** A force that was typed to three or four digits is still square to a slanted bore. */
export const mostAxialShare = 2e-3

function checkFace(field: string, { on, face }: Place, domain: Domain): Problem[] {
  const shape = on === undefined ? boxShape(domain.size) : shapeNamed(domain, on)
  const names = domain.shapes.flatMap(({ name }) => name ?? [])
  if (!shape) {
    const remedy = names.length
      ? suggest(on!, names, 'shapes')
      : 'Give the shape this name, or click it on the drawing.'
    return [{ field: `${field}.on`, problem: `No shape has the name ${quote(on)}.`, remedy }]
  }
  if (names.filter((name) => name === on).length > 1) {
    const problem = `Several shapes have the name ${quote(on)}.`
    return [{ field: `${field}.on`, problem, remedy: 'Give each a name of its own.' }]
  }
  if (face === undefined) return []
  const { faces } = surfaceOfShape(shape, domain.size)
  if (faces.includes(face)) return []
  const numbers = faces.filter((each) => typeof each === 'number')
  const known = [
    ...(numbers.length ? [`0 to ${numbers.reduce((a, b) => Math.max(a, b))}`] : []),
    ...faces.filter((each) => typeof each === 'string').map(quote),
  ]
  const problem = `${on === undefined ? 'The domain' : quote(on)} has no face ${quote(face)}.`
  return [{ field: `${field}.face`, problem, remedy: `It has: ${known.join(', ')}.` }]
}

/** The direction of a round bore, or undefined if a place is not one. */
function boreAxis({ on, face }: Place, domain: Domain): number[] | undefined {
  const shape = on === undefined ? undefined : shapeNamed(domain, on)
  if (shape?.role !== 'void' || (face ?? 'side') !== 'side') return undefined
  return shape.type === 'circle' ? [0, 0, 1] : shape.type === 'cylinder' ? cylinderAxes(shape)[2] : undefined
}

export function checkBearing(
  field: string,
  at: Place,
  force: number[] | undefined,
  domain: Domain,
): Problem[] {
  const axis = boreAxis(at, domain)
  const fix = { label: 'Spread it evenly', value: false }
  if (!axis || !force) {
    const problem = 'A bearing load is a force on a round bore: a circle or a cylinder that is void.'
    return [
      { field: `${field}.bearing`, problem, remedy: 'Put a force on such a shape, or switch this off.', fix },
    ]
  }
  if (Math.abs(dot(force, axis)) <= mostAxialShare * magnitude(force)) return []
  const problem = "A bearing load pushes across its bore, and this force has a part along the bore's axis."
  return [
    {
      field: `${field}.bearing`,
      problem,
      remedy: 'Give that part as a load of its own, or switch this off.',
      fix,
    },
  ]
}

export function checkPlace(field: string, what: string, at: Place, domain: Domain): Problem[] {
  const { size } = domain
  const faults = checkFace(field, at, domain)
  if (faults.length > 0) return faults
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
    refuse('startFrom', 'The initial design is given twice.', 'Remove the formula or the drawing.')
  for (const field of ['compareWith', 'startFrom'] as const) {
    if (input[field] && input[field].size.join() !== size.join())
      refuse(field, "This drawing differs in size from the study's domain.", `Make it ${size.join(' × ')}.`)
  }
  input.supports.forEach((support, index) => {
    problems.push(...checkPlace(`supports[${index}].at`, 'support', support.at, input.geometry))
    const holdsNothing = heldAxes(support, size.length).length === 0
    if (holdsNothing && support.fix === 'normal' && support.at.on === undefined)
      refuse(
        `supports[${index}].fix`,
        'This location has no one normal.',
        'Put the support on a hole, an edge or a face.',
      )
    else if (holdsNothing && support.fix !== 'normal')
      refuse(
        `supports[${index}].fix`,
        'The domain is 2D, so this support fixes nothing.',
        'Fix x, y or both.',
      )
    else if (support.mirror && !sideOf(support, size))
      refuse(
        `supports[${index}].mirror`,
        'A line of symmetry lies on a side of the box, and fixes only the direction across it.',
        'Change the support, or turn this off.',
      )
  })
  return problems
}
