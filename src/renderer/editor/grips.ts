import type { Outline } from '@/model/geometry/arcs'
import { handlesOf, showsItsPoints } from '@/model/geometry/handles'
import { middleOfSide } from '@/model/geometry/outline-edits'
import type { Point } from '@/model/geometry/schema'
import { latticeVectors } from '@/model/geometry/shapes'
import type { Drawing } from './drawing'
import { dragDomainCorner, dragHandle, dragLatticeVector, type Gesture } from './gestures'

/** Something on the drawing that can be taken hold of. */
export interface Grip {
  label: string
  at: Point
  look: 'corner' | 'turn' | 'insert'
  take(): Gesture
  remove?(): void
}

/** The middles of a polygon's sides, where a drag adds a point. */
function insertionGrips(drawing: Drawing, outline: Outline, shortest: number): Grip[] {
  const { points } = outline
  const path = [...drawing.pathOf(drawing.index.value), 'points']
  return points.flatMap((point, index): Grip[] => {
    const next = points[(index + 1) % points.length]
    if (Math.hypot(next[0] - point[0], next[1] - point[1]) < shortest) return []
    const at = middleOfSide(outline, index)
    function take(): Gesture {
      const written = drawing.editing.get(path) as Point[]
      const withPoints = drawing.pointChanger(drawing.index.value, 'insert', index)
      return {
        move: (to, snap) =>
          drawing.editing.replace(withPoints(written.toSpliced(index + 1, 0, snap.point(to))), withPoints),
      }
    }
    return [{ label: 'Drag to add a point', at, look: 'insert', take }]
  })
}

/** `pixel` is the length of one pixel in the drawing. */
export function gripsOf(drawing: Drawing, pixel: number): Grip[] {
  const [geometry, shape] = [drawing.geometry.value, drawing.shape.value]
  if (!geometry) return []
  const own = (shape ? handlesOf(shape, 24 * pixel) : []).map((handle): Grip => ({
    ...handle,
    take: () => dragHandle(drawing, handle),
    remove() {
      if (!shape || !showsItsPoints(shape) || handle.point === undefined || shape.points.length <= 3) return
      const written = drawing.written.value[drawing.index.value].points as Point[]
      const withPoints = drawing.pointChanger(drawing.index.value, 'remove', handle.point)
      drawing.editing.replace(withPoints(written.toSpliced(handle.point, 1)))
    },
  }))
  if (shape && showsItsPoints(shape)) own.unshift(...insertionGrips(drawing, shape, 36 * pixel))
  if (geometry.type === 'domain') {
    const at = geometry.size.slice(0, 2) as Point
    return [
      { label: 'Size of the domain', at, look: 'turn', take: () => dragDomainCorner(drawing, geometry) },
      ...own,
    ]
  }
  const vectors = latticeVectors(geometry).map((at, index): Grip => ({
    label: `Lattice vector ${index + 1}`,
    at,
    look: 'turn',
    take: () => dragLatticeVector(drawing, geometry, index),
  }))
  return [...vectors, ...own]
}
