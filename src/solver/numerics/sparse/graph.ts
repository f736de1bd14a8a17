import { accumulate, type Pattern } from './pattern'

/** A matrix's graph. Vertex v stands for the unknowns `firstUnknown[v] … firstUnknown[v + 1])`. */
export interface Graph {
  size: number
  starts: Int32Array
  /** Ascending, and with the vertex itself. */
  neighbours: Int32Array
  firstUnknown: Int32Array
}

export function graphOf({ size, rowStarts, columns }: Pattern): Graph {
  const starts = new Int32Array(size + 1)
  for (let row = 0; row < size; row++) {
    starts[row + 1] += rowStarts[row + 1] - rowStarts[row]
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1] - 1; entry++) starts[columns[entry] + 1]++
  }
  const next = accumulate(starts).slice()
  const neighbours = new Int32Array(starts[size])
  for (let row = 0; row < size; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const column = columns[entry]
      neighbours[next[row]++] = column
      if (column !== row) neighbours[next[column]++] = row
    }
  }
  return { size, starts, neighbours, firstUnknown: countingUp(size + 1) }
}

export function countingUp(length: number): Int32Array {
  const numbers = new Int32Array(length)
  for (let i = 0; i < length; i++) numbers[i] = i
  return numbers
}

/** Joins consecutive unknowns with the same neighbours, such as the displacements of a node, into one vertex. */
export function compressed({ size, starts, neighbours }: Graph): Graph {
  function isLikePrevious(vertex: number): boolean {
    const degree = starts[vertex + 1] - starts[vertex]
    if (degree !== starts[vertex] - starts[vertex - 1]) return false
    for (let edge = starts[vertex]; edge < starts[vertex + 1]; edge++) {
      if (neighbours[edge] !== neighbours[edge - degree]) return false
    }
    return true
  }
  const leaders: number[] = []
  const vertexOfLeader = new Int32Array(size).fill(-1)
  for (let vertex = 0; vertex < size; vertex++) {
    if (vertex === 0 || !isLikePrevious(vertex)) vertexOfLeader[vertex] = leaders.push(vertex) - 1
  }
  const newStarts = new Int32Array(leaders.length + 1)
  const newNeighbours = new Int32Array(neighbours.length)
  let edges = 0
  leaders.forEach((leader, vertex) => {
    for (let edge = starts[leader]; edge < starts[leader + 1]; edge++) {
      const other = vertexOfLeader[neighbours[edge]]
      if (other >= 0) newNeighbours[edges++] = other
    }
    newStarts[vertex + 1] = edges
  })
  leaders.push(size)
  return {
    size: leaders.length - 1,
    starts: newStarts,
    neighbours: newNeighbours.subarray(0, edges),
    firstUnknown: Int32Array.from(leaders),
  }
}

export function weightOf({ firstUnknown }: Graph, vertex: number): number {
  return firstUnknown[vertex + 1] - firstUnknown[vertex]
}

/** The position of each item in `order`. */
export function inverted(order: Int32Array): Int32Array {
  const positions = new Int32Array(order.length)
  for (let position = 0; position < order.length; position++) positions[order[position]] = position
  return positions
}
