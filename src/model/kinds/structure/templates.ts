import { materials } from '../../elasticity/fields'
import type { JsonObject } from '../../json'
import type { Template } from '../../study-kind'

const { E, nu } = materials.aluminium
const plate = { E, nu, thickness: 5 }
const crisp = (radius: number) => ({ name: 'density', radius, projection: 'tanh' })

function template(title: string, description: string, geometry: JsonObject, study: JsonObject): Template {
  return { title, description, units: 'mm-N-MPa', geometry: { type: 'domain', ...geometry }, study }
}

export const templates: Template[] = [
  template(
    'Cantilever',
    'Clamped to a wall, with a load at its tip.',
    { size: [120, 60] },
    {
      material: plate,
      supports: [{ at: { x: 0 }, fix: 'all' }],
      loads: [{ at: { x: 120, y: [28, 32] }, force: [0, -1000] }],
      volume: 0.4,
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
        { at: { x: 0 }, fix: 'x', mirror: true },
        { at: { x: 150, y: 0 }, fix: 'y' },
      ],
      loads: [{ at: { x: [0, 3], y: 50 }, force: [0, -1000] }],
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
        { at: { x: [0, 5], y: 0 }, fix: 'all' },
        { at: { x: [175, 180], y: 0 }, fix: 'all' },
      ],
      loads: [{ at: { y: 50 }, force: [0, -5000] }],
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
      supports: [{ at: { x: [0, 40], y: 100 }, fix: 'all' }],
      loads: [{ at: { x: 100, y: [35, 40] }, force: [0, -500] }],
      volume: 0.25,
      cellSize: 1,
      method: crisp(3),
    },
  ),
  template(
    'Cantilever in 3D',
    'A block clamped to a wall, with a load along its lower edge.',
    { size: [80, 40, 32] },
    {
      material: { E, nu },
      supports: [{ at: { x: 0 }, fix: 'all' }],
      loads: [{ at: { x: 80, y: 0 }, force: [0, -2000, 0] }],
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
