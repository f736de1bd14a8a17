import type { z } from 'zod'
import { cellReference, cellShapes, permittivity } from '../../geometry/schema'
import { choice, flag, group, integer, list, number, variant } from '../../schema/builders'
import { cellMeshSchema, toleranceSchema, valuesOrSweep } from '../shared/scattering/fields'

const layer = group(
  { label: 'Layer', example: { thickness: 0.25, epsilon: 2.25 } },
  {
    thickness: number({
      label: 'Thickness',
      unit: 'cellLength',
      help: 'Along the normal.',
      min: 1e-3,
      max: 20,
    }),
    epsilon: permittivity('Permittivity ε').default(1),
    shapes: cellShapes('A pattern that repeats along the surface, drawn about the middle of the layer.'),
  },
)

function side(label: string, help: string) {
  return group(
    { label, help },
    {
      epsilon: number({ label: 'Permittivity ε', help: 'Of the half-space.', min: 1e-4, max: 1e4 }).default(
        1,
      ),
      layers: list(layer, {
        label: 'Surface layers',
        help: 'Coatings or gratings, from the crystal outward.',
        maxLength: 12,
      }).default([]),
    },
  ).prefault({})
}

const multiscale = group(
  {
    label: 'Multiscale elements',
    help: 'Bloch modes times polynomials on three macro cells, checked against doubling.',
  },
  {
    macroDegree: integer({
      label: 'Macro degree',
      help: 'The degree of the envelopes. 3 is enough in the first band.',
      min: 1,
      max: 9,
    }).default(7),
    modes: integer({
      label: 'Bloch modes',
      help: 'How many of the least damped modes to use.',
      min: 1,
      max: 12,
      automatic: 'those that decay slowly',
      example: 2,
    }).optional(),
    rule: choice(
      {
        label: 'Rule for growing modes',
        help: 'What becomes of a mode that grows into the slab.',
        advanced: true,
      },
      { D1: 'D1: keep it', D2: 'D2: drop it', D3: 'D3: keep its shape without the growth' },
    ).default('D3'),
    outerPeriods: integer({
      label: 'Periods in a surface cell',
      help: 'The thickness of the first and the last macro cell.',
      min: 1,
      max: 4,
      advanced: true,
    }).default(1),
    quadrature: choice(
      {
        label: 'Quadrature',
        help: 'How the sums over the periods of a macro cell are taken.',
        advanced: true,
      },
      { fast: 'Fast: by doubling', direct: 'Period by period' },
    ).default('fast'),
  },
)

export const transmissionSchema = group(
  { label: 'Transmission' },
  {
    geometry: cellReference(),
    polarization: choice(
      { label: 'Polarization', help: 'The field that points out of the plane.' },
      { TM: { label: 'TM (E along z)', aliases: ['Ez'] }, TE: { label: 'TE (H along z)', aliases: ['Hz'] } },
    ).default('TM'),
    periods: integer({
      label: 'Periods',
      help: 'The thickness of the slab in whole cells, stacked along the second lattice vector.',
      min: 1,
      max: 1e6,
    }).default(7),
    frequencies: valuesOrSweep({
      label: 'Frequencies',
      unit: 'frequency',
      help: 'A sweep, or a list.',
      min: 1e-4,
      max: 100,
      example: { from: 0.05, to: 0.65, count: 200 },
    }).prefault({ from: 0.05, to: 0.65, count: 200 }),
    angles: valuesOrSweep({
      label: 'Angles of incidence',
      unit: 'angle',
      help: 'From the normal, in the half-space below. A positive angle leans along the first lattice vector.',
      example: { from: 0, to: 80, count: 41 },
    }).prefault([0]),
    adaptive: flag({
      label: 'Adaptive sweep',
      help: 'Add frequencies or angles to a sweep where its curve bends sharply.',
    }).default(true),
    below: side('Incident side', 'The half-space below, where the light comes from.'),
    above: side('Exit side', 'The half-space above, where the light goes.'),
    beam: group(
      {
        label: 'Gaussian beam',
        help: 'A beam with its focus on the lower surface.',
        automatic: 'a plane wave',
        example: { waist: 3 },
      },
      {
        waist: number({
          label: 'Waist',
          unit: 'cellLength',
          help: 'The distance from the axis at which the amplitude is 1/e.',
          min: 0.2,
          max: 200,
        }),
        center: number({
          label: 'Centre',
          unit: 'cellLength',
          help: 'Where the axis meets the surface.',
        }).default(0),
        samples: integer({
          label: 'Plane waves',
          help: 'Across the zone. The picture repeats after this many periods.',
          min: 2,
          max: 4000,
          automatic: 'from the waist and the thickness',
          example: 64,
          advanced: true,
        }).optional(),
      },
    ).optional(),
    field: group(
      { label: 'Field plot', help: 'Which field to draw.' },
      {
        frequency: number({
          label: 'Frequency',
          unit: 'frequency',
          help: 'At the first angle.',
          min: 1e-4,
          max: 100,
          automatic: 'the middle one',
          example: 0.3,
        }).optional(),
        first: integer({
          label: 'First period',
          help: 'Counted from 1 at the bottom.',
          min: 1,
          max: 1e6,
        }).default(1),
        count: integer({ label: 'Periods shown', help: 'At most this many.', min: 1, max: 60 }).default(12),
      },
    ).prefault({}),
    method: variant(
      'name',
      { label: 'Method', defaultOption: 'doubling' },
      {
        doubling: group(
          { label: 'Recursive doubling', help: 'As exact as the mesh, for any thickness and any material.' },
          {},
        ),
        multiscale,
        resolved: group(
          { label: 'Fully resolved', help: 'Finite elements on every period, for up to 2000 of them.' },
          {},
        ),
      },
    ).prefault({ name: 'doubling' }),
    approximation: flag({
      label: 'Best-approximation study',
      help: 'Show how well Bloch modes times polynomials can fit the plotted field.',
      advanced: true,
    }).default(false),
    tolerance: toleranceSchema('The error wanted in T and R.').default(1e-6),
    mesh: cellMeshSchema('cellLength'),
  },
)

export type TransmissionInput = z.output<typeof transmissionSchema>
export type MultiscaleSettings = Extract<TransmissionInput['method'], { name: 'multiscale' }>
