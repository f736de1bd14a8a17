import type { JsonObject } from '../../core/json'
import { materials } from '../../materials/structural'
import type { Template } from '../study-kind'

const { E, nu, density, yield: strength } = materials.aluminium
const aluminium = { E, nu, density, yield: strength }
const plate = { ...aluminium, thickness: 5 }
const crisp = (radius: number) => ({ name: 'density', radius, projection: 'tanh' })

function template(title: string, description: string, geometry: JsonObject, study: JsonObject): Template {
  return {
    title,
    description,
    units: 'mm-N-MPa',
    geometry: { type: 'domain', ...geometry },
    study: { ...study, volumeOf: 'design-space', verify: true },
  }
}

const hole = (name: string, center: number[], radius: number) => ({
  type: 'circle',
  center,
  radius,
  role: 'void',
  name,
})

export const templates: Template[] = [
  template(
    'Cantilever',
    'Clamped to a wall, with a load at its tip.',
    { size: [120, 60] },
    {
      material: plate,
      supports: [{ at: { face: 'left' }, fix: 'all' }],
      loads: [{ at: { face: 'right', y: [28, 32] }, force: [0, -1000], pad: true }],
      volume: 0.4,
      cellSize: 1,
      method: crisp(3),
    },
  ),
  template(
    'Bolted bracket',
    'Held at two bolt holes, with a bearing load in a third.',
    {
      size: [120, 80],
      shapes: [hole('upper bolt', [14, 64], 5), hole('lower bolt', [14, 16], 5), hole('eye', [104, 20], 6)],
    },
    {
      material: plate,
      supports: [
        { at: { on: 'upper bolt' }, fix: 'all' },
        { at: { on: 'lower bolt' }, fix: 'all' },
      ],
      loads: [{ at: { on: 'eye' }, force: [0, -2000], bearing: true }],
      volume: 0.3,
      cellSize: 1,
      method: crisp(3),
    },
  ),
  template(
    'MBB beam',
    'Half of a beam that rests on its ends and is loaded in the middle.',
    { size: [150, 50] },
    {
      material: plate,
      supports: [
        { at: { face: 'left' }, fix: 'x', mirror: true },
        { at: { face: 'bottom', x: [146, 150] }, fix: 'y', pad: true },
      ],
      loads: [{ at: { face: 'top', x: [0, 3] }, force: [0, -1000], pad: true }],
      volume: 0.5,
      cellSize: 1,
      method: crisp(4),
    },
  ),
  template(
    'Bridge',
    'A solid deck under an even load, on two abutments.',
    { size: [180, 50], shapes: [{ type: 'rectangle', center: [90, 49], size: [180, 2], role: 'solid' }] },
    {
      material: plate,
      supports: [
        { at: { face: 'bottom', x: [0, 5] }, fix: 'all', pad: true },
        { at: { face: 'bottom', x: [175, 180] }, fix: 'all', pad: true },
      ],
      loads: [{ at: { face: 'top' }, force: [0, -5000] }],
      volume: 0.3,
      cellSize: 1,
      method: crisp(3),
    },
  ),
  template(
    'L-bracket',
    'Hung from above, with a load round the corner.',
    { size: [100, 100], shapes: [{ type: 'rectangle', center: [70, 70], size: [60, 60], role: 'void' }] },
    {
      material: plate,
      supports: [{ at: { face: 'top' }, fix: 'all' }],
      loads: [{ at: { face: 'right', y: [35, 40] }, force: [0, -500], pad: true }],
      volume: 0.4,
      cellSize: 1,
      method: crisp(3),
    },
  ),
  template(
    'Cantilever in 3D',
    'A block clamped to a wall, with a load along its lower edge.',
    { size: [80, 40, 32] },
    {
      material: aluminium,
      supports: [{ at: { face: 'left' }, fix: 'all' }],
      loads: [{ at: { face: 'right', y: [0, 4] }, force: [0, -2000, 0], pad: true }],
      volume: 0.2,
      cellSize: 2,
      method: { ...crisp(3.5), sharpness: 16 },
    },
  ),
  template(
    'Blank',
    'An empty box, for your own supports and loads.',
    { size: [120, 60] },
    { material: plate, volume: 0.4, method: { name: 'density', projection: 'tanh' } },
  ),
]
