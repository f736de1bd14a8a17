import fc from 'fast-check'
import { expect, it } from 'vitest'
import { planeContainment, topShapeSearch } from '@/model/geometry/containment'
import { segmentCrossing, selfCrossing } from '@/model/geometry/crossing'
import { cornerCount, edgeCount, planeShapeContains } from '@/model/geometry/shapes'

const star = (count) =>
  Array.from({ length: count }, (_, i) =>
    [Math.cos, Math.sin].map((part) => (i % 2 ? 1 : 0.01) * part((2 * Math.PI * i) / count)),
  )

it('finds a crossing whenever a test of all pairs does, also among sides that touch, overlap or stand upright', () => {
  const coordinate = fc.integer({ min: 0, max: 4 })
  const polygons = fc.array(fc.tuple(coordinate, coordinate), { minLength: 3, maxLength: 8 })
  const property = fc.property(polygons, (points) => {
    const sides = points.map((point, i) => [point, points.at(i - 1)])
    const crosses = sides.some((side) => sides.some((other) => segmentCrossing(...side, ...other)))
    return Boolean(selfCrossing(points)) === crosses
  })
  fc.assert(property, { seed: 16, numRuns: 20_000 })
})

it('reads the points of a star, whose sides all lie near each other, only n log n times', () => {
  let reads = 0
  const counted = (point) => new Proxy(point, { get: (target, key) => (reads++, target[key]) })
  const count = 4096
  expect(selfCrossing(star(count).map(counted))).toBeUndefined()
  expect(reads).toBeLessThan(60 * count * Math.log2(count))
})

it('finds the top shape at a point as a test of each in turn does', () => {
  const circles = star(40).map((center) => ({ type: 'circle', center, radius: 0.2 }))
  const shapes = [{ type: 'polygon', points: star(200) }, ...circles]
  const [topShapeAt, isInStar] = [topShapeSearch(shapes), planeContainment(shapes[0])]
  const coordinate = fc.integer({ min: -1300, max: 1300 }).map((value) => value / 1000)
  const property = fc.property(coordinate, coordinate, (x, y) => {
    expect(isInStar([x, y])).toBe(planeShapeContains(shapes[0], [x, y]))
    expect(topShapeAt(x, y, 0)).toBe(shapes.findLastIndex((shape) => planeShapeContains(shape, [x, y])))
  })
  fc.assert(property, { seed: 16, numRuns: 1000 })
})

it('counts the edges of runs of pixels, and the corners of their outline', () => {
  const letter = { type: 'pixels', rows: ['#..', '#..', '###'] }
  expect([edgeCount(letter), cornerCount(letter)]).toEqual([12, 6])
})
