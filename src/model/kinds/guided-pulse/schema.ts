import type { z } from 'zod'
import { evenCells } from '../../geometry/grid-cells'
import { domainReference } from '../../geometry/schema'
import { formula, group, integer, list, number, pair } from '../../schema/builders'

export const guidedPulseSchema = group(
  { label: 'Guided pulse' },
  {
    geometry: domainReference({ label: 'Guide', help: 'Its void shapes, its top and its bottom are walls.' }),
    epsilon: formula({
      label: 'Permittivity in the guide',
      help: 'In the drawing, by x and y.',
      variables: ['x', 'y'],
    }).default('1'),
    medium: group(
      {
        label: 'Periodic medium',
        help: "It is semi-infinite: it begins at the drawing's right side, and has no end.",
      },
      {
        period: number({ label: 'Period', unit: 'length', help: 'Along the guide.', above: 0 }).default(1),
        epsilon: formula({
          label: 'Permittivity',
          help: "With x measured from the drawing's right side. Each period must be symmetric.",
          variables: ['x'],
        }).default('1'),
      },
    ).prefault({}),
    opening: pair({
      label: 'Aperture',
      unit: 'length',
      help: 'The range of y that the medium fills. The rest of the right side is a wall.',
      entries: ['from', 'to'],
      automatic: 'all that is not void',
      example: [0, 1],
    }).optional(),
    source: formula({
      label: 'Source',
      help: 'The field on the left side, by y and t.',
      variables: ['y', 't', 'x'],
    }).default('exp(-4*(t - 2)^2)*sin(8*t)*sin(pi*y)'),
    speed: number({
      label: 'Speed of light',
      unit: 'speed',
      help: 'Where ε is 1.',
      above: 0,
      advanced: true,
    }).default(1),
    endTime: number({
      label: 'End time',
      unit: 'time',
      help: 'The run starts at rest at time 0.',
      above: 0,
    }).default(6),
    probes: list(pair({ label: 'Probe', unit: 'length', example: [0.5, 0.5] }), {
      label: 'Probes',
      help: 'Points whose field is recorded.',
      maxLength: 50,
    }).default([]),
    cells: pair({
      label: 'Grid cells',
      help: 'Along and across the drawing. Aim at 30 or more in a wavelength.',
      integer: true,
      min: 4,
      max: 100_000,
      automatic: 'about 40 000 in all',
      example: [200, 100],
    }).optional(),
    modes: integer({
      label: 'Transverse modes',
      help: 'How many modes across the aperture see the periodic medium. The others only see its first value.',
      min: 0,
      max: 200,
      automatic: 'up to 30',
      example: 10,
      advanced: true,
    }).optional(),
    factors: integer({
      label: 'Product terms',
      help: 'How many stop bands of each mode the boundary condition accounts for.',
      min: 0,
      max: 60,
      automatic: 'all that are open and that the time step resolves',
      example: 10,
      advanced: true,
    }).optional(),
    frames: integer({ label: 'Frames', help: 'Of the animation.', min: 2, max: 300, advanced: true }).default(
      60,
    ),
  },
)

export type GuidedPulseInput = z.output<typeof guidedPulseSchema>

export const cellsOf = ({ cells, geometry }: GuidedPulseInput): number[] =>
  cells ?? evenCells(geometry.size, 40_000).map((count) => Math.max(4, count))
