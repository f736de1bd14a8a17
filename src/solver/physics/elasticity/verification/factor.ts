import { axisIndices } from '@/model/geometry/grid-cells'
import type { Arena } from '@/solver/numerics/heap'
import { SparseFactor } from '@/solver/numerics/sparse/factor'
import { entryIndex, patternOfElements, type Pattern } from '@/solver/numerics/sparse/pattern'
import { faceMatrix } from './ghost-penalty'
import { packedIndex, packedLength } from './packed'
import type { Stiffness } from './stiffness'

/** The pattern of a matrix that has a full block of components for each entry of the nodes' pattern. */
function withComponents({ size, rowStarts, columns }: Pattern, dimension: number): Pattern {
  const starts = new Int32Array(dimension * size + 1)
  const entries = new Int32Array(dimension ** 2 * columns.length)
  let count = 0
  for (let row = 0; row < dimension * size; row++) {
    const node = Math.floor(row / dimension)
    for (let entry = rowStarts[node]; entry < rowStarts[node + 1]; entry++) {
      const first = dimension * columns[entry]
      for (let column = first; column < first + dimension && column <= row; column++)
        entries[count++] = column
    }
    starts[row + 1] = count
  }
  return { size: dimension * size, rowStarts: starts, columns: entries.subarray(0, count) }
}

/** Assembles and factors a stiffness. */
export function factorOf(arena: Arena, { space, matrices, slots, ghosts }: Stiffness): SparseFactor {
  const { dimension } = space.grid
  const faces = ghosts.flatMap((own) => {
    const matrix = faceMatrix(own)
    const size = matrix.length
    return Array.from({ length: own.nodes.length / size }, (_, face) => ({
      nodes: own.nodes.subarray(face * size, (face + 1) * size),
      matrix,
    }))
  })
  const groups = [
    ...Array.from(slots, (_, element) => space.nodesOf(element)),
    ...faces.map(({ nodes }) => nodes),
  ]
  const ofNodes = patternOfElements(space.latticeIndices.length, groups.length, (group) => groups[group])
  const pattern = withComponents(ofNodes, dimension)
  const positions = space.latticeIndices.map((index) => axisIndices(index, space.latticeCounts))
  const coordinates = space.latticeCounts.map((_, axis) =>
    Int32Array.from(
      { length: pattern.size },
      (_, unknown) => positions[Math.floor(unknown / dimension)][axis],
    ),
  )
  const factor = new SparseFactor(arena, pattern, { coordinates })
  const { values } = factor
  /** How far into each of a node's rows the block of another node begins. */
  const blockAt = (row: number, column: number) =>
    dimension * (entryIndex(ofNodes, row, column) - ofNodes.rowStarts[row])
  const length = packedLength(dimension * space.perElement)
  slots.forEach((slot, element) => {
    // An element's nodes rise with their local numbers.
    const nodes = groups[element]
    for (let a = 0; a < nodes.length; a++) {
      for (let b = 0; b <= a; b++) {
        const block = blockAt(nodes[a], nodes[b])
        for (let i = 0; i < dimension; i++) {
          const start = pattern.rowStarts[dimension * nodes[a] + i] + block
          for (let j = 0; j < (a === b ? i + 1 : dimension); j++)
            values[start + j] += matrices[slot * length + packedIndex(dimension * a + i, dimension * b + j)]
        }
      }
    }
  })
  for (const { nodes, matrix } of faces) {
    for (let a = 0; a < nodes.length; a++) {
      for (let b = 0; b < nodes.length; b++) {
        if (nodes[b] > nodes[a]) continue
        const block = blockAt(nodes[a], nodes[b])
        for (let i = 0; i < dimension; i++)
          values[pattern.rowStarts[dimension * nodes[a] + i] + block + i] += matrix[a][b]
      }
    }
  }
  factor.refactor()
  return factor
}
