import { cellsOf, heldAxes, type ElasticInput } from '@/model/elasticity/fields'
import { formatPoint, rigidMotions } from '@/model/elasticity/free-motions'
import { formatNumber } from '@/model/format'
import type { Place } from '@/model/geometry/place'
import { InputError, type Problem } from '@/model/problem'
import { cellCentre, cellRoles, regularGrid, roleCodes, type RegularGrid } from '@/solver/mesh/grid'
import { nodeCount } from '@/solver/mesh/nodes'
import { findPieces } from '@/solver/mesh/pieces'
import { cellsAroundNode, flatIndex, nodeShares, nodesWithin, patchesOf } from './places'

export interface HeldNode {
  node: number
  point: number[]
  /** Its index among the study's supports. */
  support: number
  /** The axes along which it cannot move. */
  axes: number[]
  /** On a pin or a slide: the unit direction along which it cannot move. */
  normal?: number[]
  /** The cells round it that are not void. */
  cells: number[]
}

/** A drawing on its grid. */
export interface Body {
  input: ElasticInput
  grid: RegularGrid
  roles: Uint8Array
  held: HeldNode[]
  /** 1 for each unknown that a support holds: all x components, then all y, then all z. */
  fixed: Uint8Array
}

/** A force, or a port, on a place. */
export interface Contact {
  /** Its path in the study, and what a message calls it. */
  field: string
  noun: string
  at: Place
  vector: number[]
}

export function gridOf(input: ElasticInput): RegularGrid {
  return regularGrid(input.geometry.size, cellsOf(input))
}

export function bodyOf(input: ElasticInput): Body {
  const grid = gridOf(input)
  const roles = cellRoles(input.geometry, grid)
  const counts = grid.cells.map((count) => count + 1)
  const held = input.supports.flatMap((support, index) =>
    nodesWithin(support.at, grid)
      .map((indices) => ({
        node: flatIndex(indices, counts),
        point: indices.map((index, axis) => index * grid.spacing[axis]),
        support: index,
        axes: heldAxes(support, grid.dimension),
        cells: cellsAroundNode(indices, grid).filter((cell) => roles[cell] !== roleCodes.void),
      }))
      .filter(({ cells }) => cells.length > 0),
  )
  const nodes = nodeCount(grid.cells)
  const fixed = new Uint8Array(grid.dimension * nodes)
  for (const { node, axes } of held) for (const axis of axes) fixed[node + axis * nodes] = 1
  return { input, grid, roles, held, fixed }
}

/** The nodal forces of some contacts together, less what the supports take directly. */
export function forcesOf({ grid, roles, fixed }: Body, contacts: Contact[]): Float64Array {
  const nodes = nodeCount(grid.cells)
  const forces = new Float64Array(fixed.length)
  for (const { at, vector } of contacts) {
    for (const [node, share] of nodeShares(patchesOf(at, grid, roles), grid)) {
      vector.forEach((force, axis) => {
        if (!fixed[node + axis * nodes]) forces[node + axis * nodes] += share * force
      })
    }
  }
  return forces
}

export function shareWithRole({ roles }: Body, role: keyof typeof roleCodes): number {
  return roles.reduce((count, code) => count + Number(code === roleCodes[role]), 0) / roles.length
}

function checkBudget(body: Body): Problem[] {
  const { volume, maxIterations } = body.input
  const solid = shareWithRole(body, 'solid')
  if (shareWithRole(body, 'void') === 1)
    return [
      {
        field: 'geometry.shapes',
        problem: 'The whole domain is void.',
        remedy: 'Make a void shape smaller.',
      },
    ]
  if (maxIterations === 0 || solid < volume) return []
  const problem = `The solid shapes fill ${formatNumber(solid, 3)} of the box, which leaves nothing of the volume budget of ${volume}.`
  const remedy =
    'Raise the budget or shrink the solid shapes. To analyse the drawing as it is, set maxIterations to 0.'
  return [{ field: 'volume', problem, remedy }]
}

function checkSupports({ grid, roles, held, input }: Body): Problem[] {
  if (input.supports.length === 0)
    return [
      { field: 'supports', problem: 'No support holds the part.', remedy: 'Add one: clamp an edge, say.' },
    ]
  const material = roles.map((role) => Number(role !== roleCodes.void))
  const { count, labels } = findPieces(material, grid.shape, { diagonal: true })
  for (let piece = 0; piece < count; piece++) {
    const own = held.filter(({ cells }) => labels[cells[0]] === piece)
    const points = grid.cells.map((_, axis) =>
      own.filter(({ axes }) => axes.includes(axis)).map(({ point }) => point),
    )
    const motions = rigidMotions(grid.size, points).map(({ label }) => label)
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
  const { field, noun, at, vector } = contact
  if (patchesOf(at, body.grid, body.roles).length === 0) {
    const remedy = 'Move it onto material, or draw a solid or design shape under it.'
    return [{ field: `${field}.at`, problem: `This ${noun} lies on void.`, remedy }]
  }
  if (!vector.some(Boolean) || forcesOf(body, [contact]).some(Boolean)) return []
  const problem = `This ${noun} does no work, for a support holds its place in its direction.`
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
