import fc from 'fast-check'
import { expect, it } from 'vitest'
import { outlineArea } from '@/model/geometry/arcs'
import { containment } from '@/model/geometry/containment'
import { centroidOf } from '@/model/geometry/convex'
import { cornersOfFacet, facetsOf } from '@/model/geometry/facets'
import { mirroredFace, mirroredShape, moved } from '@/model/geometry/handles'
import { extruded, joinSides, middleOfSide, splitSide } from '@/model/geometry/outline-edits'
import { geometrySchema } from '@/model/geometry/schema'
import { outlinesOf, planeShapeContains } from '@/model/geometry/shapes'
import { silhouetteOf } from '@/model/geometry/silhouette'

const size = [10, 10, 10]
const outline = {
  points: [
    [2, 2],
    [7, 3],
    [6, 7],
    [3, 6],
  ],
  bulges: [0.5, 0, -0.2, 0],
}
const box = { type: 'box', center: [4, 5, 5], size: [6, 3, 2], rotation: [20, 35, 50] }
const mesh = facetsOf(box, size)
const { shapes } = geometrySchema.parse({
  type: 'domain',
  size,
  shapes: [
    { type: 'polygon', ...outline },
    { type: 'rectangle', center: [4, 5], size: [5, 2], angle: 30 },
    ...['x', 'y', 'z'].map((axis) => ({ type: 'extrusion', ...outline, axis, range: [1, 6] })),
    box,
    { type: 'cylinder', center: [4, 5, 5], radius: 2, length: 6, axis: [1, 2, 3] },
    { type: 'cylinder', center: [4, 5, 5], radius: 2, length: 6, axis: 'x' },
    {
      type: 'surface',
      vertices: mesh.positions,
      triangles: mesh.corners,
      faces: mesh.faces.map((face) => mesh.faces.indexOf(face)),
    },
  ],
})
const points = fc.sample(
  fc.array(
    fc.integer({ min: 0, max: 9972 }).map((n) => (n + 0.37) / 997.3),
    { minLength: 3, maxLength: 3 },
  ),
  { seed: 1, numRuns: 600, unbiased: true },
)

function middleOfFace(shape, face) {
  const facets = facetsOf(shape, size)
  const corners = facets.faces.flatMap((own, facet) => (own === face ? cornersOfFacet(facets, facet) : []))
  return [0, 1].map(
    (axis) =>
      centroidOf([[Math.min(...corners.map((c) => c[axis]))], [Math.max(...corners.map((c) => c[axis]))]])[0],
  )
}

it.each(shapes)('moves and mirrors a $type, with its faces', (shape) => {
  const inside = points.map((point) => containment(shape)(...point))
  expect(inside).toContain(true)
  expect(points.map(([x, y, z]) => containment(moved(shape, [1, -2]))(x + 1, y - 2, z))).toEqual(inside)
  for (const axis of [0, 1]) {
    const image = mirroredShape(shape, axis, 5)
    const reflected = (point) => point.with(axis, 10 - point[axis])
    expect(points.map((point) => containment(image)(...reflected(point)))).toEqual(inside)
    for (const face of new Set(facetsOf(shape, size).faces)) {
      const expected = reflected(middleOfFace(shape, face)).map((value) => expect.closeTo(value, 2))
      expect(middleOfFace(image, mirroredFace(shape, axis, face))).toEqual(expected)
    }
  }
})

it.each(shapes)('gives a $type the silhouette that it has along z', (shape) => {
  const [contains, silhouette] = [containment(shape), silhouetteOf(shape, size)]
  const heights = Array.from({ length: 200 }, (_, step) => step / 20)
  const wrong = points
    .slice(0, 200)
    .filter(([x, y]) => heights.some((z) => contains(x, y, z)) !== planeShapeContains(silhouette, [x, y]))
  // A ray can graze a corner between two heights.
  expect(wrong.length).toBeLessThan(3)
})

it('draws an endless cylinder only as far as the domain', () => {
  const xs = outlinesOf(silhouetteOf({ ...shapes[7], length: undefined }, size))[0].map(([x]) => x)
  expect([Math.min(...xs), Math.max(...xs)]).toEqual([expect.closeTo(0, 9), expect.closeTo(10, 9)])
})

it('keeps an arc when a point is put into it and taken out again', () => {
  const split = splitSide(outline, outline.bulges, 0)
  const longer = { points: outline.points.toSpliced(1, 0, middleOfSide(outline, 0)), bulges: split.bulges }
  expect(outlineArea(longer)).toBeCloseTo(outlineArea(outline), 7)
  expect([0, 1, 2, 3].map(split.renumber)).toEqual([0, 2, 3, 4])
  const joined = joinSides(longer, longer.bulges, 1)
  expect(joined.bulges).toEqual(outline.bulges.map((bulge) => expect.closeTo(bulge, 7)))
  expect([0, 1, 2, 3, 4].map(joined.renumber)).toEqual([0, 0, 1, 2, 3])
  expect([0, 1, 2, 3].map(joinSides(outline, outline.bulges, 0).renumber)).toEqual([2, 0, 1, 2])
})

it.each(shapes.slice(0, 2))('extrudes a $type', (shape) => {
  const [solid] = geometrySchema.parse({ type: 'domain', size, shapes: [extruded(shape, shape, 4)] }).shapes
  expect(points.map((point) => containment(solid)(...point))).toEqual(
    points.map(([x, y, z]) => z < 4 && planeShapeContains(shape, [x, y])),
  )
})
