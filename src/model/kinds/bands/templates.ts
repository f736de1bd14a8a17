import type { JsonObject } from '../../core/json'
import type { Template } from '../study-kind'

const circle = (radius: number, epsilon: number, center = [0, 0]) => ({
  type: 'circle',
  center,
  radius,
  epsilon,
})
const cell = (lattice: string, background: number, shapes: JsonObject[]) => ({
  type: 'cell',
  lattice,
  background,
  shapes,
})
const bar = (size: number[]) => ({ type: 'rectangle', center: [0, 0], size, epsilon: 8.9 })
const rods = cell('square', 1, [circle(0.2, 8.9)])

export const templates: Template[] = [
  {
    title: 'Rods on a square lattice',
    description: 'Alumina rods in air, with a wide gap for TM light.',
    geometry: rods,
    study: { bands: 8 },
  },
  {
    title: 'Air holes in silicon',
    description: 'A triangular lattice of holes, with a wide gap for TE light.',
    geometry: cell('triangular', 12.08, [circle(0.3, 1)]),
    study: { bands: 8 },
  },
  {
    title: 'Honeycomb of rods',
    description: 'Two rods in each cell, with Dirac cones at K.',
    geometry: cell('triangular', 1, [
      circle(0.14, 12.08, [0, 0.5 / Math.sqrt(3)]),
      circle(0.14, 12.08, [0, -0.5 / Math.sqrt(3)]),
    ]),
    study: { bands: 8 },
  },
  {
    title: 'Grid of veins',
    description: 'Thin connected walls, which favour a TE gap.',
    geometry: cell('square', 1, [bar([1, 0.165]), bar([0.165, 1])]),
    study: { bands: 6, tolerance: 1e-4 },
  },
  {
    title: 'Cavity',
    description: 'One rod is left out of 5 × 5, and traps light in the gap.',
    geometry: rods,
    study: {
      polarizations: ['TM'],
      bands: 3,
      near: 0.39,
      k: [[0, 0]],
      tolerance: 1e-4,
      supercell: { repeat: [5, 5], changes: [{ remove: true }] },
    },
  },
  {
    title: 'Blank cell',
    description: 'An empty square cell to draw in.',
    geometry: cell('square', 1, []),
    study: { bands: 8 },
  },
]
