// Burman's ghost penalty, which keeps a sliver of an element as well conditioned as a whole one. On each face of a cut
// element that another shares, and for each component:  γ μ ∫ ( h [∂ₙu][∂ₙv] / 3 + h³ [∂ₙ²u][∂ₙ²v] / 20 ).
import { axisIndices } from '@/model/geometry/grid-cells'
import type { RegularGrid } from '@/solver/mesh/grid'
import { flatIndex } from '@/solver/mesh/indices'
import type { CutElement } from './cut-mesh'
import type { Degree, Space } from './space'

/** γ, by dimension. From 1e-4 to 1e-2 all give the same stress, and the largest halves the iterations in 3D. */
const strengths: Record<number, number> = { 2: 1e-3, 3: 1e-2 }

/** The faces across one axis. Each has a line of nodes through both elements, for each node of the face. */
export interface GhostFaces {
  /** Line after line, for one face after another. */
  nodes: Int32Array
  /** For each node of a line, its weights in the two jumps, times the roots of their factors. */
  jumps: number[][]
  /** ∫ N_a N_b over a face. */
  mass: number[][]
}

const lineMasses = {
  1: [
    [2, 1],
    [1, 2],
  ].map((row) => row.map((entry) => entry / 6)),
  2: [
    [4, 2, -1],
    [2, 16, 2],
    [-1, 2, 4],
  ].map((row) => row.map((entry) => entry / 30)),
}

/** h [∂ₙu] and h² [∂ₙ²u], from the values along a line. */
const lineJumps: Record<Degree, number[][]> = {
  1: [
    [1, -2, 1],
    [0, 0, 0],
  ],
  2: [
    [-1, 4, -6, 4, -1],
    [-4, 8, 0, -8, 4],
  ],
}

/** The pairs of elements that share a face across an axis, where one or both are cut. */
function pairsAcross({ cells }: RegularGrid, elements: CutElement[], axis: number): number[][] {
  const stride = cells.slice(0, axis).reduce((product, count) => product * count, 1)
  const elementAt = new Map(elements.map(({ cell }, element) => [cell, element]))
  return elements.flatMap(({ cell, weights }, element) => {
    const isLast = Math.floor(cell / stride) % cells[axis] === cells[axis] - 1
    const next = isLast ? undefined : elementAt.get(cell + stride)
    return next !== undefined && (weights || elements[next].weights) ? [[element, next]] : []
  })
}

/** `modulus` is μ, times the thickness in 2D. */
export function ghostFaces(space: Space, elements: CutElement[], modulus: number): GhostFaces[] {
  const { grid, degree } = space
  const counts = grid.cells.map(() => degree + 1)
  return grid.spacing.map((length, axis) => {
    const sides = grid.spacing.toSpliced(axis, 1)
    const onFace = Array.from({ length: (degree + 1) ** sides.length }, (_, node) =>
      axisIndices(node, counts.slice(1)),
    )
    const mass = onFace.map((row) =>
      onFace.map((column) =>
        sides.reduce((product, side, i) => product * side * lineMasses[degree][row[i]][column[i]], 1),
      ),
    )
    const [slopes, curvatures] = lineJumps[degree]
    const factor = (strengths[space.grid.dimension] * modulus) / length
    const jumps = slopes.map((slope, step) => [
      slope * Math.sqrt(factor / 3),
      curvatures[step] * Math.sqrt(factor / 20),
    ])
    const pattern = onFace.flatMap((indices) =>
      slopes.map((_, step) => {
        const side = Number(step > degree)
        return { side, node: flatIndex(indices.toSpliced(axis, 0, step - side * degree), counts) }
      }),
    )
    const pairs = pairsAcross(grid, elements, axis)
    const nodes = new Int32Array(pairs.length * pattern.length)
    pairs.forEach((pair, face) =>
      pattern.forEach(({ side, node }, slot) => {
        nodes[face * pattern.length + slot] = space.nodes[pair[side] * space.perElement + node]
      }),
    )
    return { nodes, jumps, mass }
  })
}

/** The penalty's matrix for one face and one component. */
export function faceMatrix({ jumps, mass }: GhostFaces): number[][] {
  return mass.flatMap((row) =>
    jumps.map((own) =>
      row.flatMap((entry) => jumps.map((other) => entry * (own[0] * other[0] + own[1] * other[1]))),
    ),
  )
}
