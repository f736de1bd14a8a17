import { axisIndices } from '@/model/geometry/grid-cells'
import { cellsOf, type ElasticInput } from '@/model/kinds/shared/elasticity/fields'
import { cellRoles, regularGrid, roleCodes, type RegularGrid } from '@/solver/mesh/grid'
import { flatIndex } from '@/solver/mesh/indices'
import { cornerOffsets, nodeCount } from '@/solver/mesh/nodes'
import { heldNodes, holdsByNode, type HeldNode, type Hold } from './held-nodes'
import { keepSolid, type Kept } from './kept-cells'
import { nodeShares, patchesOf } from './places'
import { cornerShares, DrawnSurfaces, sharesInCell } from './surfaces'
import { pointForces, type Contact } from './tractions'

export type { Contact }

/** A node that cannot move along a unit vector that is no axis. Those of one node are square to each other. */
export interface Slide {
  node: number
  normal: number[]
}

/** A drawing on its grid. */
export interface Body {
  input: ElasticInput
  grid: RegularGrid
  /** Collars and pads count as solid. */
  roles: Uint8Array
  kept: Kept
  surfaces: DrawnSurfaces
  /** The share of the box that may be material. */
  budget: number
  held: HeldNode[]
  holds: Map<number, Hold[]>
  /** 1 for each unknown that a support holds: all x components, then all y, then all z. */
  fixed: Uint8Array
  slides: Slide[]
}

export function gridOf(input: ElasticInput): RegularGrid {
  return regularGrid(input.geometry.size, cellsOf(input))
}

export function shareWithRole({ roles }: Pick<Body, 'roles'>, role: keyof typeof roleCodes): number {
  return roles.reduce((count, code) => count + Number(code === roleCodes[role]), 0) / roles.length
}

/** The unknowns and directions that some nodes' supports take away. */
export function restraintsOn({ cells, dimension }: RegularGrid, held: HeldNode[]) {
  const nodes = nodeCount(cells)
  const fixed = new Uint8Array(dimension * nodes)
  const slides: Slide[] = []
  const holds = holdsByNode(held)
  for (const [node, own] of holds) {
    for (const { independent } of own) {
      if (independent.filter(Boolean).length > 1) slides.push({ node, normal: independent })
      else fixed[node + independent.findIndex(Boolean) * nodes] = 1
    }
  }
  return { held, holds, fixed, slides }
}

export function bodyOf(input: ElasticInput): Body {
  const grid = gridOf(input)
  const roles = cellRoles(input.geometry, grid)
  const surfaces = new DrawnSurfaces(input.geometry, grid, roles)
  const kept = keepSolid(input, grid, roles, surfaces)
  const budget = input.volume * (input.volumeOf === 'design-space' ? 1 - shareWithRole({ roles }, 'void') : 1)
  const restraints = restraintsOn(grid, heldNodes({ input, grid, roles, surfaces }))
  return { input, grid, roles, kept, surfaces, budget, ...restraints }
}

export function thicknessOf({ geometry, material }: ElasticInput): number {
  return geometry.size.length === 2 ? material.thickness : 1
}

/** A plain force on ranges is spread over the grid's own cells. All else follows the drawing's exact surface. */
export function followsSurface({ at, pressure, moment }: Contact): boolean {
  return at.on !== undefined || pressure !== undefined || moment !== undefined
}

/** The force on each node that a contact touches. */
export function nodalForces({ input, grid, roles, surfaces }: Body, contact: Contact): Map<number, number[]> {
  const forces = new Map<number, number[]>()
  function add(node: number, share: number, force: number[]): void {
    const sum = forces.get(node) ?? grid.cells.map(() => 0)
    for (let axis = 0; axis < sum.length; axis++) sum[axis] += share * force[axis]
    forces.set(node, sum)
  }
  if (!followsSurface(contact)) {
    for (const [node, share] of nodeShares(patchesOf(contact.at, grid, roles), grid))
      add(node, share, contact.vector)
    return forces
  }
  const points = surfaces.pointsOn(contact.at, contact.pressure !== undefined)
  const offsets = cornerOffsets(grid.cells)
  const counts = grid.cells.map((count) => count + 1)
  pointForces(points, contact, input.geometry, thicknessOf(input)).forEach((force, index) => {
    const first = flatIndex(axisIndices(points[index].cell, grid.cells), counts)
    // The shape functions are extrapolated to a point outside its cell, which keeps force and moment exact.
    cornerShares(sharesInCell(grid, points[index])).forEach((share, corner) => {
      if (Math.abs(share) > 1e-12) add(first + offsets[corner], share, force)
    })
  })
  return forces
}

/** The nodal forces of some contacts together, those on held nodes included. */
export function forcesOf(body: Body, contacts: Contact[]): Float64Array {
  const nodes = nodeCount(body.grid.cells)
  const forces = new Float64Array(body.fixed.length)
  for (const contact of contacts) {
    for (const [node, force] of nodalForces(body, contact))
      force.forEach((part, axis) => (forces[node + axis * nodes] += part))
  }
  return forces
}

/** Takes from a vector its parts along the directions of some slides. */
export function clearSlides(vector: Float64Array, slides: Slide[]): void {
  for (const { node, normal } of slides) {
    const nodes = vector.length / normal.length
    let along = 0
    for (let axis = 0; axis < normal.length; axis++) along += normal[axis] * vector[node + axis * nodes]
    for (let axis = 0; axis < normal.length; axis++) vector[node + axis * nodes] -= along * normal[axis]
  }
}

/** The same forces, less what the supports take directly. */
export function workingForces(body: Body, contacts: Contact[]): Float64Array {
  const forces = forcesOf(body, contacts)
  const noise = 1e-12 * forces.reduce((most, force) => Math.max(most, Math.abs(force)), 0)
  clearSlides(forces, body.slides)
  return forces.map((force, place) => (body.fixed[place] || Math.abs(force) < noise ? 0 : force))
}
