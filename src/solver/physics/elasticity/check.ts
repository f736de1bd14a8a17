// The faults of a body that only its grid shows.
import { formatNumber } from '@/model/core/format'
import { InputError, type Problem } from '@/model/core/problem'
import { formatPoint, rigidMotions } from '@/model/kinds/shared/elasticity/free-motions'
import { cellCentre, roleCodes } from '@/solver/mesh/grid'
import { findPieces } from '@/solver/mesh/pieces'
import { nodalForces, shareWithRole, workingForces, type Body, type Contact } from './body'
import { heldDirections } from './held-nodes'
import { isZeroLoad } from './tractions'

function checkBudget(body: Body): Problem[] {
  const { budget, kept, input } = body
  const solid = shareWithRole(body, 'solid')
  if (shareWithRole(body, 'void') === 1)
    return [
      {
        field: 'geometry.shapes',
        problem: 'The whole domain is void.',
        remedy: 'Make a void shape smaller.',
      },
    ]
  if (input.maxIterations === 0 || solid < budget) return []
  const solids = kept.shapes.length || kept.depths ? 'solid shapes, collars and pads' : 'solid shapes'
  const problem = `The ${solids} fill ${formatNumber(solid, 3)} of the box, which leaves nothing of the volume fraction of ${formatNumber(budget, 3)}.`
  const remedy = `Raise the volume fraction, or shrink the ${solids}. To analyse the drawing as it is, set "Maximum iterations" (maxIterations) to 0.`
  return [{ field: 'volume', problem, remedy }]
}

function offMaterial(field: string, shape: string): Problem {
  return {
    field: `${field}.at`,
    problem: `The surface of "${shape}" borders no material here.`,
    remedy:
      'Choose a hole, edge or face of the part, and see that no later shape covers it. If it is far smaller than a cell, use smaller cells.',
  }
}

function checkSupports({ grid, roles, held, input }: Body): Problem[] {
  if (input.supports.length === 0)
    return [
      { field: 'supports', problem: 'No support holds the part.', remedy: 'Add one: clamp an edge, say.' },
    ]
  const bare = input.supports.findIndex(
    ({ at }, index) => at.on !== undefined && !held.some(({ support }) => support === index),
  )
  if (bare >= 0) return [offMaterial(`supports[${bare}]`, input.supports[bare].at.on!)]
  const material = roles.map((role) => Number(role !== roleCodes.void))
  const { count, labels } = findPieces(material, grid.shape, { diagonal: true })
  for (let piece = 0; piece < count; piece++) {
    const own = held.filter(({ cells }) => labels[cells[0]] === piece)
    const restraints = own.flatMap((node) =>
      heldDirections(node).map((direction) => ({ point: node.point, direction })),
    )
    const motions = rigidMotions(grid.size, restraints).map(({ label }) => label)
    if (motions.length === 0) continue
    const part =
      count > 1 ? `the separate part at ${formatPoint(cellCentre(grid, labels.indexOf(piece)))}` : 'the part'
    const problem = own.length
      ? `The supports leave ${part} free to ${motions.join(' and to ')}.`
      : `No support holds ${part}. A support on void holds nothing.`
    const remedy =
      count > 1 ? 'Support it, join it to the rest, or make it void.' : 'Add a support that stops this.'
    return [{ field: 'supports', problem, remedy }]
  }
  return []
}

function checkContact(body: Body, contact: Contact): Problem[] {
  const { field, noun, at } = contact
  if (nodalForces(body, contact).size === 0) {
    if (at.on !== undefined) return [offMaterial(field, at.on)]
    if (contact.pressure !== undefined) {
      const remedy = 'Put it on a side of the box, or on a hole, edge or face of a shape.'
      return [
        {
          field: `${field}.at`,
          problem: 'A pressure needs a surface, and no material has one here.',
          remedy,
        },
      ]
    }
    const remedy = 'Move it onto material, or draw a solid or design shape under it.'
    return [{ field: `${field}.at`, problem: `This ${noun} lies on void.`, remedy }]
  }
  if (isZeroLoad(contact) || workingForces(body, [contact]).some(Boolean)) return []
  const problem = `This ${noun} does no work, because a support fixes its location in that direction.`
  return [{ field: `${field}.at`, problem, remedy: 'Move it off the support, or free that direction.' }]
}

/** Refuses a body that cannot be solved. */
export function checkBody(body: Body, contacts: Contact[]): void {
  const problems = [
    ...checkBudget(body),
    ...checkSupports(body),
    ...contacts.flatMap((contact) => checkContact(body, contact)),
  ]
  if (problems.length > 0) throw new InputError(problems)
}
