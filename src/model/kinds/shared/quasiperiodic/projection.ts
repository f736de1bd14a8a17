// A quasiperiodic field is a slice u(r) = U(Pᵀr) of a function on a torus. Column j of the d × n projection P is
// the wave vector of the torus's axis j, so the torus's mode k is the plane wave with wave vector P k.
import type { z } from 'zod'
import type { Problem } from '../../../core/problem'
import { choice, either, group, integer, list, number, variant } from '../../../schema/builders'
import type { Caption } from '../../../schema/field'

/** By rows: one for each axis of space. */
export type Projection = number[][]

export const mostLiftedAxes = 6

const period = (label: string, help: string) => number({ label, help, above: 0 }).default(2 * Math.PI)

const patterns = variant(
  'type',
  { label: 'Pattern', help: 'How the waves of the medium are arranged.' },
  {
    'two-periods': group(
      { label: 'Two periods on a line' },
      {
        period: period('First period', 'The period of x1.'),
        ratio: number({
          label: 'Ratio of the periods',
          help: 'The first period over the second, which is that of x2. An irrational ratio never repeats.',
          above: 0,
          presets: () => [
            { label: 'Golden ratio', value: '(1 + sqrt(5))/2' },
            { label: '√2', value: 'sqrt(2)' },
            { label: '√5', value: 'sqrt(5)' },
          ],
        }).default((1 + Math.sqrt(5)) / 2),
      },
    ),
    twisted: group(
      { label: 'Two twisted layers' },
      {
        lattice: choice(
          { label: 'Layers', help: 'The lattice of both layers.' },
          { square: 'Square', hexagonal: { label: 'Hexagonal', aliases: ['triangular'] } },
        ).default('square'),
        angle: number({
          label: 'Twist',
          unit: 'angle',
          help: 'The second layer (x3, x4) is turned anticlockwise from the first (x1, x2).',
          min: -360,
          max: 360,
        }).default(20),
        period: period('Lattice constant', 'The distance between neighbouring sites of the first layer.'),
        ratio: number({
          label: 'Ratio of the lattice constants',
          help: "The first layer's over the second's.",
          above: 0,
        }).default(1),
      },
    ),
    symmetric: group(
      { label: '8-, 10- or 12-fold pattern' },
      {
        fold: integer({
          label: 'Symmetry',
          help: '8, 10 or 12. The waves of x1 to x4 are a turn divided by this apart.',
          min: 8,
          max: 12,
          presets: () => [8, 10, 12].map((value) => ({ label: `${value}-fold`, value })),
        }).default(8),
        period: period('Wavelength', 'Of each of the waves.'),
      },
    ),
  },
)

const matrix = list(
  list(number({ label: 'Component' }), { label: 'Row', minLength: 1, maxLength: mostLiftedAxes }),
  {
    label: 'Matrix',
    help: 'One row for each axis of space. Column j is the wave vector of xj.',
    minLength: 1,
    maxLength: 3,
    example: [[1, 'sqrt(5)']],
  },
)

export const projectionField = either(
  { label: 'Lattice', help: 'A pattern of waves that never repeats, or its projection matrix.' },
  [patterns, matrix],
)

/** For a study whose lattice usually comes from elsewhere. */
export function optionalProjection(caption: Caption) {
  return either(caption, [patterns, matrix]).optional()
}

/** A pattern or a matrix, as the study holds it. */
export type ProjectionInput = z.output<typeof projectionField>

function fromColumns(lengths: number[], degrees: number[]): Projection {
  return [Math.cos, Math.sin].map((component) =>
    degrees.map((angle, j) => {
      const share = component((angle * Math.PI) / 180)
      return Math.abs(share) < 1e-15 ? 0 : lengths[j] * share
    }),
  )
}

export function projectionMatrix(input: ProjectionInput): Projection {
  if (Array.isArray(input)) return input
  const wavenumber = (2 * Math.PI) / input.period
  if (input.type === 'two-periods') return [[wavenumber, wavenumber * input.ratio]]
  if (input.type === 'symmetric') {
    const angles = [0, 1, 2, 3].map((j) => (360 * j) / input.fold)
    return fromColumns(Array<number>(4).fill(wavenumber), angles)
  }
  const [first, between] =
    input.lattice === 'square' ? [wavenumber, 90] : [(2 * wavenumber) / Math.sqrt(3), 60]
  const second = first * input.ratio
  return fromColumns([first, first, second, second], [0, between, input.angle, input.angle + between])
}

export function checkProjection(input: ProjectionInput, mostDimensions = 3, field = 'projection'): Problem[] {
  const refusal = (problem: string, remedy: string) => [{ field, problem, remedy }]
  if (!Array.isArray(input) && input.type === 'symmetric' && input.fold % 2 === 1)
    return [
      {
        field: `${field}.fold`,
        problem: `There is no ${input.fold}-fold pattern.`,
        remedy: 'Enter 8, 10 or 12.',
      },
    ]
  const rows = projectionMatrix(input)
  const rank = rows[0].length
  if (rows.some((row) => row.length !== rank))
    return refusal(
      'The rows of the projection differ in length.',
      'Give each row one entry for each of x1, x2, ….',
    )
  if (rows.length > rank)
    return refusal(
      `The projection has ${rows.length} rows and only ${rank} column${rank > 1 ? 's' : ''}.`,
      'Write one row for each axis of space and one column for each wave: it may need transposing.',
    )
  if (rows.length > mostDimensions)
    return refusal(
      `This study has at most ${mostDimensions} axes of space.`,
      'Remove a row of the projection.',
    )
  const empty = rows[0].findIndex((_, j) => rows.every((row) => row[j] === 0))
  if (empty >= 0)
    return refusal(`Column ${empty + 1} of the projection is zero.`, 'Give it a wave vector, or remove it.')
  return []
}

/** P k. */
export function waveVectorOf(projection: Projection, index: ArrayLike<number>): number[] {
  return projection.map((row) => row.reduce((sum, entry, j) => sum + entry * index[j], 0))
}

/** The length of each column. */
export function wavenumbersOf(projection: Projection): number[] {
  return projection[0].map((_, j) => Math.hypot(...projection.map((row) => row[j])))
}

/** Refuses a point or a wave vector that has not one entry for each axis of space. */
export function checkCoordinates(field: string, point: number[] | undefined, dimension: number): Problem[] {
  if (!point || point.length === dimension) return []
  const problem = `This has ${point.length} ${point.length === 1 ? 'entry' : 'entries'}, but the study is in ${dimension}D.`
  return [{ field, problem, remedy: `Give ${['x alone', 'x and y', 'x, y and z'][dimension - 1]}.` }]
}
