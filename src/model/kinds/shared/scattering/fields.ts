// Fields that the studies of periodic media share.
import type { z } from 'zod'
import { roundToDigits } from '../../../core/format'
import type { Quantity } from '../../../core/units'
import { either, group, integer, list, number } from '../../../schema/builders'
import type { Caption, Range } from '../../../schema/field'

const mostValues = 20_000

/** In a cell that is thinner than this share of its length, rounding spoils the fifth digit of T. */
export const leastAspect = 1e-4

/** Some values, as a list or as an even sweep. */
export function valuesOrSweep(caption: Caption & Range) {
  const { label, help, example, automatic, advanced, ...range } = caption
  const end = (name: string, help: string) => number({ ...range, label: name, help })
  return either({ label, help, example, automatic, advanced, unit: caption.unit }, [
    group(
      { label: 'Sweep', help: 'Evenly spaced values.', example },
      {
        from: end('From', 'The first value.'),
        to: end('To', 'The last value.'),
        count: integer({ label: 'Count', help: 'The number of values.', min: 2, max: mostValues }).default(
          200,
        ),
      },
    ),
    list(end('Value', 'One value.'), {
      label: 'List',
      help: 'Single values.',
      minLength: 1,
      maxLength: mostValues,
    }),
    end('One value', 'A single value.'),
  ])
}

export type Values = z.output<ReturnType<typeof valuesOrSweep>>

export const isSweep = (values: Values): values is Extract<Values, { count: number }> =>
  typeof values === 'object' && 'count' in values

export function valuesOf(values: Values): number[] {
  if (!isSweep(values)) return [values].flat()
  const { from, to, count } = values
  return Array.from({ length: count }, (_, i) => roundToDigits(from + ((to - from) * i) / (count - 1), 15))
}

export function cellMeshSchema(unit: Quantity) {
  return group(
    {
      label: 'Mesh',
      help: 'Curved quadrilaterals on one cell. What is left out is chosen to meet the tolerance.',
      advanced: true,
    },
    {
      size: number({
        label: 'Element size',
        unit,
        help: 'The longest edge wanted of an element.',
        above: 0,
        automatic: 'from the shortest wavelength',
        example: 0.25,
      }).optional(),
      degree: integer({
        label: 'Polynomial degree',
        help: 'The polynomial degree in each element.',
        min: 3,
        max: 20,
        automatic: 'raised until the tolerance is met',
        example: 8,
      }).optional(),
      grading: integer({
        label: 'Corner refinement levels',
        help: 'Geometric mesh grading: rings of ever smaller elements round each corner, where the field is singular.',
        min: 0,
        max: 10,
        automatic: 'raised with the degree',
        example: 3,
      }).optional(),
    },
  ).prefault({})
}

export type CellMesh = z.output<ReturnType<typeof cellMeshSchema>>

export function toleranceSchema(help: string) {
  return number({ label: 'Tolerance', help, min: 1e-10, max: 0.1 })
}

/** The keys of a finer run. */
export function finerCell({ tolerance, mesh }: { tolerance: number; mesh: CellMesh }) {
  return {
    tolerance: Math.max(1e-10, tolerance / 30),
    mesh: { ...mesh, ...(mesh.degree && { degree: Math.min(20, mesh.degree + 2) }) },
  }
}

export const periodicMediaPaper =
  'M. Ehrhardt and C. Zheng, "Fast Numerical Methods for Waves in Periodic Media" (2009)'
