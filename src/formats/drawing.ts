// What an import of outlines gives, and how that becomes shapes.
import { boundsOf, spansOf } from '@/model/drawing/projection'
import { selfCrossing } from '@/model/geometry/check'
import type { DomainShape, Point } from '@/model/geometry/schema'
import { polygonContains, signedArea } from '@/model/geometry/shapes'
import { limits } from '@/model/limits'

import type { Imported } from '@/model/imported'
import { checkPointCount, Dropped, refuseImport } from './reading'
export { checkPointCount, Dropped, refuseImport, type Imported }

const distance = (a: readonly number[], b: readonly number[]) => Math.hypot(a[0] - b[0], a[1] - b[1])

/** Chains lines whose ends meet into rings. CAD programs often save an outline as loose lines and arcs. */
function closeRings(lines: Point[][], tolerance: number, dropped: Dropped): Point[][] {
  const rings: Point[][] = []
  const isClosed = (line: Point[]) => line.length > 3 && distance(line[0], line.at(-1)!) <= tolerance
  const open = new Set(lines.filter((line) => line.length > 1 && !isClosed(line)))
  if (open.size > limits.polygonPoints)
    refuseImport(`The drawing has ${open.size} loose lines.`, 'Join them into polylines.')
  for (const first of open) {
    const chain = [...first]
    open.delete(first)
    while (!isClosed(chain)) {
      const meets = (point: Point) => distance(point, chain.at(-1)!) <= tolerance
      const next = [...open].find((line) => meets(line[0]) || meets(line.at(-1)!))
      if (!next) break
      open.delete(next)
      for (const point of (meets(next[0]) ? next : next.toReversed()).slice(1)) chain.push(point)
    }
    if (isClosed(chain)) rings.push(chain)
    else dropped.add('line that does not close')
  }
  return [...lines.filter(isClosed), ...rings].map((ring) => ring.slice(0, -1))
}

/** Douglas and Peucker's simplification: drops the points within `tolerance` of what remains. */
export function simplified(ring: Point[], tolerance: number): Point[] {
  const kept = new Set([0])
  const stretches = [[0, ring.length]]
  for (const [from, to] of stretches) {
    const [a, b] = [ring[from], ring[to % ring.length]]
    const length = distance(a, b)
    let [farthest, largest] = [-1, tolerance]
    for (let i = from + 1; i < to; i++) {
      const offset = length ? Math.abs(2 * signedArea([a, b, ring[i]])) / length : distance(a, ring[i])
      if (offset > largest) [farthest, largest] = [i, offset]
    }
    if (farthest < 0) continue
    kept.add(farthest)
    stretches.push([from, farthest], [farthest, to])
  }
  return ring.filter((_, i) => kept.has(i))
}

/** A ring that is a circle becomes one, so that meshes follow it exactly. */
function shapeOf(ring: Point[], points: Point[]): DomainShape {
  const { min, max } = boundsOf(ring)
  const center = [0, 1].map((axis) => (min[axis] + max[axis]) / 2) as Point
  const radius = ring.reduce((sum, point) => sum + distance(point, center), 0) / ring.length
  const isOnCircle = ring.every((point) => Math.abs(distance(point, center) - radius) < 2e-3 * radius)
  const isRound = isOnCircle && Math.abs(signedArea(ring)) > 0.99 * Math.PI * radius ** 2
  return isRound
    ? { type: 'circle', center, radius, role: 'design' }
    : { type: 'polygon', points, role: 'design' }
}

/** From lines, which repeat their first point if they are closed. An outline within another is a hole in it. */
export function importedFromLines(lines: Point[][], dropped: Dropped, millimetres?: number): Imported {
  const finite = lines.filter((line) => line.every(([x, y]) => Math.abs(x) < 1e15 && Math.abs(y) < 1e15))
  for (let i = finite.length; i < lines.length; i++) dropped.add('line whose numbers cannot be read')
  checkPointCount(finite.reduce((count, line) => count + line.length, 0))
  const rings = closeRings(finite, 1e-5 * Math.max(...spansOf(boundsOf(finite.flat()))), dropped)
  if (rings.length > limits.shapes)
    refuseImport(`The drawing has ${rings.length} outlines; the limit is ${limits.shapes}.`, 'Export fewer.')
  const outlines = rings.flatMap((ring) => {
    const points = simplified(ring, 3e-4 * Math.max(...spansOf(boundsOf(ring))))
    if (points.length > limits.polygonPoints)
      dropped.add(`outline of more than ${limits.polygonPoints} points`)
    else if (selfCrossing(points)) dropped.add('outline that crosses itself')
    else if (points.length < 3 || signedArea(points) === 0) dropped.add('outline with no area')
    else return [{ ring, points, area: Math.abs(signedArea(points)), bounds: boundsOf(points) }]
    return []
  })
  if (outlines.length === 0) {
    const causes = dropped.lines().join('; ')
    refuseImport(
      `The file holds no closed outline${causes && ` (dropped: ${causes})`}.`,
      'Close its paths, turn text into paths, and save it again.',
    )
  }
  outlines.sort((a, b) => b.area - a.area)
  const shapes = outlines.map(({ ring, points, area, bounds }) => {
    const encloses = (other: (typeof outlines)[number]) =>
      other.area > area &&
      [0, 1].every(
        (axis) => other.bounds.min[axis] <= bounds.min[axis] && other.bounds.max[axis] >= bounds.max[axis],
      ) &&
      points.every((point, i) => i % Math.ceil(points.length / 8) > 0 || polygonContains(other.points, point))
    return {
      shape: shapeOf(ring, points),
      measure: area,
      bounds,
      parent: outlines.some(encloses) ? outlines.findLastIndex(encloses) : undefined,
    }
  })
  return {
    dimension: 2,
    pieces: shapes,
    layers: [],
    dropped: dropped.lines(),
    millimetres,
  }
}
