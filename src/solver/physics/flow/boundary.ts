import { InputError } from '@/model/core/problem'
import { totalFlow, type Opening } from '@/model/kinds/flow/ports'
import type { RegularGrid } from '@/solver/mesh/grid'
import { findPieces } from '@/solver/mesh/pieces'
import { withArena } from '@/solver/numerics/heap'
import { SparseFactor } from '@/solver/numerics/sparse/factor'
import { entryIndex, patternOfElements } from '@/solver/numerics/sparse/pattern'
import type { Staggered } from './staggered'

/** A face on the boundary through which a port flows. */
export interface PortFace {
  port: number
  /** The cell behind it. */
  cell: number
  /** The volume that enters in unit time. */
  inflow: number
  /** Whether the port covers the face's centre. */
  covered: boolean
}

const samplesPerSide = 8

/** The flow through a face, but for a factor. Its centre and its sides are in radii of the port. */
function profileOver(centre: number[], sides: number[]): number {
  if (centre.length === 1) {
    const integral = (end: number) => (Math.abs(end) < 1 ? end - end ** 3 / 3 : (2 / 3) * Math.sign(end))
    return integral(centre[0] + sides[0] / 2) - integral(centre[0] - sides[0] / 2)
  }
  let sum = 0
  for (let i = 0.5; i < samplesPerSide; i++) {
    for (let j = 0.5; j < samplesPerSide; j++) {
      const first = centre[0] + sides[0] * (i / samplesPerSide - 0.5)
      const second = centre[1] + sides[1] * (j / samplesPerSide - 0.5)
      sum += Math.max(0, 1 - first ** 2 - second ** 2)
    }
  }
  return sum
}

function facesOf({ cells, spacing }: RegularGrid, opening: Opening, port: number): PortFace[] {
  const { axis, far, along, center, radius } = opening
  const strides = [1, cells[0], cells[0] * cells[1]]
  const [firstCount, secondCount = 1] = along.map((index) => cells[index])
  const sides = along.map((index) => spacing[index] / radius)
  const faces: PortFace[] = []
  for (let face = 0; face < firstCount * secondCount; face++) {
    const indices = [face % firstCount, Math.floor(face / firstCount)]
    const centre = along.map((index, n) => (indices[n] + 0.5) * sides[n] - center[index] / radius)
    const inflow = profileOver(centre, sides)
    const onSide = far ? (cells[axis] - 1) * strides[axis] : 0
    const cell = along.reduce((sum, index, n) => sum + indices[n] * strides[index], onSide)
    if (inflow > 1e-14) faces.push({ port, cell, inflow, covered: Math.hypot(...centre) < 1 })
  }
  if (faces.some(({ covered }) => covered)) return faces
  throw new InputError({
    field: `ports[${port}]`,
    problem: 'This port is narrower than a cell.',
    remedy: 'Widen it, or use more cells.',
  })
}

export const inflowThrough = (faces: PortFace[]): number => faces.reduce((sum, { inflow }) => sum + inflow, 0)

function scaledTo(inflow: number, faces: PortFace[]): PortFace[] {
  const factor = inflow / inflowThrough(faces)
  return faces.map((face) => ({ ...face, inflow: factor * face.inflow }))
}

/** Every port's faces, scaled so that each port has its exact flow, and outflow equals inflow to rounding. */
export function portFaces(grid: RegularGrid, openings: Opening[]): PortFace[] {
  const balance = totalFlow(openings, 'in') / totalFlow(openings, 'out')
  return openings.flatMap((opening, port) => {
    return scaledTo(opening.inflow * (opening.inflow < 0 ? balance : 1), facesOf(grid, opening, port))
  })
}

/** The same flow through some of a port's faces, with the profile of a long pipe of that section: −∇²w = 1. */
export function pipeProfile(
  { grid, places, strides }: Staggered,
  { along }: Opening,
  faces: PortFace[],
  inflow: number,
): PortFace[] {
  const indexAt = new Map(faces.map(({ cell }, index) => [places[cell], index]))
  const links = faces.flatMap(({ cell }, index) =>
    along.flatMap((axis) => {
      const next = indexAt.get(places[cell] + strides[axis])
      return next === undefined ? [] : { ends: [index, next], weight: 1 / grid.spacing[axis] ** 2 }
    }),
  )
  const pattern = patternOfElements(faces.length, links.length, (link) => links[link].ends)
  const speeds = new Float64Array(faces.length).fill(1)
  withArena((arena) => {
    const factor = new SparseFactor(arena, pattern)
    // A wall is half a cell away, and so weighs twice as much as a neighbour.
    const walled = along.reduce((sum, axis) => sum + 4 / grid.spacing[axis] ** 2, 0)
    faces.forEach((_, index) => (factor.values[entryIndex(pattern, index, index)] = walled))
    for (const { ends, weight } of links) {
      factor.values[entryIndex(pattern, ends[1], ends[0])] = -weight
      for (const end of ends) factor.values[entryIndex(pattern, end, end)] -= weight
    }
    factor.refactor()
    factor.solve(speeds)
  })
  return scaledTo(
    inflow,
    faces.map((face, index) => ({ ...face, inflow: speeds[index] })),
  )
}

/** The flow that is zero but at the ports. */
export function boundaryFlow(layout: Staggered, openings: Opening[], faces: PortFace[]): Float64Array {
  const { grid, length, places, strides } = layout
  const flow = new Float64Array((grid.dimension + 1) * length)
  for (const { port, cell, inflow } of faces) {
    const { axis, far } = openings[port]
    const speed = (inflow * grid.spacing[axis]) / grid.cellVolume
    flow[axis * length + places[cell] + (far ? strides[axis] : 0)] += far ? -speed : speed
  }
  return flow
}

/**
 * The ports whose piece of the open cells does not let out what enters it are `unbalanced`. Those of them with
 * no way to any port of the other direction are `cutOff`.
 */
export function unservedPorts(grid: RegularGrid, faces: PortFace[], open: Uint8Array) {
  const { labels, count } = findPieces(open, grid.shape)
  const [entering, leaving] = [new Float64Array(count), new Float64Array(count)]
  for (const { cell, inflow } of faces) {
    entering[labels[cell]] += Math.max(0, inflow)
    leaving[labels[cell]] += Math.max(0, -inflow)
  }
  const traffic = faces.reduce((sum, { inflow }) => sum + Math.abs(inflow), 0)
  const unbalanced = faces.filter(
    ({ cell }) => Math.abs(entering[labels[cell]] - leaving[labels[cell]]) > 1e-6 * traffic,
  )
  const cutOff = unbalanced.filter(({ cell }) => entering[labels[cell]] === 0 || leaving[labels[cell]] === 0)
  const ports = (some: PortFace[]) => [...new Set(some.map(({ port }) => port))]
  return { cutOff: ports(cutOff), unbalanced: ports(unbalanced) }
}
