import { formatNumber } from '../core/format'
import type { Problem } from '../core/problem'
import { flattenOutline } from './arcs'
import { selfCrossing } from './crossing'
import { cross } from './plane'
import type { Geometry, Shape } from './schema'
import { isPlaneShape, latticeVectors, signedArea } from './shapes'

function checkShape(shape: Shape, dimension: number): Problem | undefined {
  if (dimension === 2 && !isPlaneShape(shape)) {
    const problem = `A ${shape.type} needs a 3D domain.`
    return { field: 'type', problem, remedy: 'Give the domain a depth, or use a plane shape.' }
  }
  if (shape.type === 'cylinder' && typeof shape.axis !== 'string' && !shape.axis.some(Boolean))
    return { field: 'axis', problem: 'The direction is zero.', remedy: 'Enter a vector along the cylinder.' }
  if (shape.type === 'extrusion' && shape.range[0] === shape.range[1])
    return { field: 'range', problem: 'The extrusion has no depth.', remedy: 'Enter two different ends.' }
  if (shape.type === 'polygon' || shape.type === 'extrusion') {
    if ('bulges' in shape && shape.bulges && shape.bulges.length !== shape.points.length) {
      const problem = `There are ${shape.bulges.length} bulges for ${shape.points.length} sides.`
      return { field: 'bulges', problem, remedy: 'Enter one for each side, with 0 for a straight one.' }
    }
    const { points } = flattenOutline(shape, () => 48)
    const crossing = selfCrossing(points)
    if (crossing) {
      const problem = `The polygon crosses itself at (${crossing.map((value) => formatNumber(value, 4)).join(', ')}).`
      return {
        field: 'points',
        problem,
        place: crossing,
        remedy: 'Put the points in order round the outline, or split it in two.',
      }
    }
    if (signedArea(points) === 0) {
      return { field: 'points', problem: 'The polygon has no area.', remedy: 'Move a point off the line.' }
    }
  }
  if (shape.type === 'pixels') {
    const bad = shape.rows.findIndex((row) => !/^[#.01]+$/.test(row) || row.length !== shape.rows[0].length)
    const remedy = 'Write every row with the same number of "#" and "." characters.'
    if (bad >= 0)
      return { field: `rows[${bad}]`, problem: 'This row does not fit the pixel pattern.', remedy }
  }
  if (shape.type === 'surface') {
    const { vertices, triangles } = shape
    if (
      vertices.length % 3 ||
      triangles.length % 3 ||
      (shape.faces && 3 * shape.faces.length !== triangles.length) ||
      triangles.some((index) => 3 * index >= vertices.length)
    ) {
      return {
        field: 'triangles',
        problem: 'The triangles do not match the vertices.',
        remedy: 'Import the surface again.',
      }
    }
  }
  return undefined
}

/** The faults that no single field shows. */
export function checkGeometry(geometry: Geometry): Problem[] {
  const dimension = geometry.type === 'domain' ? geometry.size.length : 2
  const problems = geometry.shapes.flatMap((shape, index) => {
    const fault = checkShape(shape, dimension)
    return fault ? [{ ...fault, field: `shapes[${index}].${fault.field}` }] : []
  })
  if (geometry.type === 'cell') {
    const [first, second] = latticeVectors(geometry)
    const area = Math.abs(cross(first, second))
    if (!(area > 1e-6 * Math.hypot(...first) * Math.hypot(...second))) {
      const problem = 'The lattice vectors are parallel or zero, so the cell has no area.'
      problems.push({
        field: 'lattice',
        problem,
        remedy: 'Enter two vectors that point in different directions.',
      })
    }
  }
  return problems
}
