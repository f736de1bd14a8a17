// What a user must be told of a finished design, whatever its method.
import { formatNumber } from '@/model/core/format'
import { axisIndices } from '@/model/geometry/grid-cells'
import { rangesOf } from '@/model/geometry/place'
import { attachmentAt, attachmentsOf } from '@/model/kinds/shared/elasticity/attachments'
import { nodalForces, shareWithRole, type Body, type Contact } from '@/solver/physics/elasticity/body'
import { usesEnhancedModes } from '@/solver/physics/elasticity/element'
import { cellsAroundNode } from '@/solver/physics/elasticity/places'
import type { Assessments } from './assess'

export interface Scrutiny {
  contacts: Contact[]
  /** The results to compare between the smooth and the sharp design, with their names in a sentence. */
  compared: Record<string, string>
  /** What to do if they differ. */
  advice: string
  /** By how much the volume may exceed the budget. */
  volumeSlack: number
}

/** Grey material is never stiffer than its thresholded design by this factor, unless void then carries the load. */
const brokenRatio = 20

/** Whether the thresholded design leaves a load to the void's slight stiffness, so that its results mean nothing. */
export function hasFallenApart({ smooth, sharp }: Assessments): boolean {
  return sharp !== undefined && sharp.results.compliance > brokenRatio * smooth.results.compliance
}

/** Loads and ports with a node that no material touches. Their work is then that of the void, and means nothing. */
function strandedContacts(body: Body, contacts: Contact[], density: Float64Array): Contact[] {
  const { grid } = body
  const counts = grid.cells.map((count) => count + 1)
  const isStranded = ([node, force]: [number, number[]]) =>
    force.some(Boolean) &&
    cellsAroundNode(axisIndices(node, counts), grid).every((cell) => density[cell] === 0)
  return contacts.filter((contact) => [...nodalForces(body, contact)].some(isStranded))
}

/** A box round a hole holds or loads the cells in it, and lets the design drop the hole's rim. */
function boxedHoleWarnings({ input }: Body): string[] {
  const { size, shapes } = input.geometry
  const boxed = attachmentsOf(input).filter(({ at }) => {
    const ranges = rangesOf(at, size)
    if (at.on !== undefined || ranges.some(([from, to]) => from === to)) return false
    return shapes.some(
      (shape) =>
        shape.role === 'void' &&
        (shape.type === 'circle' || shape.type === 'cylinder') &&
        ranges.filter(([from, to], axis) => Math.abs(shape.center[axis] - (from + to) / 2) < (to - from) / 4)
          .length >= 2,
    )
  })
  if (boxed.length === 0) return []
  const titles = new Intl.ListFormat('en-GB').format(boxed.map(({ title }) => title))
  return [
    `${titles} ${boxed.length > 1 ? 'are each' : 'is'} a box round a hole, which takes whatever material lies in it and keeps no ring. To fix or load the hole itself, or to let it turn as a pin, click the hole, or name it and set the location to { "on": NAME }.`,
  ]
}

function budgetWarnings(body: Body, { smooth }: Assessments, { volumeSlack }: Scrutiny): string[] {
  const { budget, input } = body
  const space = 1 - shareWithRole(body, 'void')
  if (budget >= space - 1e-9) {
    const cause =
      space < 1 && input.volumeOf === 'box' ? `, which is ${formatNumber(space, 3)} of the box` : ''
    const remedy = cause
      ? 'Lower it, or set "Volume fraction of" (volumeOf) to the design space.'
      : 'Lower it.'
    return [
      `The volume fraction of ${input.volume} fills the whole design space${cause}, so there is nothing to optimize. ${remedy}`,
    ]
  }
  if (smooth.results.volume <= budget + volumeSlack) return []
  return [
    `The volume fraction is ${formatNumber(smooth.results.volume, 3)}, which misses its target of ${formatNumber(budget)}.`,
  ]
}

function thresholdWarnings(assessments: Assessments, { compared, advice }: Scrutiny): string[] {
  const { smooth, sharp } = assessments
  if (!sharp) return [`The thresholded design buckles. ${advice}`]
  if (hasFallenApart(assessments))
    return [
      'The thresholded design falls apart: some load is left on void, so the thresholded results mean nothing. Give the loads a pad, and choose a Heaviside projection, smaller cells or more material.',
    ]
  const differences = Object.entries(compared)
    .filter(
      ([key]) => Math.abs(sharp.results[key] - smooth.results[key]) > 0.1 * Math.abs(smooth.results[key]),
    )
    .map(
      ([key, name]) =>
        `the ${name} is ${formatNumber(sharp.results[key], 3)}, not ${formatNumber(smooth.results[key], 3)}`,
    )
  const warnings: string[] = []
  if (differences.length > 0)
    warnings.push(`In the thresholded design ${differences.join(', and ')}: more than 10 % apart. ${advice}`)
  if (sharp.results.pieces > 1)
    warnings.push(
      `The thresholded design falls into ${sharp.results.pieces} pieces. Check which of them carry load.`,
    )
  return warnings
}

export function honestyWarnings(body: Body, assessments: Assessments, scrutiny: Scrutiny): string[] {
  const { input } = body
  const { sharp, drawn } = assessments
  const warnings = boxedHoleWarnings(body)
  if (sharp?.converged === false || drawn?.converged === false)
    warnings.push(
      'The equations of the thresholded or drawn design were not solved to their tolerance. Choose the direct linear solver (factorization), or widen thin members.',
    )
  if (input.compareWith && !drawn)
    warnings.push('Your drawing buckles under this force, so it has no results.')
  if (drawn && drawn.results.pieces > 1)
    warnings.push(`Your drawing falls into ${drawn.results.pieces} pieces on this grid.`)
  for (const [name, design] of [
    ['your drawing', drawn],
    ['the thresholded design', sharp],
  ] as const) {
    for (const { field } of design ? strandedContacts(body, scrutiny.contacts, design.density) : [])
      warnings.push(
        `${attachmentAt(body.input, field)} lies partly on void in ${name}, which spoils those results. Switch on its "Pad" (${field}.pad).`,
      )
  }
  if (input.maxIterations === 0) return warnings
  return [
    ...warnings,
    ...budgetWarnings(body, assessments, scrutiny),
    ...thresholdWarnings(assessments, scrutiny),
  ]
}

export function elementNotes({ input, grid }: Body): string[] {
  if (!usesEnhancedModes(input.material, grid.spacing)) return []
  return [
    'Long or flat cells, or a Poisson’s ratio near 0.5, would lock the plain element, so it has enhanced strain modes.',
  ]
}
