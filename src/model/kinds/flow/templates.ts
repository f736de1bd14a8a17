import type { Template } from '../study-kind'

const box = (...size: number[]) => ({ type: 'domain', size, shapes: [] })
const port =
  (direction: string) =>
  (side: string, center: number | number[], width: number | string, speed = 1) => ({
    side,
    direction,
    center,
    width,
    speed,
  })
const [inlet, outlet] = [port('in'), port('out')]
const diffuser = [inlet('left', 0.5, 1), outlet('right', 0.5, '1/3', 3)]

// Volumes and weights are left automatic, so that they follow a change of size or of units.
const layouts: Template[] = [
  {
    title: 'Diffuser',
    description: 'A wide inlet narrows to a third of its width.',
    geometry: box(1, 1),
    study: { ports: diffuser },
  },
  {
    title: 'Bend',
    description: 'The flow turns through a right angle.',
    geometry: box(1, 1),
    study: { ports: [inlet('left', 0.75, 0.2), outlet('bottom', 0.75, 0.2)], tolerance: 1e-5 },
  },
  {
    title: 'Junction',
    description: 'Two streams join into one.',
    geometry: box(2, 1),
    study: {
      ports: [inlet('left', 0.2, 0.2), inlet('left', 0.8, 0.2), outlet('right', 0.5, 0.4)],
      tolerance: 1e-5,
    },
  },
  {
    title: 'Round an obstacle',
    description: 'The channel must pass a fixed pillar.',
    geometry: {
      ...box(1, 1),
      shapes: [{ type: 'circle', center: [0.45, 0.5], radius: 0.08, role: 'solid' }],
    },
    study: { ports: diffuser },
  },
  {
    title: 'Manifold in 3D',
    description: 'One round inlet feeds two outlets.',
    geometry: box(1, 1, 1),
    study: {
      ports: [
        inlet('left', [0.5, 0.5], 0.4, 2.25),
        outlet('right', [0.2, 0.5], 0.3, 2),
        outlet('right', [0.8, 0.5], 0.3, 2),
      ],
      tolerance: 1e-5,
    },
  },
]

/** In MPa·s and t/mm³. In a channel of a millimetre, at a millimetre a second, its Reynolds number is 1. */
const water = { viscosity: 1e-9, density: 1e-9 }

export const templates = layouts.map((layout): Template => ({
  ...layout,
  units: 'mm-N-MPa',
  study: { ...water, ...layout.study },
}))
