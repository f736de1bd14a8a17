import type { z } from 'zod'
import { formula, group, integer, list, number, vector } from '../../schema/builders'

const variables = ['x', 'y']

export const defectPacketSchema = group(
  { label: 'Wave packet in a defect' },
  {
    cell: vector({
      label: 'Cell size',
      unit: 'length',
      help: 'One length for a line, or two for a plane. The cell is centred on the origin.',
      above: 0,
      minLength: 1,
      maxLength: 2,
      entries: ['width', 'height'],
      example: [10],
    }).default([10]),
    torus: integer({
      label: 'Supercell size',
      help: 'The lattice is periodic after this many cells along each axis.',
      min: 3,
      max: 101,
      automatic: 'an infinite line, or 9 in a plane',
      example: 9,
    }).optional(),
    potential: formula({
      label: 'Potential',
      help: 'V in i ∂u/∂t + Δu = V u, over one cell.',
      variables,
    }).default('0'),
    defect: formula({ label: 'Defect', help: 'The potential of the central cell.', variables }).default('0'),
    initial: formula({
      label: 'Initial condition',
      help: 'The wave packet u at time 0. It must fit in the central cell.',
      variables,
      complex: true,
    }).default('exp(-x^2 + 2*i*x)'),
    times: list(number({ label: 'Time', unit: 'time', min: 0, example: 1 }), {
      label: 'Times',
      help: 'When the packet is wanted.',
      minLength: 1,
      maxLength: 200,
    }).default([1, 2, 3, 4]),
    tolerance: number({
      label: 'Tolerance',
      help: 'The error wanted in the survival probability.',
      min: 1e-9,
      max: 0.1,
      automatic: '1e-6 on a line, 1e-4 in a plane',
      example: 1e-4,
    }).optional(),
    inversion: group(
      {
        label: 'Laplace inversion',
        help: 'Fixed settings for the sum over s = γ + i f.',
        automatic: 'from the packet and the times',
        advanced: true,
        example: { damping: 1, reach: 200, count: 1024 },
      },
      {
        damping: number({ label: 'Damping γ', help: 'The real part of s.', above: 0 }),
        reach: number({
          label: 'Maximum frequency f',
          help: "At least twice the packet's largest energy.",
          above: 0,
        }),
        count: integer({ label: 'Frequencies', help: 'Evenly spaced from −f to f.', min: 8, max: 100_000 }),
      },
    ).optional(),
    mesh: group(
      { label: 'Mesh', help: 'Spectral elements on a cell.', advanced: true },
      {
        elements: integer({
          label: 'Elements',
          help: 'Along each axis.',
          min: 1,
          max: 2000,
          automatic: 'from the shortest wavelength',
          example: 16,
        }).optional(),
        degree: integer({
          label: 'Polynomial degree',
          help: 'The polynomial degree in each element.',
          min: 4,
          max: 20,
          automatic: 'raised until the tolerance is met',
          example: 8,
        }).optional(),
      },
    ).prefault({}),
  },
)

export type DefectPacketInput = z.output<typeof defectPacketSchema>

export const toleranceOf = ({ tolerance, cell }: DefectPacketInput): number =>
  tolerance ?? (cell.length === 1 ? 1e-6 : 1e-4)
