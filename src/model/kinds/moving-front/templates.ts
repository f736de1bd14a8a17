import type { Template } from '../study-kind'

const square = (...shapes: Record<string, string | number | number[]>[]) => ({
  type: 'domain',
  size: [1, 1],
  shapes,
})
const disc = (x: number, y: number, radius: number) => ({
  type: 'circle',
  center: [x, y],
  radius,
  role: 'solid',
})

export const templates: Template[] = [
  {
    title: 'Growth',
    description: 'Three seeds grow at a steady speed and merge.',
    geometry: square(disc(0.3, 0.35, 0.08), disc(0.68, 0.4, 0.1), disc(0.5, 0.72, 0.06)),
    study: { normalSpeed: 1, endTime: 0.16 },
  },
  {
    title: 'Smoothing',
    description: 'A cross loses its corners and shrinks under its own curvature.',
    geometry: square(
      { type: 'rectangle', center: [0.5, 0.5], size: [0.8, 0.24], role: 'solid' },
      { type: 'rectangle', center: [0.5, 0.5], size: [0.24, 0.8], role: 'solid' },
    ),
    study: { curvature: 1, endTime: 0.03 },
  },
  {
    title: 'Drift',
    description: 'A vortex draws a disc out into a spiral.',
    geometry: square(disc(0.5, 0.75, 0.15)),
    study: { velocity: ['sin(pi*x)^2*sin(2*pi*y)', '-sin(pi*y)^2*sin(2*pi*x)'], endTime: 1 },
  },
  {
    title: 'Pinch-off in 3D',
    description: 'The handle of a dumbbell thins and breaks.',
    geometry: {
      type: 'domain',
      size: [20, 7, 7],
      shapes: [
        { type: 'sphere', center: [3.5, 3.5, 3.5], radius: 3, role: 'solid' },
        { type: 'sphere', center: [16.5, 3.5, 3.5], radius: 3, role: 'solid' },
        { type: 'cylinder', center: [10, 3.5, 3.5], radius: 1.5, length: 13, axis: 'x', role: 'solid' },
      ],
    },
    study: { cells: [160, 56, 56], curvature: 1, endTime: 1.2 },
  },
]
