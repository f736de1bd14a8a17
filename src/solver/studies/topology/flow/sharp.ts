import { totalFlow } from '@/model/kinds/flow/ports'
import { boundaryFlow, inflowThrough, pipeProfile, strandedPort, type PortFace } from './boundary'
import { flowParts, totalOf, type Parts } from './energy'
import type { FlowProblem } from './problem'
import type { FlowState } from './scheme'
import type { StokesSolver } from './stokes'

export type Sharp = { loss: number; objective: number; pressureDrop: number; solidVolume: number }

/** The drag that closes a face, in units of μ/h². It lets the flow in by a thousandth of a cell. */
const closure = 1e6

/** From the balance of power: Δp Q = dissipation − ∫f·u. */
export function pressureDropOf({ openings }: FlowProblem, { viscous, drag, force }: Parts): number {
  return (2 * (viscous + drag) + force) / totalFlow(openings, 'in')
}

/** The drag of walls round the solid cells. Beside a wall, it stands for the ghost value −u. */
function wallDrag({ layout, input }: FlowProblem, solid: Float64Array): Float64Array {
  const { strides, places, length, grid } = layout
  const weights = grid.spacing.map((spacing) => input.viscosity / spacing ** 2)
  const closed = closure * Math.max(...weights)
  const drag = new Float64Array(grid.dimension * length)
  strides.forEach((own, axis) => {
    const solidShare = (face: number) => (solid[face] + (solid[face - own] ?? 0)) / 2
    for (const place of places) {
      if (!layout.inside[place - own]) continue
      const friction = strides.reduce((sum, stride, across) => {
        if (across === axis) return sum
        return sum + weights[across] * (solidShare(place - stride) + solidShare(place + stride))
      }, 0)
      drag[axis * length + place] = solidShare(place) > 0 ? closed : friction
    }
  })
  return drag
}

/** The loss to those walls on the ports' own faces, each of which stands for half a cell. */
function portFriction(
  { layout, input, openings }: FlowProblem,
  faces: PortFace[],
  solid: Float64Array,
): number {
  const { spacing, cellVolume } = layout.grid
  let sum = 0
  for (const { port, cell, inflow } of faces) {
    const speed = (inflow * spacing[openings[port].axis]) / cellVolume
    for (const across of openings[port].along) {
      const [place, stride] = [layout.places[cell], layout.strides[across]]
      sum += (solid[place - stride] + solid[place + stride]) * (speed / spacing[across]) ** 2
    }
  }
  return (input.viscosity * cellVolume * sum) / 4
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

/** Solves the flow again, with no-slip walls round the cells where φ > ½. If that fails, it gives the reason. */
export function* sharpOf(
  problem: FlowProblem,
  stokes: StokesSolver,
  state: FlowState,
): Generator<unknown, Sharp | string, void> {
  const { layout, openings } = problem
  const { grid } = layout
  const open = Uint8Array.from(layout.places, (place) => Number(state.phase[place] <= 0.5))
  const ports = narrowedPorts(problem, open)
  const faces = ports.flat()
  for (const { cell } of faces) open[cell] = 1
  const closed = ports.findIndex((own) => own.length === 0)
  const stranded = closed >= 0 ? closed : strandedPort(grid, faces, open)
  if (stranded !== undefined)
    return `With solid walls no channel serves ports[${stranded}]: its flow only leaks through the solid. Raise the drag, or lower the solid volume.`
  const solid = layout.toField(open.map((isOpen) => 1 - isOpen))
  const drag = wallDrag(problem, solid)
  const flow = boundaryFlow(layout, openings, faces)
  const { solved } = yield* stokes.solve(drag, flow)
  if (!solved) return 'The flow between solid walls did not converge, so its loss is not given.'
  const { viscous, force } = flowParts(problem, flow)
  const friction = (grid.cellVolume / 2) * drag.reduce((sum, value, face) => sum + value * flow[face] ** 2, 0)
  const loss = viscous + friction + portFriction(problem, faces, solid)
  const parts = { ...state.history.at(-1)!, viscous: loss, drag: 0, force }
  return {
    loss,
    objective: totalOf(parts),
    pressureDrop: pressureDropOf(problem, parts),
    solidVolume: grid.cellVolume * solid.reduce((sum, isSolid) => sum + isSolid, 0),
  }
}
