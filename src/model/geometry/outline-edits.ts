// Adding and removing the points of an outline, so that its arcs and the numbers of its sides keep their meaning.
import type { Json, JsonObject } from '../core/json'
import { arcOfSide, type Outline } from './arcs'
import { tidy } from './handles'
import type { Face } from './place'
import { between, distance } from './plane'
import type { DomainShape, Point } from './schema'
import { outlinesOf } from './shapes'

export interface OutlineEdit {
  /** The bulges as they are to be written. */
  bulges?: Json[]
  /** The new number of each side. */
  renumber(face: Face): Face
}

/** The middle of a side, on its arc if it has one. */
export function middleOfSide({ points, bulges }: Outline, side: number): Point {
  const [from, to] = [points[side], points[(side + 1) % points.length]]
  const [x, y] = between(from, to, 0.5)
  const sag = (bulges?.[side] ?? 0) / 2
  return [tidy(x + sag * (to[1] - from[1])), tidy(y - sag * (to[0] - from[0]))]
}

/** For a point put into a side: each half has half of its arc. */
export function splitSide(outline: Outline, written: Json[] | undefined, side: number): OutlineEdit {
  const half = Math.tan(Math.atan(outline.bulges?.[side] ?? 0) / 2)
  return {
    bulges: written?.toSpliced(side, 1, half, half),
    renumber: (face) => (typeof face === 'number' && face > side ? face + 1 : face),
  }
}

/** For a point taken out: its two sides become one arc if they lay on one circle, and else a straight side. */
export function joinSides(outline: Outline, written: Json[] | undefined, point: number): OutlineEdit {
  const count = outline.points.length
  const before = (point + count - 1) % count
  const [first, second] = [before, point].map((side) => arcOfSide(outline, side))
  const isOneArc = first && second && distance(first.center, second.center) < 1e-6 * first.radius
  const joined = isOneArc ? Math.tan((first.sweep + second.sweep) / 4) : 0
  return {
    bulges: written?.with(before, joined).toSpliced(point, 1),
    renumber: (face) => (typeof face === 'number' && face >= point ? (face + count - 2) % (count - 1) : face),
  }
}

/** A plane shape as one that is `depth` deep, with the same faces. Formulas in what is `written` are kept. */
export function extruded(shape: DomainShape, written: JsonObject, depth: number): JsonObject | undefined {
  const { role, name } = written
  const center = [...((written.center as Json[] | undefined) ?? [0, 0]), depth / 2]
  if (shape.type === 'polygon') return { ...written, type: 'extrusion', range: [0, depth] }
  if (shape.type === 'circle') return { ...written, type: 'cylinder', center, length: depth }
  if (shape.type === 'rectangle') {
    const rotation = shape.angle ? [0, 0, written.angle!] : undefined
    return { type: 'box', center, size: [...(written.size as Json[]), depth], rotation, role, name }
  }
  if (shape.type !== 'ellipse') return undefined
  const points = outlinesOf(shape)[0].map((point) => point.map(tidy))
  return { type: 'extrusion', points, range: [0, depth], role, name }
}
