// Putting supports, loads and ports on the drawing: on a hole, edge or face, at a point, or along a stretch.
import { differences, withValue } from '@/model/core/json'
import { formatPath } from '@/model/core/problem'
import { theBox } from '@/model/geometry/drawn-surface'
import { tidy } from '@/model/geometry/handles'
import { targetAt, type Target } from '@/model/geometry/picking'
import type { Place } from '@/model/geometry/place'
import type { Domain, Point } from '@/model/geometry/schema'
import type { PlacementTool } from '@/model/kinds/study-kind'
import { redrawn } from '@/model/project/redrawn'
import { withShapeNamed } from '@/model/project/shape-users'
import { fieldOf, type FieldOf } from '@/model/schema/field'
import type { Drawing } from './drawing'
import type { Gesture, PlacedStudy } from './gestures'
import type { Snapper } from './snapping'
import { draggedRanges, placeOf } from './tools'

/** One new entry of a study, or a new place for its only one. Each placing replaces the last, and all are undone in one step. */
export function newEntry(drawing: Drawing, study: PlacedStudy, tool: PlacementTool) {
  const { editing } = drawing
  const { document } = editing
  const domain = drawing.geometry.value as Domain
  const root = ['studies', study.index, tool.field]
  const isList = (fieldOf(study.kind.schema) as FieldOf<'group'>).fields[tool.field].type === 'list'
  const path = isList ? [...root, [editing.get(root) ?? []].flat().length] : root
  const previous = editing.get(path)
  const gesture = {}
  return {
    field: formatPath(path),
    put(ranges: number[][]): void {
      const entry = redrawn(previous, tool.create(placeOf(ranges, domain.size), domain.size))
      editing.replace(withValue(document, path, entry), gesture)
    },
    attach({ shape, face }: Target, narrowing: Place = {}): void {
      const named = shape === theBox ? undefined : withShapeNamed(document, drawing.name(), shape)
      const at = { ...(named && { on: named.name }), ...(face !== undefined && { face }), ...narrowing }
      const namedDomain = named ? withValue(domain, ['shapes', shape, 'name'], named.name) : domain
      editing.replace(
        withValue(named?.document ?? document, path, redrawn(previous, tool.attach!(at, namedDomain))),
        gesture,
      )
    },
  }
}

/** What a click would attach to in 2D. A corner of the domain is taken as a point. `pixel` is one pixel's length. */
export function pointedTarget(domain: Domain, point: Point, pixel: number): Target | undefined {
  const reach = 8 * pixel
  const isAtCorner = point.every(
    (value, axis) => Math.min(Math.abs(value), Math.abs(value - domain.size[axis])) < reach,
  )
  return isAtCorner || domain.size.length === 3 ? undefined : targetAt(domain, point, reach)
}

/** A click attaches to what is pointed at, or else to its point. A drag gives a stretch, also of a shape's edge. */
export function placeEntry(
  entry: ReturnType<typeof newEntry>,
  pressed: Point,
  snapping: Snapper,
  targetUnder: (point: Point) => Target | undefined,
  onDone: (field: string) => void,
): Gesture {
  const from = snapping.point(pressed)
  const target = targetUnder(pressed)
  if (target) entry.attach(target)
  else entry.put(draggedRanges(from, from))
  return {
    move(pointer, snap) {
      const to = snap.point(pointer)
      const isOnEdge = target?.face !== undefined && target.shape !== theBox
      if (!isOnEdge || differences(target, targetUnder(pointer)).length)
        return entry.put(draggedRanges(from, to))
      const axis = Number(Math.abs(to[1] - from[1]) > Math.abs(to[0] - from[0]))
      const range = [from[axis], to[axis]].map(tidy).sort((a, b) => a - b)
      entry.attach(target, range[0] === range[1] ? {} : { ['xy'[axis]]: range })
    },
    end: () => onDone(entry.field),
  }
}

/** A point picked in 3D, to about a thousandth of the domain. On a side of the box, it stays on it. */
export function roundedPoint(point: number[], size: number[]): number[] {
  const step = 10 ** Math.round(Math.log10(Math.max(...size)) - 3)
  return point.map((value, axis) =>
    Math.abs(value - size[axis]) < step ? size[axis] : tidy(step * Math.round(value / step)),
  )
}
