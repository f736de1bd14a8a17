import { handlesOf, tidy } from '@/model/geometry/handles'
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
function insertionGrips(drawing: Drawing, points: Point[], shortest: number): Grip[] {
  const path = [...drawing.pathOf(drawing.index.value), 'points']
  return points.flatMap((point, index): Grip[] => {
    const next = points[(index + 1) % points.length]
    if (Math.hypot(next[0] - point[0], next[1] - point[1]) < shortest) return []
    const at = point.map((value, axis) => tidy((value + next[axis]) / 2)) as Point
    function take(): Gesture {
      const written = drawing.editing.get(path) as Point[]
      return {
        move: (to, snap) =>
          drawing.editing.set(path, written.toSpliced(index + 1, 0, snap.point(to)), written),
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
      if (shape?.type !== 'polygon' || handle.point === undefined || shape.points.length <= 3) return
      drawing.editing.set([...drawing.pathOf(drawing.index.value), 'points', handle.point], undefined)
    },
  }))
  if (shape?.type === 'polygon') own.unshift(...insertionGrips(drawing, shape.points, 36 * pixel))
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
