// Keeps supports joined to the part. A second problem clamps the loads' locations and pulls at those supports; its
// compliance, which is endless if one is cut off, is added to the objective with a small weight.
import type { StructureInput } from '@/model/kinds/structure/schema'
import { axisIndices } from '@/solver/mesh/indices'
import { cornerOffsets, firstCorners, nodeCount, nodePosition } from '@/solver/mesh/nodes'
import { roleCodes } from '@/solver/mesh/grid'
import type { Arena } from '@/solver/numerics/heap'
import { nodalForces, restraintsOn, type Body, type Contact } from '../elasticity/body'
import { ElasticGrid } from '../elasticity/elastic-grid'
import type { HeldNode } from '../elasticity/held-nodes'
import { cellsAroundNode } from '../elasticity/places'
import { combination, type Physics } from '../layout/contracts'
import { overrideDrawn } from '../layout/starts'

/** The share of the objective that joining takes in a uniform design. Less leaves the link a grey thread. */
const joiningShare = 0.1

/** Every corner of the cells under the loads, so that even a point load stops all rigid motion. */
function clampedAtLoads(body: Body, loads: Contact[]): HeldNode[] {
  const { grid, roles } = body
  const counts = grid.cells.map((count) => count + 1)
  const firsts = firstCorners(grid.cells)
  const cells = loads
    .flatMap((load) => [...nodalForces(body, load).keys()])
    .flatMap((node) => cellsAroundNode(axisIndices(node, counts), grid))
    .filter((cell) => roles[cell] !== roleCodes.void)
  return [...new Set(cells)].flatMap((cell) =>
    cornerOffsets(grid.cells).map((offset) => {
      const node = firsts[cell] + offset
      return { node, point: nodePosition(grid, node), support: 0, axes: [...counts.keys()], cells: [cell] }
    }),
  )
}

/** For each support to be joined and each axis, a unit force spread over the support's nodes. */
function pulls({ grid, held }: Body, supports: number[]): Float64Array[] {
  const nodes = nodeCount(grid.cells)
  return supports.flatMap((index) => {
    const own = held.filter(({ support }) => support === index)
    return grid.cells.map((_, axis) => {
      const forces = new Float64Array(grid.dimension * nodes)
      for (const { node } of own) forces[node + axis * nodes] += 1 / own.length
      return forces
    })
  })
}

export function joinedSupports({ supports }: StructureInput): number[] {
  return supports.flatMap(({ keepJoined }, index) => (keepJoined ? [index] : []))
}

export function withJoining(
  arena: Arena,
  body: Body,
  physics: Physics,
  supports: number[],
  loads: Contact[],
): Physics {
  const clamped = { ...body, ...restraintsOn(body.grid, clampedAtLoads(body, loads)) }
  const elastic = new ElasticGrid(arena, clamped, pulls(body, supports))
  const works = () => elastic.forces.map((_, index) => elastic.work(index, index))
  const uniform = overrideDrawn(new Float64Array(body.grid.count).fill(body.input.volume), body.roles)
  const usual = { penalty: 3, floor: 1e-9 }
  elastic.solve(uniform, usual)
  const typical = works().reduce((sum, { value }) => sum + value, 0)
  const weight = typical && (joiningShare * physics.analyse(uniform, usual)!.objective.value) / typical
  const guess = new Float64Array(physics.guess.length + elastic.guess.length)
  const guesses = [guess.subarray(0, physics.guess.length), guess.subarray(physics.guess.length)]
  const parts = [physics, elastic]
  return {
    ...physics,
    guess,
    analyse(density, interpolation, stage) {
      parts.forEach((part, index) => part.guess.set(guesses[index]))
      const analysis = physics.analyse(density, interpolation, stage)!
      elastic.solve(density, interpolation)
      parts.forEach((part, index) => guesses[index].set(part.guess))
      const terms = works()
      const value = terms.reduce((sum, term) => sum + weight * term.value, analysis.objective.value)
      const gradient = combination([
        [1, analysis.objective.gradient],
        ...terms.map((term): [number, Float64Array] => [weight, term.gradient]),
      ])
      return {
        ...analysis,
        objective: { value, gradient },
        scale: value,
        converged: analysis.converged && elastic.converged,
      }
    },
  }
}
