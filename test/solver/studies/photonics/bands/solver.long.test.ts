import { expect, it } from 'vitest'
import { exampleProject, solveProject } from '../../../../support/solve'
import { randomCell } from '../../../mesh/random-cell'
import { bandsAt, cellOf, circle, largestError, rectangle, tables } from './cells'

it.each(tables)(
  'matches the table of %s by collocation of degree 18',
  async (_, cell, polarization, k, expected) => {
    const { found, estimate } = await bandsAt(cell, polarization, k, {
      bands: 2,
      method: { name: 'collocation', degree: 18 },
    })
    expect(largestError(found, expected)).toBeLessThan(Math.min(1e-7, estimate))
  },
)

it.each([
  ['a thin rod', cellOf([circle(0.01, 12)])],
  ['holes that nearly touch', cellOf([circle(0.495, 1)], 'triangular', 12)],
  ['rods that nearly touch', cellOf([circle(0.499, 12)])],
  ['a thin ellipse', cellOf([{ type: 'ellipse', radii: [0.45, 0.03], angle: 30, epsilon: 12 }])],
  ['a square rod', cellOf([rectangle([0.4, 0.4], 12, 30)])],
  ['a chessboard', cellOf([{ type: 'pixels', size: [1, 1], rows: ['#.', '.#'], epsilon: 12 }])],
  ...[1, 5, 12, 18].map((seed) => [`random cell ${seed}`, randomCell(seed)]),
])('estimates no less than the true error for %s', async (_, cell) => {
  for (const polarization of ['TE', 'TM']) {
    const at = (tolerance) => bandsAt(cell, polarization, [0.4, 0.15], { bands: 4, tolerance })
    const [rough, fine] = [await at(1e-4), await at(2e-6)]
    expect(largestError(rough.found, fine.found)).toBeLessThan(rough.estimate)
    expect(rough.status).toBe('converged')
  }
})

it.each(['triangular-rods', 'large-holes', 'pixels', 'mini-gap', 'defect-cavity', 'line-defect-guide'])(
  'runs the example %s',
  async (name) => {
    expect((await solveProject(exampleProject(name))).status).toBe('converged')
  },
)
