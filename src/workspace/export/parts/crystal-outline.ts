// The exact outline of a crystal's material: its interfaces as the mesher finds them, closed along the cell's edge.
import { InputError } from '@/model/core/problem'
import type { Outline } from '@/model/geometry/arcs'
import { combine, cross, lengthOf, plus, times, type Basis } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { edgeCount, latticeVectors } from '@/model/geometry/shapes'
import { expandSupercell } from '@/model/kinds/bands/supercell'
import type { BuiltCell } from '@/model/kinds/study-kind'
import {
  arrange,
  edgePoint,
  edgeTangent,
  frameDistances,
  reversed,
  type Edge,
} from '@/solver/mesh/quads/arrangement'
import { drawCell, type Drawing } from '@/solver/mesh/quads/drawing'
import { Outline as Segments } from '@/solver/mesh/quads/outline'
import { isMaterial } from './crystal'

const mostEdges = 20_000
/** An ellipse has no bulge. These chords stay within 1e-4 of its longer radius. */
const chordsPerEllipse = 224

/** The edges that have material on their left only. Region 1 is material. */
function boundaryEdges(drawing: Drawing): { points: Point[]; edges: Edge[] } {
  const arrangement = arrange(drawing)
  const { points, segments } = new Segments({ ...drawing.frame, periodic: [false, false] }, arrangement)
  const isFilled = (point: Point) =>
    Math.min(...frameDistances(drawing.frame, point)) > 0 && drawing.regionAt(point) === 1
  const edges = [...segments].flatMap((segment) =>
    [segment, reversed(segment)].filter((edge) => {
      const [x, y] = edgeTangent(points, edge, 0.4637)
      const step = times([-y, x], (2 * arrangement.tolerance) / Math.hypot(x, y))
      return isFilled(plus(edgePoint(points, edge, 0.4637), step))
    }),
  )
  return { points, edges }
}

function appendEdge(outline: Required<Outline>, points: Point[], edge: Edge): void {
  const { arc } = edge
  const radii = arc?.ellipse.axes.map(lengthOf) ?? [1, 1]
  const sweep = arc ? (arc.end - arc.start) * Math.sign(cross(...arc.ellipse.axes)) : 0
  const isCircular = Math.abs(radii[0] - radii[1]) < 1e-9 * radii[0]
  const chords = isCircular ? 1 : Math.ceil((chordsPerEllipse * Math.abs(sweep)) / (2 * Math.PI))
  for (let chord = 0; chord < chords; chord++) {
    outline.points.push(chord === 0 ? points[edge.from] : edgePoint(points, edge, chord / chords))
    outline.bulges.push(isCircular ? Math.tan(sweep / 4) : 0)
  }
}

/** None if the material touches itself in a point, which no solid can. */
function chainEdges(points: Point[], edges: Edge[]): Outline[] | undefined {
  const leaving = new Map(edges.map((edge) => [edge.from, edge]))
  if (leaving.size < edges.length) return undefined
  const outlines: Outline[] = []
  for (const start of leaving.keys()) {
    const outline: Required<Outline> = { points: [], bulges: [] }
    let vertex = start
    for (let edge = leaving.get(vertex); edge; edge = leaving.get(vertex)) {
      leaving.delete(vertex)
      appendEdge(outline, points, edge)
      vertex = edge.to
    }
    if (vertex !== start) return undefined
    outlines.push(outline)
  }
  return outlines
}

/** In lattice constants, with true arcs. None for a drawing that is too intricate, which is traced on a grid. */
export function crystalOutlines({ cell, centre }: BuiltCell, [across, up]: number[]): Outline[] | undefined {
  if (across * up * cell.shapes.reduce((sum, shape) => sum + edgeCount(shape), 0) > mostEdges)
    return undefined
  const whole = expandSupercell(cell, { repeat: [across, up], changes: [] })
  const [first, second] = latticeVectors(whole)
  const sides: Basis = cross(first, second) > 0 ? [first, second] : [second, first]
  const origin = plus(centre, combine(latticeVectors(cell), [-0.5, -0.5]))
  try {
    const drawn = drawCell(whole, { origin, sides, periodic: [true, true] })
    const regions = drawn.materials.map(isMaterial(cell)).map(Number)
    const { points, edges } = boundaryEdges({ ...drawn, regionAt: (point) => regions[drawn.regionAt(point)] })
    return chainEdges(points, edges)
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}
