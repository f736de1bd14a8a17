import type { JsonObject } from '../../core/json'
import type { Template } from '../study-kind'

const circle = (radius: string, epsilon: number) => ({ type: 'circle', center: [0, 0], radius, epsilon })
const cell = (lattice: string, background = 1, shapes: JsonObject[] = []) => ({
  type: 'cell',
  lattice,
  background,
  shapes,
})
const freeForm = { name: 'topology', epsilon: [1, 11.56] }

export const templates: Template[] = [
  {
    title: 'Topology optimization, TM',
    description: 'Silicon and air, laid out from random patterns for a gap above the first band.',
    geometry: cell('triangular'),
    study: { polarization: 'TM', aboveBand: 1, method: freeForm },
  },
  {
    title: 'Topology optimization, TE, with thick walls',
    description: 'A connected network that can be etched: nothing is thinner than 0.15 a.',
    geometry: cell('triangular'),
    study: { polarization: 'TE', aboveBand: 1, method: { ...freeForm, smallestFeature: 0.15 } },
  },
  {
    title: 'The best radius of a rod',
    description: 'Alumina rods on a square lattice, with one parameter.',
    parameters: { r: 0.3 },
    geometry: cell('square', 1, [circle('r', 8.9)]),
    study: { polarization: 'TM', aboveBand: 1, method: { name: 'parameters', vary: { r: [0.1, 0.45] } } },
  },
  {
    title: 'A complete gap',
    description: 'The radius of air holes in silicon that stops both polarizations.',
    parameters: { r: 0.35 },
    geometry: cell('triangular', 12.08, [circle('r', 1)]),
    study: { polarization: 'both', aboveBand: 3, method: { name: 'parameters', vary: { r: [0.3, 0.495] } } },
  },
]
