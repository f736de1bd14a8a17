import { describe, expect, it } from 'vitest'
import { simplexSize } from '@/model/geometry/convex'
import { facetsOf } from '@/model/geometry/facets'
import { borePassed, targetAt, visibleFaces } from '@/model/geometry/picking'
import { rimOf } from '@/model/geometry/rim'
import { geometrySchema } from '@/model/geometry/schema'
import { difference, dot, magnitude } from '@/model/geometry/space'
import { facetsOfPiece, facetsUnder } from '@/model/geometry/surface-place'

const domainOf = (size, shapes, more = {}) => geometrySchema.parse({ type: 'domain', size, shapes, ...more })
const sizeOf = (facets) => facets.reduce((sum, { corners }) => sum + simplexSize(corners), 0)
/** By the divergence theorem, so that a missing, doubled or reversed face shows. */
const enclosed = (domain) =>
  visibleFaces(domain)
    .flatMap(({ pieces }) => pieces.flatMap(facetsOfPiece))
    .reduce(
      (sum, { corners, normal }) => sum + (simplexSize(corners) * dot(corners[0], normal)) / normal.length,
      0,
    )
/** The area of the 96 chords that stand for a circle. */
const disc = (radius) => 48 * Math.sin(Math.PI / 48) * radius ** 2

describe('in 2D', () => {
  const plate = domainOf(
    [100, 60],
    [
      { type: 'circle', center: [30, 30], radius: 5, role: 'void', name: 'bore' },
      {
        type: 'polygon',
        points: [
          [70, 60],
          [100, 20],
          [120, 80],
        ],
        role: 'void',
        name: 'chamfer',
      },
    ],
  )

  it('finds a slanted edge, a stretch of it, and a side less its void', () => {
    expect(sizeOf(facetsUnder({ on: 'chamfer' }, plate))).toBeCloseTo(50, 9)
    expect(sizeOf(facetsUnder({ on: 'chamfer', face: 0, y: [20, 28] }, plate))).toBeCloseTo(10, 9)
    expect(facetsUnder({ on: 'chamfer', face: 1 }, plate)).toEqual([])
    expect(sizeOf(facetsUnder({ face: 'right' }, plate))).toBeCloseTo(20, 9)
    expect(enclosed(plate)).toBeCloseTo(6000 - 600 - disc(5), 6)
  })

  it('picks the nearest edge, or the hole that is pointed into', () => {
    expect(targetAt(plate, [30, 31], 1)).toEqual({ shape: 0 })
    expect(targetAt(plate, [35.5, 30], 1)).toEqual({ shape: 0 })
    expect(targetAt(plate, [85, 39.5], 1)).toEqual({ shape: 1, face: 0 })
    expect(targetAt(plate, [-0.5, 12], 1)).toEqual({ shape: -1, face: 'left' })
    expect(targetAt(plate, [50, 30], 1)).toBeUndefined()
  })
})

describe('in 3D', () => {
  it('cuts a slanted bore out of the faces that it passes through', () => {
    const bore = {
      type: 'cylinder',
      center: [30, 20, 5],
      radius: 4,
      axis: [1, 0, 2],
      role: 'void',
      name: 'bore',
    }
    const block = domainOf([60, 40, 10], [bore])
    const slant = Math.sqrt(5) / 2
    const front = facetsUnder({ face: 'front' }, block)
    // Slivers between the chords and the circle may be taken for void: 0.07 % of the disc.
    expect(Math.abs(sizeOf(front) - 2400 + slant * disc(4))).toBeLessThan(0.05)
    expect(Math.abs(enclosed(block) - 24000 + 10 * slant * disc(4))).toBeLessThan(1)
  })

  it('picks the narrowest bore that is seen through', () => {
    const bore = (radius, more) => ({ type: 'cylinder', center: [30, 20, 10], radius, role: 'void', ...more })
    const block = domainOf([60, 40, 10], [bore(6, { length: 8 }), bore(3)])
    expect(borePassed(block, [31, 20, 50], [0, 0, -1])).toEqual({ shape: 1, face: 'side' })
    // This ray ends on the floor of the counterbore.
    expect(borePassed(block, [35, 20, 50], [0, 0, -1], 44)).toBeUndefined()
  })

  it('gives a face the lines round it, and none within it', () => {
    const pocket = {
      type: 'box',
      center: [30, 20, 10],
      size: [20, 10, 8],
      rotation: [0, 0, 25],
      role: 'void',
    }
    const front = facetsUnder({ face: 'front' }, domainOf([60, 40, 10], [pocket]))
    const lengths = rimOf(
      front.map(({ corners }) => corners),
      60,
    ).map((line) => line.slice(1).reduce((sum, point, i) => sum + magnitude(difference(point, line[i])), 0))
    expect(lengths.toSorted((a, b) => a - b)).toEqual([expect.closeTo(60, 6), expect.closeTo(200, 6)])
  })

  it('shows a face once where an imported surface lies on the box', () => {
    const { positions, corners } = facetsOf(
      { type: 'box', center: [30, 10, 5], size: [60, 20, 10] },
      [60, 40, 10],
    )
    const surface = { type: 'surface', vertices: positions, triangles: corners, role: 'design' }
    const part = domainOf([60, 40, 10], [surface], { background: 'void' })
    expect(visibleFaces(part).map(({ shape }) => shape)).toEqual([0, 0, 0, 0, 0, 0])
    expect(enclosed(part)).toBeCloseTo(12000, 6)
  })
})
