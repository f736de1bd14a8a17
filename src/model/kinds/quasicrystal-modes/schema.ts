import type { z } from 'zod'
import { choice, either, group, integer, list, number, vector } from '../../schema/builders'
import { gridField, gridShape } from '../shared/quasiperiodic/grid'
import { projectionField, projectionMatrix, waveVectorOf } from '../shared/quasiperiodic/projection'
import { torusFormula, torusHelp } from '../shared/quasiperiodic/torus-formula'
import { windowField } from '../shared/quasiperiodic/window'

const twoPhases = group(
  { label: 'Two materials', example: { levelSet: 'waves', level: 1, inside: 12, outside: 1 } },
  {
    levelSet: torusFormula({ label: 'Level set f', help: torusHelp }).default('waves'),
    level: number({ label: 'Level', help: 'The inner material lies where f exceeds this.' }).default(0),
    inside: number({ label: 'ε inside', help: 'Where f exceeds the level.', above: 0 }).default(12),
    outside: number({ label: 'ε outside', help: 'Everywhere else.', above: 0 }).default(1),
    smoothing: number({
      label: 'Smoothing width τ',
      help: 'The width of the step on the torus, in radians. The Rayleigh check always uses the sharp medium.',
      min: 0,
      max: 3,
    }).default(0.2),
  },
)

const modeCount = (label: string, help: string) => integer({ label, help, min: 1, max: 500 })

const select = either(
  {
    label: 'Modes',
    help: 'The numbering of the modes changes with the grid, so follow a mode by its value or as the dominant branch.',
  },
  [
    choice({ label: 'Rule' }, { dominant: 'The dominant branch', lowest: 'The 30 lowest' }),
    group(
      { label: 'Near a value', example: { near: 0.5, count: 3 } },
      {
        near: number({
          label: 'Near ω²',
          help: 'The cost grows with the number of modes below it.',
          min: 0,
        }).default(0),
        count: modeCount('Number of modes', 'The nearest ones, listed in rising order.').default(1),
      },
    ),
    group(
      { label: 'The lowest', example: { lowest: 10 } },
      { lowest: modeCount('Number of modes', 'From the lowest up.') },
    ),
  ],
)

const waveVector = (label: string, help: string) =>
  vector({ label, help, minLength: 1, maxLength: 2, example: [0.35] })

const path = group(
  {
    label: 'Path',
    help: 'Straight segments through wave vectors q: gives a band diagram.',
    example: { through: [[0], [0.5]] },
  },
  {
    through: list(waveVector('q', 'A corner of the path.'), {
      label: 'Through',
      help: 'Its corners, in order.',
      minLength: 2,
      maxLength: 20,
    }),
    points: integer({
      label: 'Points',
      help: 'Evenly spaced along the whole path.',
      min: 2,
      max: 1000,
    }).default(30),
  },
)

const supercell = group(
  {
    label: 'Periodic approximant',
    help: 'Also solve a periodic supercell, to compare.',
    example: { denominator: 13 },
  },
  {
    denominator: integer({
      label: 'Denominator',
      help: 'In 1D the ratios of the wavenumbers are rounded to fractions with this denominator; in 2D the entries of the projection are.',
      min: 1,
      max: 10_000,
    }),
    resolution: integer({
      label: 'Points per wavelength',
      help: "Grid points in the medium's shortest wave.",
      min: 3,
      max: 64,
      advanced: true,
    }).default(8),
  },
)

const rayleigh = group(
  {
    label: 'Rayleigh check',
    help: 'Each mode is put back into the equation, by finite differences in space.',
    advanced: true,
  },
  {
    step: number({
      label: 'Step h',
      help: 'Its error is of order h².',
      above: 0,
      automatic: '0.01 in 1D, 0.02 in 2D; less for a fast mode, and more for a medium of long waves',
    }).optional(),
    samples: integer({
      label: 'Samples per axis',
      help: 'They should span many beats of the medium.',
      min: 3,
      max: 4_000_000,
      automatic: '40001 in 1D and 1001 in 2D; fewer for many modes',
    }).optional(),
    center: vector({
      label: 'Centre',
      help: 'Of the samples.',
      minLength: 1,
      maxLength: 2,
      automatic: 'the origin',
    }).optional(),
  },
)

export const quasicrystalSchema = group(
  { label: 'Quasicrystal modes' },
  {
    projection: projectionField.prefault([[1, (Math.sqrt(5) - 1) / 2]]),
    epsilon: either({ label: 'Permittivity ε', help: 'A smooth formula, or two materials.' }, [
      torusFormula({ label: 'Formula', help: torusHelp, example: '8 + waves' }),
      twoPhases,
    ]).default('5 + waves'),
    q: waveVector(
      'Wave vector q',
      'The Bloch wave vector in space. Give this, k or a path; with none, k is (0.35, 0, …).',
    ).optional(),
    k: list(number({ label: 'Component' }), {
      label: 'Lifted wave vector k',
      help: 'One entry for each phase. It stands for q = P k.',
      minLength: 1,
      maxLength: 6,
      example: [0.35, 0],
      advanced: true,
    }).optional(),
    path: path.optional(),
    select: select.default('lowest'),
    grid: gridField('24 for two phases, 12 for four'),
    supercell: supercell.optional(),
    window: windowField,
    rayleigh: rayleigh.prefault({}),
    tolerance: number({
      label: 'Tolerance',
      help: 'On the relative residual of each mode.',
      min: 1e-12,
      max: 0.01,
      advanced: true,
    }).default(1e-8),
  },
)

export type QuasicrystalInput = z.output<typeof quasicrystalSchema>

export function quasicrystalShape(input: QuasicrystalInput): number[] {
  return gridShape(input, [24, 16, 12, 8, 6])
}

export type Selection = 'dominant' | { near: number; count: number }

export function selectionOf({ select }: QuasicrystalInput): Selection {
  if (select === 'lowest') return { near: 0, count: 30 }
  return typeof select === 'object' && 'lowest' in select ? { near: 0, count: select.lowest } : select
}

/** The distance along a path to each of its corners. */
export function cornerDistances(through: number[][]): number[] {
  let distance = 0
  return through.map(
    (corner, i) =>
      (distance += i && Math.hypot(...corner.map((value, axis) => value - through[i - 1][axis]))),
  )
}

/** The wave vectors to solve at, in space. */
export function waveVectorsOf(input: QuasicrystalInput): number[][] {
  const projection = projectionMatrix(input.projection)
  if (!input.path)
    return [input.q ?? waveVectorOf(projection, input.k ?? projection[0].map((_, j) => (j ? 0 : 0.35)))]
  const { through, points } = input.path
  const distances = cornerDistances(through)
  return Array.from({ length: points }, (_, i) => {
    const distance = distances.at(-1)! * (i / (points - 1))
    const end = Math.max(
      1,
      distances.findIndex((reached) => reached >= distance),
    )
    const share = (distance - distances[end - 1]) / (distances[end] - distances[end - 1] || 1)
    return through[end].map((value, axis) => share * value + (1 - share) * through[end - 1][axis])
  })
}
