import { expect, it } from 'vitest'
import { cellRoles, regularGrid, roleCodes } from '@/solver/mesh/grid'

const cube = regularGrid([1, 1, 1], [40, 40, 40])
const center = [0.5, 0.5, 0.5]
const solidVolume = (shape, grid = cube) =>
  cellRoles({ shapes: [{ role: 'solid', ...shape }] }, grid).reduce((sum, code) => sum + code) *
  grid.cellVolume

it('lets the later shape win', () => {
  const shapes = [
    { type: 'rectangle', center: [1, 0.5], size: [2, 1], angle: 0, role: 'solid' },
    { type: 'circle', center: [1.5, 0.5], radius: 0.2, role: 'void' },
  ]
  const roles = cellRoles({ shapes }, regularGrid([3, 1], [3, 1]))
  expect(Array.from(roles)).toEqual([roleCodes.solid, roleCodes.void, roleCodes.design])
})

it.each([
  [{ type: 'box', center, size: [0.5, 0.2, 0.4] }, 0.04],
  [{ type: 'sphere', center, radius: 0.4 }, (4 / 3) * Math.PI * 0.064],
  [{ type: 'ellipsoid', center, radii: [0.4, 0.3, 0.2] }, (4 / 3) * Math.PI * 0.024],
  [{ type: 'cylinder', center, radius: 0.3, length: 0.5, axis: 'x' }, Math.PI * 0.045],
  [{ type: 'circle', center: [0.5, 0.5], radius: 0.3 }, Math.PI * 0.09],
])('fills the volume of %j', (shape, volume) => {
  expect(Math.abs(solidVolume(shape) / volume - 1)).toBeLessThan(0.02)
})

it('fills a closed surface whose edges and vertices lie on rows of cell centres', () => {
  const vertices = [0, 1, 2].flatMap((axis) =>
    [-2.25, 2.25].flatMap((offset) => [0, 1, 2].map((other) => 2.5 + (other === axis ? offset : 0))),
  )
  const triangles = [0, 1].flatMap((x) => [2, 3].flatMap((y) => [4, 5].flatMap((z) => [x, y, z])))
  // 25 whole points have |x| + |y| + |z| ≤ 2.
  expect(solidVolume({ type: 'surface', vertices, triangles }, regularGrid([5, 5, 5], [5, 5, 5]))).toBe(25)
})
