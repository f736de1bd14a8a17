import { expect, it } from 'vitest'
import { signedArea } from '@/model/geometry/shapes'
import { areaInside, contourPolygons, contourStroke } from '@/solver/mesh/contours'
import { regularGrid, sampleCells } from '@/solver/mesh/grid'

const grid = regularGrid([2, 1], [80, 40])
const sampled = (valueAt) => ({ shape: grid.shape, values: sampleCells(grid, valueAt) })

it('gives a ring its outline anticlockwise and its hole clockwise', () => {
  const ring = sampled(([x, y]) => 0.1 - Math.abs(Math.hypot(x - 1, y - 0.5) - 0.3))
  const [[outline, hole], ...others] = contourPolygons(ring, grid.bounds, 0)
  expect(others).toEqual([])
  expect(signedArea(outline)).toBeCloseTo(Math.PI * 0.4 ** 2, 2)
  expect(signedArea(hole)).toBeCloseTo(-Math.PI * 0.2 ** 2, 2)
})

it('closes a region along the bounds, corners included, and strokes only the contour', () => {
  const half = sampled(([x]) => 0.71 - x)
  expect(areaInside(half, grid.bounds, 0)).toBeCloseTo(0.71, 12)
  const xs = Array.from(contourStroke(half, grid.bounds, 0).points).filter((x, i) => i % 2 === 0 && x >= 0)
  expect(xs.length).toBeGreaterThan(40)
  xs.forEach((x) => expect(x).toBeCloseTo(0.71, 6))
})

it('places values at nodes when told to', () => {
  const nodes = { shape: [2, 3], values: Float64Array.of(0, 1, 2, 0, 1, 2), at: 'nodes' }
  expect(areaInside(nodes, grid.bounds, 0.5)).toBeCloseTo(1.5, 12)
})
