import type { JsonObject } from '../../core/json'
import { materials } from '../../materials/structural'
import type { Template } from '../study-kind'

const { E, nu, density, yield: strength } = materials.pla

/** The upper half of a printed plate, 100 mm square, that is pushed at the middle of its left edge. */
function halfPlate(title: string, description: string, shapes: JsonObject[], study: JsonObject): Template {
  return {
    title,
    description,
    units: 'mm-N-MPa',
    geometry: { type: 'domain', size: [100, 50], shapes },
    study: {
      material: { E, nu, density, yield: strength, thickness: 5 },
      supports: [
        { at: { face: 'bottom' }, fix: 'y', mirror: true },
        { at: { x: 0, y: [45, 50] }, fix: 'all' },
      ],
      input: { at: { x: 0, y: [0, 2] }, force: [50, 0], maxStroke: 2, pad: true },
      volume: 0.3,
      volumeOf: 'design-space',
      hingeWidth: 2,
      cellSize: 1,
      method: { name: 'level-set' },
      ...study,
    },
  }
}

const rectangle = (role: string, [left, right]: number[], [bottom, top]: number[]) => ({
  type: 'rectangle',
  center: [(left + right) / 2, (bottom + top) / 2],
  size: [right - left, top - bottom],
  role,
})

export const templates: Template[] = [
  halfPlate('Inverter', 'Push one side, and the other side moves against you.', [], {
    output: { at: { face: 'right', y: [0, 2] }, direction: [-1, 0], spring: 100, pad: true },
  }),
  halfPlate(
    'Gripper',
    'Push the back, and two jaws close on an object.',
    [rectangle('void', [75, 100], [0, 10]), rectangle('solid', [88, 100], [10, 13])],
    { output: { at: { x: [94, 100], y: 10 }, direction: [0, -1], spring: 50 } },
  ),
  halfPlate(
    'Crimper',
    'Squeeze two handles, and the jaws bite with more force.',
    [
      rectangle('void', [85, 100], [0, 4]),
      rectangle('solid', [90, 100], [4, 7]),
      rectangle('solid', [0, 10], [47, 50]),
    ],
    {
      supports: [
        { at: { face: 'bottom' }, fix: 'y', mirror: true },
        { at: { x: 0, y: [0, 5] }, fix: 'all' },
      ],
      input: { at: { x: [0, 8], y: 50 }, force: [0, -50], maxStroke: 1 },
      output: { at: { x: [92, 98], y: 4 }, direction: [0, -1], spring: 3000 },
      objective: 'mechanical-advantage',
    },
  ),
]
