import type { z } from 'zod'
import { formatNumber } from '../../core/format'
import type { Problem } from '../../core/problem'
import { choice, flag, group, integer, number } from '../../schema/builders'
import { spacingOf, type ElasticInput } from '../shared/elasticity/fields'
import {
  checkHoles,
  holesField,
  penaltyField,
  seedField,
  voidStiffnessField,
} from '../shared/elasticity/methods'

export const phaseFieldMethod = group(
  {
    label: 'Phase field',
    help: 'Material flows towards the strain, behind a diffuse interface of fixed width.',
  },
  {
    model: choice(
      { label: 'Model', help: 'The classical model has surface tension, which eats thin members.' },
      { 'curvature-free': 'Curvature-free', classical: 'Classical' },
    ).default('curvature-free'),
    holes: holesField(2),
    noise: flag({ label: 'Random initial design', help: 'Random values in place of the holes.' }).default(
      false,
    ),
    width: number({
      label: 'Interface width ε',
      unit: 'length',
      above: 0,
      help: 'From 0.6 to 3 cells. A smaller one gives thinner members and less grey.',
      automatic: 'one cell',
    }).optional(),
    endTime: number({ label: 'End time', above: 0, help: 'How long the design evolves.' }).default(180),
    startVolume: number({
      label: 'Initial volume fraction',
      above: 0,
      max: 1,
      help: 'The fraction of the box that the initial holes leave.',
      automatic: 'the volume fraction',
      example: 0.6,
      advanced: true,
    }).optional(),
    seed: seedField,
    drive: choice(
      {
        label: 'Driving force',
        help: 'A normalized driving force does not depend on the size of the loads.',
        advanced: true,
      },
      { normalised: { label: 'Normalized', aliases: ['normalized'] }, raw: 'Raw' },
    ).default('normalised'),
    strength: number({
      label: 'Driving force strength η',
      above: 0,
      help: 'From 0.1 to 0.5 if normalized. If raw, from 1 to 10, and it acts on a hundredth of each force.',
      automatic: '0.3, or 1 if raw',
      example: 0.3,
      advanced: true,
    }).optional(),
    volumePenalty: number({
      label: 'Volume penalty β',
      above: 0,
      help: 'The larger it is, the more exactly the volume fraction is met.',
      advanced: true,
    }).default(10),
    stabiliser: number({
      label: 'Stabilizer λ',
      min: 0,
      help: 'Damps the driving force.',
      advanced: true,
    }).default(0.5),
    timeStep: number({
      label: 'Time step',
      above: 0,
      help: 'It must stay below the limit of stability.',
      automatic: '0.3 (h/ε)², half that in 3D, and at most 0.3',
      example: 0.1,
      advanced: true,
    }).optional(),
    solveEvery: integer({
      label: 'Steps between analyses',
      min: 1,
      help: 'The strain is kept for this many steps.',
      automatic: 'one unit of time',
      example: 1,
      advanced: true,
    }).optional(),
    redistanceEvery: integer({
      label: 'Reinitialization interval',
      min: 0,
      help: 'Restores the profile of the interface from a signed distance; 0 turns it off.',
      automatic: '60 units of time, at most 800 steps; off for the classical model',
      example: 200,
      advanced: true,
    }).optional(),
    regulariser: number({
      label: 'Regularization of the normal δ',
      above: 0,
      max: 1,
      help: 'Keeps the normal well defined where the field is flat, so that symmetry is kept.',
      advanced: true,
    }).default(0.03),
    tolerance: number({
      label: 'Tolerance',
      min: 0,
      help: 'The run ends early when the root mean square change in a step falls below this. A step that is shorter or weaker than usual must change less in proportion.',
      advanced: true,
    }).default(1e-6),
    penalty: penaltyField(3),
    voidStiffness: voidStiffnessField(1e-4),
  },
)

export type PhaseFieldMethod = z.output<typeof phaseFieldMethod> & { name: 'phase-field' }

/** The settings that follow from the grid where they are left out. */
export function phaseFieldTiming(input: ElasticInput, method: PhaseFieldMethod) {
  const spacing = spacingOf(input)
  const width = method.width ?? Math.max(...spacing)
  const ratio = (Math.min(...spacing) / width) ** 2
  const [usual, limit] = spacing.length === 2 ? [0.3, 0.375] : [0.15, 1 / 6]
  const usualStep = Math.min(0.3, usual * ratio)
  const timeStep = method.timeStep ?? usualStep
  const period = method.model === 'classical' ? 0 : Math.min(800, Math.round(60 / timeStep))
  return {
    width,
    timeStep,
    usualStep,
    stableStep: limit * ratio,
    steps: Math.ceil(method.endTime / timeStep - 1e-9),
    solveEvery: method.solveEvery ?? Math.max(1, Math.round(1 / timeStep)),
    redistanceEvery: method.redistanceEvery ?? period,
  }
}

export function checkPhaseField(input: ElasticInput, method: PhaseFieldMethod): Problem[] {
  const problems = checkHoles(input, method.holes)
  const { width, timeStep, stableStep } = phaseFieldTiming(input, method)
  const cell = Math.max(...spacingOf(input))
  if (width < 0.5 * cell) {
    const problem = `Cells of ${formatNumber(cell, 3)} cannot resolve an interface as narrow as ${width}.`
    problems.push({
      field: 'method.width',
      problem,
      remedy: 'Enter at least half a cell, or use smaller cells.',
    })
  }
  if (timeStep > stableStep) {
    const remedy = `Enter at most ${formatNumber(0.99 * stableStep, 2)}, or leave it out.`
    problems.push({ field: 'method.timeStep', problem: 'This time step is unstable.', remedy })
  }
  return problems
}

export function describePhaseField(input: ElasticInput, method: PhaseFieldMethod) {
  const summary =
    `A phase field φ, 1 in the material, grows where the strain energy is high, under a penalty on the volume. ` +
    `Its interface has the width ${formatNumber(phaseFieldTiming(input, method).width, 3)} and ` +
    (method.model === 'classical'
      ? 'surface tension (Allen–Cahn).'
      : 'no surface tension, so thin members survive.')
  const citations = [
    'W. Xie, Q. Xia, Q. Yu and Y. Li, "An effective phase field method for topology optimization without the curvature effects" (2023)',
  ]
  return { summary, citations }
}
