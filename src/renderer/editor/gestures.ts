// What a press on the drawing starts. Points here are in the drawing's own coordinates.
import type { Marker } from '@/model/api/figure'
import { differences, type JsonObject } from '@/model/core/json'
import { isWithin, parsePath, type Path } from '@/model/core/problem'
import { anchorOf, moved, outlineOf, paintedRows, tidy, type Handle } from '@/model/geometry/handles'
import type { Cell, Domain, Point, Shape } from '@/model/geometry/schema'
import { latticeVectors, planeShapeContains } from '@/model/geometry/shapes'
import type { StudyKind } from '@/model/kinds/study-kind'
import type { Drawing } from './drawing'
import type { Snapper } from './snapping'
import { blankPixels, draggedShape, placeOf, shiftedRanges, type ShapeTool } from './tools'

export interface Gesture {
  move(to: Point, snap: Snapper): void
  end?(hasMoved: boolean): void
}

function editGesture(
  drawing: Drawing,
  path: Path,
  before: unknown,
  after: (to: Point, snap: Snapper) => unknown,
): Gesture {
  const edit = drawing.beginEdit(path, before)
  return { move: (to, snap) => edit.update(after(to, snap)), end: edit.finish }
}

export function dragHandle(drawing: Drawing, handle: Handle): Gesture {
  return editGesture(drawing, drawing.pathOf(drawing.index.value), drawing.shape.value, (to, snap) =>
    handle.dragTo(handle.isRadial || handle.look === 'turn' ? to : snap.point(to), snap),
  )
}

export function dragLatticeVector(drawing: Drawing, cell: Cell, index: number): Gesture {
  const vectors = latticeVectors(cell)
  // A named lattice is one word in the file, which the two vectors replace.
  return editGesture(drawing, drawing.root.value, { lattice: cell.lattice }, (to, snap) => ({
    lattice: vectors.with(index, snap.point(to)),
  }))
}

export function dragDomainCorner(drawing: Drawing, { size }: Domain): Gesture {
  return editGesture(drawing, drawing.root.value, { size }, (to, snap) => ({
    size: size.map((length, axis) => (axis < 2 ? Math.max(snap.step, snap.point(to)[axis]) : length)),
  }))
}

/** Selects the topmost shape under a point, and drags it. In a cell, a shape's images count too. */
export function dragShapeAt(drawing: Drawing, from: Point): Gesture | undefined {
  const geometry = drawing.geometry.value!
  const [first, second] =
    geometry.type === 'cell'
      ? latticeVectors(geometry)
      : [
          [0, 0],
          [0, 0],
        ]
  const images = [0, -1, 1].flatMap((u) =>
    [0, -1, 1].map((v) => from.map((value, axis) => value + u * first[axis] + v * second[axis]) as Point),
  )
  const shapes: Shape[] = geometry.shapes
  const found = images.map((point) =>
    shapes.findLastIndex((shape) => planeShapeContains(outlineOf(shape, geometry), point)),
  )
  const index = found.find((each) => each >= 0) ?? -1
  drawing.select(index)
  if (index < 0) return undefined
  const anchor = anchorOf(shapes[index], geometry)
  return editGesture(drawing, drawing.pathOf(index), shapes[index], (to, snap) => {
    const [x, y] = snap.point([anchor[0] + to[0] - from[0], anchor[1] + to[1] - from[1]])
    return moved(shapes[index], [tidy(x - anchor[0]), tidy(y - anchor[1])])
  })
}

/** The new shape is in the project from the first move, so that all that follows the drawing follows it too. */
export function drawShape(drawing: Drawing, tool: ShapeTool, from: Point, onDone: () => void): Gesture {
  const index = drawing.written.value.length
  const filling = drawing.filling()
  const gesture = {}
  return {
    move(to, snap) {
      const shape = draggedShape(tool, from, to, drawing.geometry.value!, snap)
      if (!shape) return
      drawing.editing.set(drawing.pathOf(index), { ...shape, ...filling }, gesture)
      drawing.select(index)
    },
    end: () => drawing.written.value.length > index && onDone(),
  }
}

export function paintPixels(drawing: Drawing, from: Point): Gesture {
  const gesture = {}
  const isNew = drawing.shape.value?.type !== 'pixels'
  const index = isNew ? drawing.written.value.length : drawing.index.value
  if (isNew) {
    drawing.editing.set(
      drawing.pathOf(index),
      { ...blankPixels(drawing.geometry.value!), ...drawing.filling() },
      gesture,
    )
    drawing.select(index)
  }
  const current = () => drawing.geometry.value!.shapes[index] as Extract<Shape, { type: 'pixels' }>
  const isFilling = !planeShapeContains(current(), from)
  let last = from
  function move(to: Point): void {
    let shape = current()
    // The pointer may have skipped some pixels.
    for (let step = 0; step <= 24; step++) {
      const at = last.map((value, axis) => value + ((to[axis] - value) * step) / 24) as Point
      shape = { ...shape, rows: paintedRows(shape, at, isFilling) ?? shape.rows }
    }
    last = to
    if (differences(shape.rows, current().rows).length)
      drawing.editing.set([...drawing.pathOf(index), 'rows'], shape.rows, gesture)
  }
  move(from)
  return { move }
}

export interface PlacedStudy {
  index: number
  kind: StudyKind
}

export function dragMarker(drawing: Drawing, study: PlacedStudy, marker: Marker, from: Point): Gesture {
  // What hangs on a shape moves only with it.
  if (marker.place?.on !== undefined) return { move() {} }
  const { size } = drawing.geometry.value as Domain
  const tools = study.kind.placementTools?.filter(({ field }) => isWithin(marker.field!, field)) ?? []
  const tool = tools.find((each) => each.marker === marker.type) ?? tools[0]
  const path = ['studies', study.index, ...parsePath(marker.field!)]
  const previous = drawing.editing.get(path) as JsonObject
  const entryAt = (ranges: number[][]) => tool?.create(placeOf(ranges, size), size, previous) ?? previous
  return editGesture(drawing, path, entryAt(marker.ranges), (to, snap) =>
    entryAt(shiftedRanges(marker.ranges, [to[0] - from[0], to[1] - from[1]], size, snap)),
  )
}
