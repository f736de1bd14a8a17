// A printed part has flat facets. They are laid outside each bore's circle, so that a pin of its size passes.
import { arcOfSide, flattenOutline, outlineArea, type Outline } from '@/model/geometry/arcs'
import type { Domain, DomainShape, Point } from '@/model/geometry/schema'
import { isSameCircle } from './true-arcs'

/** The facets round a whole circle. Their corners then lie 0.03 % of the radius beyond their middles. */
export const facetsPerCircle = 128
/** A further share of the radius, for rounding to single precision, and to clear an imported bore's corners. */
const margin = 1e-4
const growth = (1 + margin) / Math.cos(Math.PI / facetsPerCircle)
/** A bore is lengthened by this share of the domain, where rounding could leave a skin over its mouth. */
const overrun = 1e-5

/** An outline by straight sides. The arcs for which `isHollow` holds get tangents in place of chords. */
export function clearPolygon(outline: Outline, isHollow: (bulge: number) => boolean): Point[] {
  return outline.points.flatMap((corner, side): Point[] => {
    const arc = arcOfSide(outline, side)
    if (!arc) return [corner]
    const bulge = outline.bulges![side]
    if (!isHollow(bulge)) {
      const ends = [corner, outline.points[(side + 1) % outline.points.length]]
      return flattenOutline({ points: ends, bulges: [bulge, 0] }, () => facetsPerCircle).points.slice(0, -1)
    }
    const count = Math.ceil((facetsPerCircle * Math.abs(arc.sweep)) / (2 * Math.PI))
    const corners = Array.from({ length: count }, (_, step): Point => {
      const angle = arc.start + (arc.sweep * (step + 0.5)) / count
      const radius = growth * arc.radius
      return [arc.center[0] + radius * Math.cos(angle), arc.center[1] + radius * Math.sin(angle)]
    })
    const before = arcOfSide(outline, (side || outline.points.length) - 1)
    return isSameCircle(arc, before) ? corners : [corner, ...corners]
  })
}

/** Gives the shape whose facets stand in for one of a 3D domain. */
export function clearedShapes({ shapes, size }: Domain): (shape: DomainShape) => DomainShape {
  // A shape that fills a bore grows with it, or a crack would part them.
  const bores = new Set(shapes.map((shape) => shape.role === 'void' && 'radius' in shape && shape.radius))
  const hasImport = shapes.some(({ type }) => type === 'surface')
  return (shape) => {
    const isVoid = shape.role === 'void'
    if ('points' in shape && shape.bulges) {
      const turn = Math.sign(outlineArea(shape))
      const points = clearPolygon(shape, (bulge) => turn * bulge > 0 === isVoid)
      return { ...shape, points, bulges: undefined }
    }
    if (!('radius' in shape) || !bores.has(shape.radius)) return shape
    const radius = growth * shape.radius
    if (shape.type === 'cylinder' && shape.length && (hasImport || typeof shape.axis !== 'string'))
      return { ...shape, radius, length: shape.length + 2 * overrun * Math.max(...size) }
    return { ...shape, radius }
  }
}
