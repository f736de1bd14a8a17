import type { z } from 'zod'
import { flag, group, integer, number } from '../../schema/builders'
import { gridField, gridShape } from '../shared/quasiperiodic/grid'
import { projectionField } from '../shared/quasiperiodic/projection'
import { torusFormula, torusHelp } from '../shared/quasiperiodic/torus-formula'
import { windowField } from '../shared/quasiperiodic/window'

const diagnostics = group(
  { label: 'Diagnostics', help: 'Each costs a further solve.' },
  {
    tail: flag({
      label: 'Truncation error at each cut-off',
      help: 'The fraction of each mode that a cut-off would lose, from a solve without one.',
    }).default(false),
    condition: flag({ label: 'Condition number', help: 'The largest eigenvalue over the lowest.' }).default(
      false,
    ),
    coarser: flag({
      label: 'Change from a coarser grid',
      help: 'How far the lowest mode moves. A localized mode converges slowly, so this is worth knowing.',
    }).default(false),
    otherGrid: integer({
      label: 'Grid to compare with',
      help: 'It may also be finer, to measure the error against a reference.',
      min: 2,
      max: 1_000_000,
      automatic: 'four fifths of the grid',
      example: 16,
      advanced: true,
    }).optional(),
  },
)

export const moireSchema = group(
  { label: 'Moiré modes' },
  {
    projection: projectionField.prefault([[2 * Math.cos(Math.PI / 12), 2 * Math.sin(Math.PI / 12)]]),
    potential: torusFormula({
      label: 'Potential V',
      help: `Light gathers where it is low. ${torusHelp}`,
    }).default('1/(1 + waves^2)'),
    grid: gridField('60 for two phases, 20 for four'),
    cutoff: number({
      label: 'Wavenumber cut-off',
      help: 'Plane waves with a larger component are left out, which saves memory: the reduced projection method.',
      above: 0,
      automatic: 'none: the plain projection method',
      example: 10,
    }).optional(),
    modes: integer({ label: 'Modes', help: 'How many of the lowest to find.', min: 1, max: 100 }).default(4),
    diagnostics: diagnostics.prefault({}),
    window: windowField,
    tolerance: number({
      label: 'Tolerance',
      help: 'On the residual ‖HU − EU‖ of each mode. It is scaled by |P|² where that is under 1, and by |P|²/100 where it is over 100.',
      min: 1e-13,
      max: 0.01,
      advanced: true,
    }).default(1e-8),
    maxIterations: integer({
      label: 'Maximum iterations',
      help: 'Localized modes need the most.',
      min: 0,
      advanced: true,
    }).default(2000),
  },
)

export type MoireInput = z.output<typeof moireSchema>

export function moireShape(input: MoireInput): number[] {
  return gridShape(input, [60, 32, 20, 10, 8])
}

export function comparedGrid(input: MoireInput): number {
  const [grid] = moireShape(input)
  return input.diagnostics.otherGrid ?? Math.max(2, Math.min(grid - 2, 2 * Math.round(0.4 * grid)))
}
