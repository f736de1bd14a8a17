import type { z } from 'zod'
import { cellReference } from '../../geometry/schema'
import type { Varied } from '../../project/varied'
import { choice, either, group, integer, number, pair, record, variant } from '../../schema/builders'

const parameters = group(
  {
    label: 'Parameter optimization',
    help: 'Keeps the drawing, and finds the best values of its parameters.',
  },
  {
    vary: record(pair({ label: 'Range', entries: ['from', 'to'], example: [0.1, 0.4] }), {
      label: 'Parameters to vary',
      namesParameters: true,
      help: 'Project parameters that the drawing uses, each with its minimum and maximum.',
    }),
    samples: integer({
      label: 'Sample points',
      help: 'Spread over the ranges, to find where a gap opens. The present values are tried too.',
      min: 0,
      max: 5000,
      automatic: '16 for each parameter',
      advanced: true,
      example: 40,
    }).optional(),
    starts: integer({
      label: 'Local searches',
      help: 'How many of the best sample points are improved.',
      min: 1,
      max: 100,
      advanced: true,
    }).default(3),
    maxIterations: integer({
      label: 'Maximum iterations',
      help: 'In each local search. With 0, the drawing is analysed as it is.',
      min: 0,
      max: 1000,
      advanced: true,
    }).default(80),
  },
)

const topology = group(
  {
    label: 'Topology optimization',
    help: 'Keeps the lattice, and lays out two materials freely in its cell.',
  },
  {
    epsilon: pair({
      label: 'Permittivities ε',
      help: 'Of the two materials.',
      entries: ['low', 'high'],
      min: 0.01,
      max: 1000,
    }).default([1, 11.56]),
    start: choice(
      {
        label: 'Initial design',
        help: 'Random patterns search widely. The drawing is improved near where it is.',
      },
      { random: 'Random patterns', drawing: 'The drawing' },
    ).default('random'),
    seed: integer({
      label: 'Random seed',
      help: 'Another seed gives other random patterns.',
      min: 0,
      max: 2 ** 32 - 1,
    }).default(1),
    symmetry: choice(
      { label: 'Symmetry', help: 'What the design keeps, about the origin. Less symmetry takes longer.' },
      { lattice: "The lattice's", inversion: 'Inversion (C₂)', none: 'None' },
    ).default('lattice'),
    smallestFeature: number({
      label: 'Minimum feature size',
      unit: 'cellLength',
      help: 'The minimum width of a wall, a rod, a hole or a slit.',
      above: 0,
      automatic: 'no limit',
      example: 0.1,
    }).optional(),
    starts: integer({
      label: 'Random patterns',
      help: 'Each is improved roughly, and the best is finished.',
      min: 1,
      max: 500,
      automatic: 'from 4, more for higher bands',
      advanced: true,
      example: 20,
    }).optional(),
    resolution: integer({
      label: 'Resolution',
      help: 'Design points along each lattice vector.',
      min: 24,
      max: 192,
      automatic: 'from 48, more for higher bands',
      advanced: true,
      example: 64,
    }).optional(),
    maxIterations: integer({
      label: 'Maximum iterations',
      help: 'For the best random pattern. With 0, the initial design is analysed as it is.',
      min: 0,
      max: 5000,
      advanced: true,
    }).default(200),
  },
)

const bandRange = { min: 1, max: 30 }

export const gapDesignSchema = group(
  { label: 'Band gap optimization' },
  {
    geometry: cellReference(),
    polarization: choice(
      {
        label: 'Polarization',
        help: 'TE has its magnetic field along the rods or holes, and TM its electric field.',
      },
      {
        TM: { label: 'TM (E along z)', aliases: ['Ez'] },
        TE: { label: 'TE (H along z)', aliases: ['Hz'] },
        both: { label: 'Both: a complete gap', aliases: ['complete', 'TE+TM'] },
      },
    ).default('TM'),
    aboveBand: either(
      {
        label: 'Above band',
        help: 'The number of bands under the gap. For a complete gap it counts those of both polarizations, or gives each its own count.',
      },
      [
        integer({ label: 'Count', ...bandRange }),
        pair({ label: 'TE and TM', entries: ['TE', 'TM'], integer: true, ...bandRange, example: [1, 2] }),
      ],
    ).default(1),
    method: variant(
      'name',
      { label: 'Method', help: 'What may change.', defaultOption: 'topology' },
      { parameters, topology },
    ).prefault({ name: 'topology' }),
    tolerance: number({
      label: 'Tolerance',
      unit: 'frequency',
      help: 'The largest error allowed in the frequencies of the final design.',
      min: 1e-10,
      max: 0.01,
      automatic: '1e-6; corners 2e-4',
      example: 1e-5,
    }).optional(),
  },
)

export type GapDesignInput = z.output<typeof gapDesignSchema> & { varied?: Varied }
export type ParametersMethod = Extract<GapDesignInput['method'], { name: 'parameters' }>
export type TopologyMethod = Extract<GapDesignInput['method'], { name: 'topology' }>
