import type { z } from 'zod'
import {
  complexNumber,
  either,
  formula,
  group,
  integer,
  list,
  number,
  pair,
  variant,
} from '../../schema/builders'
import type { Caption } from '../../schema/field'

const captions = {
  V: { label: 'Potential V', help: 'In −(y′/m)′ + V y = z ρ y.' },
  m: { label: 'Mass m', help: 'Above 0.' },
  rho: { label: 'Weight ρ', help: 'Above 0. For light it is ε, and z is (ω/c)².' },
}

const coefficients = {
  V: formula({ ...captions.V, variables: ['x'] }).default('0'),
  m: formula({ ...captions.m, variables: ['x'] }).default('1'),
  rho: formula({ ...captions.rho, variables: ['x'] }).default('1'),
}

const layer = group(
  { label: 'Layer', example: { thickness: 1 } },
  {
    thickness: number({ label: 'Thickness', unit: 'length', help: 'Of this layer.', above: 0 }),
    V: number(captions.V).default(0),
    m: number({ ...captions.m, above: 0 }).default(1),
    rho: number({ ...captions.rho, above: 0 }).default(1),
  },
)

function medium(caption: Caption) {
  return group(caption, {
    period: number({
      label: 'Period',
      unit: 'length',
      help: 'The formulas are read from x = 0 to here, and repeated.',
      above: 0,
      automatic: "the layers' thickness, or π",
      example: 2,
    }).optional(),
    ...coefficients,
    layers: list(layer, {
      label: 'Layers',
      help: 'One period from the surface outward, in place of formulas.',
      automatic: 'by formulas',
      minLength: 1,
      maxLength: 100,
      example: [{ thickness: 1 }, { thickness: 1, V: 10 }],
    }).optional(),
  })
}

const point = (label: string, help: string) => complexNumber({ label, help, example: '2 + i' })

export const superlatticeSchema = group(
  { label: 'Superlattice' },
  {
    medium: medium({
      label: 'Medium',
      help: 'The semi-infinite periodic medium, with x measured from the surface.',
    }).prefault({ V: '2*cos(2*x)' }),
    well: group(
      {
        label: 'Well',
        help: 'A region between two semi-infinite media, whose bound states are sought. Its x is measured from its middle.',
        automatic: 'none',
        example: { width: 2, V: 0 },
      },
      {
        width: number({ label: 'Width', unit: 'length', help: 'At 0, the two media meet.', min: 0 }),
        ...coefficients,
      },
    ).optional(),
    leftMedium: medium({
      label: 'Left medium',
      help: "Beyond the well's left end, with x measured from there outward.",
      automatic: 'the mirror image of the medium',
      example: { period: 2, V: '2 - 2*cos(pi*x)' },
    }).optional(),
    window: pair({
      label: 'Spectral window',
      help: 'The range of z in which stop bands and bound states are sought.',
      entries: ['from', 'to'],
    }).default([-10, 10]),
    z: either(
      {
        label: 'z',
        help: 'Where the impedance is wanted. A real z in a pass band means z + i0.',
        automatic: '201 points across the window',
        example: ['2 + i'],
      },
      [
        list(point('z', 'A real or complex number.'), { label: 'List', minLength: 1, maxLength: 100_000 }),
        group(
          { label: 'Segment or rectangle', example: { from: -10, to: 10 } },
          {
            from: point('From', 'One end, or one corner.'),
            to: point('To', 'The other end, or the opposite corner.'),
            count: integer({
              label: 'Count',
              help: 'Points along the segment, or in a row.',
              min: 2,
              max: 5000,
            }).default(201),
            rows: integer({
              label: 'Rows',
              help: 'With more than one, the points fill the rectangle, row by row.',
              min: 1,
              max: 200,
            }).default(1),
          },
        ),
        point('One value', 'A real or complex number.'),
      ],
    ).optional(),
    method: variant(
      'name',
      { label: 'Method', help: 'For the impedance.', defaultOption: 'monodromy' },
      {
        monodromy: group(
          { label: 'Monodromy (transfer) matrix', help: 'Integrates over one period. For any medium.' },
          {},
        ),
        product: group(
          {
            label: 'Product formula',
            help: 'A product over the band edges, for a smooth and symmetric period.',
          },
          {
            factors: integer({
              label: 'Product terms',
              help: 'The number of stop bands that it accounts for.',
              min: 0,
              max: 100,
            }).default(20),
          },
        ),
      },
    ).prefault({ name: 'monodromy' }),
    tolerance: number({
      label: 'Tolerance',
      help: 'The relative error wanted of the integration over a period.',
      min: 1e-13,
      max: 1e-3,
      advanced: true,
    }).default(1e-10),
  },
)

export type SuperlatticeInput = z.output<typeof superlatticeSchema>
export type Medium = SuperlatticeInput['medium']
