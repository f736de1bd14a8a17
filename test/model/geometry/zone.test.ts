import fc from 'fast-check'
import { expect, it } from 'vitest'
import { latticeVectors, signedArea } from '@/model/geometry/shapes'
import { foldIntoZone, namedPoint, samplePath, zoneOf } from '@/model/geometry/zone'

it('names the points of the square and triangular lattices', () => {
  const [square, triangular] = ['square', 'triangular'].map((lattice) => zoneOf(latticeVectors({ lattice })))
  expect(samplePath(square, ['gamma', 'x', 'M', 'G'], 1).reduced).toEqual([
    [0, 0],
    [0.5, 0],
    [0.5, 0.5],
    [0, 0],
  ])
  expect(namedPoint(triangular, 'k').reduced).toEqual([2 / 3, 1 / 3])
  expect(namedPoint(square, 'K')).toBeUndefined()
})

it('gives any lattice a zone of the right area, which holds its named points', () => {
  const tenths = (min, max) => fc.integer({ min, max }).map((value) => value / 10)
  fc.assert(
    fc.property(tenths(-30, 30), tenths(2, 30), fc.constantFrom(1, -1), (x, y, hand) => {
      const zone = zoneOf([
        [1, 0],
        [x, hand * y],
      ])
      expect(Math.abs(signedArea(zone.polygon))).toBeCloseTo(1 / y, 10)
      for (const { cartesian } of zone.points) expect(foldIntoZone(zone, cartesian)).toEqual(cartesian)
      for (const name of zone.defaultPath) expect(namedPoint(zone, name)).toBeDefined()
    }),
    { seed: 1 },
  )
})
