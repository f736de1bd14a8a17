import type { z } from 'zod'
import { surfacePlace } from '../../geometry/place'
import { either, flag, group, list, number, record, text, variant, vector } from '../../schema/builders'
import {
  bearingField,
  bodyFields,
  entryName,
  keptSolidFields,
  runFields,
  supportFields,
  supportList,
  volumeFields,
} from '../shared/elasticity/fields'
import { densityMethod, levelSetMethod } from '../shared/elasticity/methods'
import { phaseFieldMethod } from './phase-field'

const load = group(
  {
    label: 'Load',
    summary: { force: '', pressure: 'pressure', moment: 'moment', at: '' },
    example: { at: { x: 0, y: 0 }, force: [0, -1] },
    oneOf: { force: ['bearing'], pressure: [], moment: [] },
  },
  {
    at: surfacePlace(),
    force: vector({
      label: 'Force',
      unit: 'force',
      help: 'The total over its location, spread evenly. A half model takes half. A load has a force, a pressure or a moment.',
      automatic: 'none',
      example: [0, -1],
    }).optional(),
    bearing: bearingField,
    pressure: number({
      label: 'Pressure',
      unit: 'stress',
      help: 'Normal to the surface. A positive one pushes into the material.',
      automatic: 'none',
      example: 1,
    }).optional(),
    moment: either(
      {
        label: 'Moment',
        unit: 'moment',
        help: 'About the centroid of its location, with no net force: a number in 2D, anticlockwise, and a vector in 3D.',
        automatic: 'none',
        example: 1000,
      },
      [
        number({ label: 'In 2D', unit: 'moment', example: 1000 }),
        vector({ label: 'In 3D', unit: 'moment', minLength: 3, example: [0, 0, 1000] }),
      ],
    ).optional(),
    case: text({
      label: 'Load case',
      help: 'Loads with different names here act separately, and the part is made stiff against each.',
    }).default('main'),
    ...keptSolidFields,
    name: entryName,
  },
)

const keepJoined = flag({
  label: 'Keep joined',
  help: 'Keeps a solid rib, three cells wide, from this support to the nearest load, collar or pad, even if the loads do not need it. It counts in the volume.',
  advanced: true,
}).optional()

export const structureSchema = group(
  { label: 'Structure' },
  {
    ...bodyFields,
    supports: supportList({ ...supportFields, keepJoined }),
    loads: list(load, { label: 'Loads', help: 'The forces to carry.', maxLength: 1000 }).default([]),
    weights: record(number({ label: 'Weight', above: 0, example: 1 }), {
      label: 'Weights of load cases',
      help: 'How much each named case counts in the compliance.',
      automatic: '1 for each',
      advanced: true,
    }).optional(),
    ...volumeFields(0.5),
    method: variant(
      'name',
      { label: 'Method', help: 'All solve the same drawing.', defaultOption: 'density' },
      { density: densityMethod, 'phase-field': phaseFieldMethod, 'level-set': levelSetMethod },
    ).prefault({ name: 'density' }),
    verify: flag({
      label: 'Verify the part',
      help: 'Analyses the smooth part that is exported, with drawn shapes exact, by elements of degree 2 on two grids. Its stress is the one to trust.',
    }).default(false),
    ...runFields,
  },
)

export type StructureInput = z.output<typeof structureSchema>

export type Load = StructureInput['loads'][number]

export function caseNames({ loads }: StructureInput): string[] {
  return [...new Set(loads.map((entry) => entry.case))]
}

export function caseWeights(input: StructureInput): number[] {
  const given = new Map(Object.entries(input.weights ?? {}))
  return caseNames(input).map((name) => given.get(name) ?? 1)
}
