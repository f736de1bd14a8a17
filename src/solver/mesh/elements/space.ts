import type { Doubles, Integers } from '@/solver/numerics/arena-arrays'
import type { Arena } from '../../numerics/heap'
import { gaussLobatto, LagrangeBasis } from '../../numerics/polynomials'
import { mapLength, type QuadMesh } from '../quads/mesh'
import { mapNodes, numberNodes, type Numbering } from '../quads/nodes'

/** The numbers that `metrics` holds for each slot: ∂ξ/∂x, ∂ξ/∂y, ∂η/∂x, ∂η/∂y and the quadrature weight. */
export const metricLength = 5

/**
 * Continuous spectral elements on Gauss–Lobatto–Legendre nodes, which are the quadrature points too, so that
 * mass matrices are diagonal. A slot is a node as one element sees it: an index into `nodes`.
 */
export interface ElementSpace extends Numbering {
  nodes: Integers
  mesh: QuadMesh
  degree: number
  basis: LagrangeBasis
  derivative: Doubles
  metrics: Doubles
  /** What `mapQuad` gives at each slot. */
  maps: Float64Array
}

export function fillMetrics<Metrics extends Float64Array>(
  maps: Float64Array,
  weights: Float64Array,
  metrics: Metrics,
): Metrics {
  const width = weights.length
  for (let slot = 0; slot * mapLength < maps.length; slot++) {
    const from = slot * mapLength
    const to = slot * metricLength
    const jacobian = maps[from + 2] * maps[from + 5] - maps[from + 3] * maps[from + 4]
    metrics[to] = maps[from + 5] / jacobian
    metrics[to + 1] = -maps[from + 4] / jacobian
    metrics[to + 2] = -maps[from + 3] / jacobian
    metrics[to + 3] = maps[from + 2] / jacobian
    metrics[to + 4] = jacobian * weights[slot % width] * weights[Math.floor(slot / width) % width]
  }
  return metrics
}

/** The degree is 2 or more. Along the axes in `joined`, functions are periodic. */
export function elementSpace(
  arena: Arena,
  mesh: QuadMesh,
  degree: number,
  joined = mesh.frame.periodic,
): ElementSpace {
  const numbering = numberNodes(mesh, degree, joined)
  const { nodes, weights } = gaussLobatto(degree)
  const basis = new LagrangeBasis(nodes)
  const maps = mapNodes(mesh, nodes)
  return {
    ...numbering,
    nodes: arena.integers(numbering.nodes),
    mesh,
    degree,
    basis,
    derivative: arena.doubles(basis.derivativeMatrix()),
    metrics: fillMetrics(maps, weights, arena.doubles(metricLength * numbering.nodes.length)),
    maps,
  }
}

/** The diagonal of ∫ c u v, for a coefficient c in each element. */
export function lumpedMass(arena: Arena, space: ElementSpace, coefficients: ArrayLike<number>): Doubles {
  const { nodes, metrics } = space
  const mass = arena.doubles(space.count)
  const slots = (space.degree + 1) ** 2
  for (let slot = 0; slot < nodes.length; slot++) {
    mass[nodes[slot]] += coefficients[Math.floor(slot / slots)] * metrics[metricLength * slot + 4]
  }
  return mass
}

/** x and y of each node, in the first element that has it. */
export function nodePositions({ count, nodes, maps }: ElementSpace): [Float64Array, Float64Array] {
  const [x, y] = [new Float64Array(count), new Float64Array(count)]
  for (let slot = nodes.length - 1; slot >= 0; slot--) {
    x[nodes[slot]] = maps[mapLength * slot]
    y[nodes[slot]] = maps[mapLength * slot + 1]
  }
  return [x, y]
}
