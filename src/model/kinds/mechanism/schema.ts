import type { z } from 'zod'
import { surfacePlace } from '../../geometry/place'
import { choice, group, number, variant, vector } from '../../schema/builders'
import {
  bearingField,
  bodyFields,
  keptSolidFields,
  runFields,
  volumeFields,
} from '../shared/elasticity/fields'
import { densityMethod, levelSetMethod } from '../shared/elasticity/methods'
import { meshlessMethod } from './meshless'

const input = group(
  {
    label: 'Input',
    help: 'Where the mechanism is pushed.',
    automatic: 'not yet placed',
    example: { at: { x: 0, y: 0 }, force: [1, 0] },
  },
  {
    at: surfacePlace(),
    force: vector({
      label: 'Force',
      unit: 'force',
      help: 'The total over its location. A half model takes half.',
      example: [1, 0],
    }),
    bearing: bearingField,
    maxStroke: number({
      label: 'Stroke limit',
      unit: 'length',
      above: 0,
      help: 'The farthest that the input may move.',
      automatic: 'none',
    }).optional(),
    spring: number({
      label: 'Spring',
      unit: 'stiffness',
      min: 0,
      help: "The actuator's own stiffness, which limits its free stroke to force / spring.",
    }).default(0),
    ...keptSolidFields,
  },
)

const output = group(
  {
    label: 'Output',
    help: 'Where the mechanism acts on its workpiece.',
    automatic: 'not yet placed',
    example: { at: { x: 1, y: 0 }, direction: [-1, 0], spring: 0.01 },
  },
  {
    at: surfacePlace(),
    direction: vector({ label: 'Direction', help: 'The way in which it should move.', example: [-1, 0] }),
    spring: number({
      label: 'Spring',
      unit: 'stiffness',
      above: 0,
      help: "The workpiece's stiffness; a half model takes half. From 0.001 to 0.05 of E × thickness works best.",
    }),
    ...keptSolidFields,
  },
)

export const mechanismSchema = group(
  { label: 'Mechanism' },
  {
    ...bodyFields,
    input: input.optional(),
    output: output.optional(),
    objective: choice(
      {
        label: 'Objective',
        help: 'What to optimize.',
        automatic: 'efficiency for the level set, otherwise output stroke',
      },
      {
        efficiency: 'Efficiency',
        'output-stroke': 'Output stroke',
        'geometric-advantage': 'Geometric advantage',
        'mechanical-advantage': 'Mechanical advantage',
        compliance: 'Minimum compliance at the input',
      },
    ).optional(),
    ...volumeFields(0.25),
    hingeWidth: number({
      label: 'Minimum hinge width',
      unit: 'length',
      above: 0,
      help: 'Robust formulation: the design must also work when eroded by half of this at every edge, so that no hinge is a point. Use two cells or more.',
      automatic: 'none',
    }).optional(),
    method: variant(
      'name',
      { label: 'Method', help: 'All solve the same drawing.', defaultOption: 'level-set' },
      { 'level-set': levelSetMethod, meshless: meshlessMethod, density: densityMethod },
    ).prefault({ name: 'level-set' }),
    ...runFields,
  },
)

export type MechanismInput = z.output<typeof mechanismSchema>
export type Objective = NonNullable<MechanismInput['objective']>

export function objectiveOf({ objective, method }: MechanismInput): Objective {
  return objective ?? (method.name === 'level-set' ? 'efficiency' : 'output-stroke')
}
