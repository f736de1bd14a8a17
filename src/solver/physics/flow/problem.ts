import { InputError } from '@/model/core/problem'
import { rangesOf } from '@/model/geometry/place'
import { openingsOf, portNames, type Opening } from '@/model/kinds/flow/ports'
import { flowCells, type FlowInput } from '@/model/kinds/flow/schema'
import { flowSettings, type FlowSettings } from '@/model/kinds/flow/settings'
import {
  cellOwners,
  cellRoles,
  regularGrid,
  roleCodes,
  sampleCells,
  type RegularGrid,
} from '@/solver/mesh/grid'
import { boundaryFlow, portFaces, unservedPorts, type PortFace } from './boundary'
import { Staggered } from './staggered'
import { volumeGoal, type VolumeGoal } from './volume'

/** A study laid on its grid. */
export interface FlowProblem extends VolumeGoal {
  input: FlowSettings
  layout: Staggered
  openings: Opening[]
  faces: PortFace[]
  /** The flow that is zero but at the ports. */
  boundary: Float64Array
  /** The body force on the inner faces, one axis after another. */
  force: Float64Array
  /** Each cell's entry of `roleCodes`. */
  roles: Uint8Array
  /** ε. */
  width: number
}

export const gridOf = (input: FlowInput): RegularGrid => regularGrid(input.geometry.size, flowCells(input))

function forceOf({ bodyForces }: FlowInput, layout: Staggered): Float64Array {
  const { grid, inside, places, strides, length } = layout
  const force = new Float64Array(grid.dimension * length)
  bodyForces.forEach(({ at, radius, density }, index) => {
    const ranges = rangesOf(at, grid.size)
    const region = sampleCells(grid, (point) => {
      const gaps = ranges.map(([from, to], axis) => Math.max(0, from - point[axis], point[axis] - to))
      return Number(Math.hypot(...gaps) <= radius)
    })
    if (!region.includes(1)) {
      throw new InputError({
        field: `bodyForces[${index}].at`,
        problem: 'This region holds the centre of no cell.',
        remedy: 'Move it into the box, enlarge it, or give it a radius.',
      })
    }
    strides.forEach((stride, axis) => {
      places.forEach((place, cell) => {
        const half = (region[cell] * density[axis]) / 2
        if (inside[place - stride]) force[axis * length + place] += half
        if (inside[place + stride]) force[axis * length + place + stride] += half
      })
    })
  })
  return force
}

function checkObstacles(input: FlowInput, grid: RegularGrid, faces: PortFace[], roles: Uint8Array): void {
  if (!roles.includes(roleCodes.solid)) return
  const blocked = faces.find(({ cell, covered }) => covered && roles[cell] === roleCodes.solid)
  if (blocked) {
    throw new InputError({
      field: `geometry.shapes[${cellOwners(input.geometry, grid)[blocked.cell]}]`,
      problem: `This solid obstacle blocks ${portNames([blocked.port])}.`,
      remedy: 'Move the obstacle or the port, or draw a void shape over the opening.',
    })
  }
  const open = roles.map((role) => Number(role !== roleCodes.solid))
  for (const { cell } of faces) open[cell] = 1
  const { cutOff, unbalanced } = unservedPorts(grid, faces, open)
  const stranded = cutOff.length > 0 ? cutOff : unbalanced
  if (stranded.length === 0) return
  throw new InputError({
    field: `ports[${stranded[0]}]`,
    problem: `Solid obstacles block the way between ${portNames(stranded)} and the ports that would balance the flow.`,
    remedy: 'Leave a gap between the obstacles, at least a cell wide.',
  })
}

export function problemOf(study: FlowInput): FlowProblem {
  const input = flowSettings(study)
  const grid = gridOf(input)
  const layout = new Staggered(grid)
  const openings = openingsOf(input)
  const faces = portFaces(grid, openings)
  const roles = cellRoles(input.geometry, grid)
  checkObstacles(input, grid, faces, roles)
  return {
    input,
    layout,
    openings,
    faces,
    roles,
    boundary: boundaryFlow(layout, openings, faces),
    force: forceOf(input, layout),
    ...volumeGoal(input, layout, roles),
    width: input.interfaceWidth,
  }
}
