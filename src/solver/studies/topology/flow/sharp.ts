import { totalFlow } from '@/model/kinds/flow/ports'
import {
  boundaryFlow,
  inflowThrough,
  pipeProfile,
  unservedPorts,
  type PortFace,
} from '@/solver/physics/flow/boundary'
import { flowParts, totalOf, type Parts } from '@/solver/physics/flow/energy'
import type { FlowProblem } from '@/solver/physics/flow/problem'
import type { StokesSolver } from '@/solver/physics/flow/stokes'
import { drawnShares, wallDistances } from './drawing'
import type { FlowState } from './scheme'

/** The design cut at φ = ½. */
export interface Walls {
  /** A field that is 1 in solid cells. */
  solid: Float64Array
  /** What is left open of the ports. */
  faces: PortFace[]
  /** The ports that no channel serves. */
  stranded: number[]
}

/** The flow between solid walls. */
export interface Sharp {
  solid: Float64Array
  flow: Float64Array
  results: { loss: number; objective: number; pressureDrop: number; solidVolume: number }
}

/** A wall is taken to be at least this share of a cell from a centre, which bounds its friction. */
const nearestWall = 0.01

/** The drag that closes a face, in units of μ/h². It lets the flow in by a thousandth of a cell. */
const closure = 1e6

/** From the balance of power: Δp Q = dissipation − ∫f·u. */
export function pressureDropOf({ openings }: FlowProblem, { viscous, drag, force }: Parts): number {
  return (2 * (viscous + drag) + force) / totalFlow(openings, 'in')
}

/**
 * For each axis, a field: the friction of the walls that face a cell along that axis. A wall θ cells from the
 * centre has the ghost value (1 − 1/θ) u, which acts as a drag of (1/θ − 1) μ/h².
 */
function wallFriction(problem: FlowProblem, solid: Float64Array): Float64Array[] {
  const { layout, input } = problem
  const distanceToWall = wallDistances(problem)
  return layout.strides.map((stride, axis) => {
    const weight = input.viscosity / layout.grid.spacing[axis] ** 2
    const friction = new Float64Array(layout.length)
    layout.places.forEach((place, cell) => {
      if (solid[place]) return
      for (const side of [-1, 1]) {
        if (!solid[place + side * stride]) continue
        friction[place] += weight * (1 / Math.max(nearestWall, distanceToWall(cell, axis, side)) - 1)
      }
    })
    return friction
  })
}

/** The drag on the faces: it closes those of solid cells, and the others take the mean friction of their cells. */
function wallDrag(
  { layout, input }: FlowProblem,
  solid: Float64Array,
  friction: Float64Array[],
): Float64Array {
  const { strides, places, length, grid } = layout
  const closed = (closure * input.viscosity) / Math.min(...grid.spacing) ** 2
  const drag = new Float64Array(grid.dimension * length)
  strides.forEach((own, axis) => {
    const sideways = friction.filter((_, across) => across !== axis)
    for (const place of places) {
      if (!layout.inside[place - own]) continue
      const mean = sideways.reduce((sum, field) => sum + (field[place] + field[place - own]) / 2, 0)
      drag[axis * length + place] = solid[place] || solid[place - own] ? closed : mean
    }
  })
  return drag
}

/** The loss to those walls on the ports' own faces, each of which stands for half a cell. */
function portFriction(
  { layout, openings }: FlowProblem,
  faces: PortFace[],
  friction: Float64Array[],
): number {
  const { spacing, cellVolume } = layout.grid
  let sum = 0
  for (const { port, cell, inflow } of faces) {
    const speed = (inflow * spacing[openings[port].axis]) / cellVolume
    for (const across of openings[port].along) sum += friction[across][layout.places[cell]] * speed ** 2
  }
  return (cellVolume * sum) / 4
}

/** A port that the solid partly covers keeps its flow, through what is left of it. */
function narrowedPorts({ layout, faces, openings }: FlowProblem, open: Uint8Array): PortFace[][] {
  return openings.map((opening, index) => {
    const own = faces.filter(({ port }) => port === index)
    if (own.every(({ cell, covered }) => open[cell] || !covered)) return own
    const left = own.filter(({ cell, covered }) => open[cell] && covered)
    return left.length > 0 ? pipeProfile(layout, opening, left, inflowThrough(own)) : []
  })
}

export function cutWalls(problem: FlowProblem, phase: Float64Array): Walls {
  const { layout } = problem
  const open = Uint8Array.from(layout.places, (place) => Number(phase[place] <= 0.5))
  const ports = narrowedPorts(problem, open)
  const faces = ports.flat()
  for (const { cell } of faces) open[cell] = 1
  const covered = ports.flatMap((own, port) => (own.length === 0 ? port : []))
  const { cutOff, unbalanced } = unservedPorts(layout.grid, faces, open)
  const alone = [...covered, ...cutOff].sort((a, b) => a - b)
  return {
    solid: layout.toField(open.map((isOpen) => 1 - isOpen)),
    faces,
    stranded: alone.length > 0 ? alone : unbalanced,
  }
}

/** Solves the flow again, with no-slip walls. There is none if the solve does not converge. */
export function* solveBetweenWalls(
  problem: FlowProblem,
  stokes: StokesSolver,
  { solid, faces }: Walls,
  { history }: FlowState,
): Generator<unknown, Sharp | undefined, void> {
  const { layout, openings } = problem
  const { cellVolume } = layout.grid
  const friction = wallFriction(problem, solid)
  const drag = wallDrag(problem, solid, friction)
  const flow = boundaryFlow(layout, openings, faces)
  const { solved } = yield* stokes.solve(drag, flow)
  if (!solved) return undefined
  const { viscous, force } = flowParts(problem, flow)
  const atWalls = (cellVolume / 2) * drag.reduce((sum, value, face) => sum + value * flow[face] ** 2, 0)
  const loss = viscous + atWalls + portFriction(problem, faces, friction)
  const parts = { ...history.at(-1)!, viscous: loss, drag: 0, force }
  const results = {
    loss,
    objective: totalOf(parts),
    pressureDrop: pressureDropOf(problem, parts),
    solidVolume:
      cellVolume * (problem.filling ? drawnShares(problem) : solid).reduce((sum, share) => sum + share),
  }
  return { solid, flow, results }
}

/** The pressure as a field, from its mean over the fluid. In the solid it only continues its neighbours. */
export function fluidPressure({ layout }: FlowProblem, { solid, flow }: Sharp): Float64Array {
  const pressure = layout.component(flow, layout.dimension)
  const fluid = layout.places.filter((place) => !solid[place])
  const mean = fluid.reduce((sum, place) => sum + pressure[place], 0) / fluid.length
  return pressure.map((value) => value - mean)
}

/** A field with NaN in the solid. */
export function inFluid({ solid }: Sharp, field: Float64Array): Float64Array {
  return field.map((value, place) => (solid[place] ? NaN : value))
}
