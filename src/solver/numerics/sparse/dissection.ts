// Nested dissection (George, "Nested dissection of a regular finite element mesh"). Every vertex has whole-number
// levels: the ranks of its coordinates, or its distances from far ends of the graph. A cut after level t is
// closed by the vertices up to t that have a neighbour beyond t, and the best cut of all levels is taken.
import { countingUp, weightOf, type Graph } from './graph'

const leafVertices = 4

interface Cut {
  score: number
  levels: Int32Array
  /** The highest level among each vertex's neighbours. */
  reach: Int32Array
  after: number
}

/** Ranks the vertices along an axis. Coordinates that differ only by rounding share a rank. */
function ranksAlong({ size, firstUnknown }: Graph, axis: ArrayLike<number>): Int32Array {
  const values = new Float64Array(size).map((_, vertex) => axis[firstUnknown[vertex]])
  const sorted = values.slice().sort()
  const tolerance = 1e-10 * (sorted[size - 1] - sorted[0])
  const rankOf = new Map<number, number>()
  let rank = 0
  for (let i = 0; i < size; i++) {
    if (i > 0 && sorted[i] === sorted[i - 1]) continue
    if (sorted[i] - sorted[i - 1] > tolerance) rank++
    rankOf.set(sorted[i], rank)
  }
  return new Int32Array(size).map((_, vertex) => rankOf.get(values[vertex]) ?? 0)
}

class Dissection {
  readonly order: Int32Array
  /** For each vertex, where its part begins in `order`; −1 once it is in a separator. */
  private readonly part: Int32Array
  private readonly levels: Int32Array[]
  private readonly reaches: Int32Array[]
  private readonly buffer: Int32Array

  constructor(
    private readonly graph: Graph,
    private readonly coordinates?: readonly ArrayLike<number>[],
  ) {
    const blank = () => new Int32Array(graph.size)
    this.order = countingUp(graph.size)
    this.part = blank()
    this.buffer = blank()
    this.levels = coordinates?.map((axis) => ranksAlong(graph, axis)) ?? [blank(), blank(), blank()]
    this.reaches = this.levels.map(blank)
    // A vertex that touches a large share of the graph, such as a multiplier, would hide every separator.
    const isDense = (vertex: number) =>
      graph.starts[vertex + 1] - graph.starts[vertex] > 200 + 20 * Math.sqrt(graph.size)
    const [, sparse] = this.arrange(0, graph.size, (vertex) => (isDense(vertex) ? 2 : 0))
    const parts = [[0, sparse]]
    for (let next; (next = parts.pop());) parts.push(...this.split(next[0], next[1]))
  }

  /** Sorts a part into two sides, 0 and 1, and their separator, 2. Returns where the last two begin. */
  private arrange(from: number, to: number, sideOf: (vertex: number) => number): [number, number] {
    const { order, buffer, part } = this
    const counts = [0, 0, 0]
    for (let i = from; i < to; i++) counts[sideOf((buffer[i] = order[i]))]++
    const begins = [from, from + counts[0], to - counts[2]]
    const next = begins.slice()
    for (let i = from; i < to; i++) {
      const side = sideOf(buffer[i])
      order[next[side]++] = buffer[i]
      part[buffer[i]] = side === 2 ? -1 : begins[side]
    }
    return [begins[1], begins[2]]
  }

  private split(from: number, to: number): number[][] {
    if (to - from <= leafVertices) return []
    if (!this.coordinates) this.measureDistances(from, to)
    const { score, levels, reach, after } = this.levels
      .map((_, axis) => this.bestCut(from, to, axis))
      .reduce((best, cut) => (cut.score < best.score ? cut : best))
    if (score === Infinity) return []
    const [middle, end] = this.arrange(from, to, (vertex) => {
      if (levels[vertex] > after) return 1
      return reach[vertex] > after ? 2 : 0
    })
    return [
      [from, middle],
      [middle, end],
    ]
  }

  private bestCut(from: number, to: number, axis: number): Cut {
    const { order, part, graph } = this
    const { starts, neighbours } = graph
    const levels = this.levels[axis]
    const reach = this.reaches[axis]
    let lowest = Infinity
    let highest = 0
    for (let i = from; i < to; i++) {
      lowest = Math.min(lowest, levels[order[i]])
      highest = Math.max(highest, levels[order[i]])
    }
    const weightAt: number[] = Array(highest - lowest + 1).fill(0)
    const weightEndingAt = weightAt.slice()
    let total = 0
    for (let i = from; i < to; i++) {
      const vertex = order[i]
      let farthest = levels[vertex]
      for (let edge = starts[vertex]; edge < starts[vertex + 1]; edge++) {
        const other = neighbours[edge]
        if (levels[other] > farthest && part[other] === from) farthest = levels[other]
      }
      reach[vertex] = farthest
      const weight = weightOf(graph, vertex)
      weightAt[levels[vertex] - lowest] += weight
      weightEndingAt[farthest - lowest] += weight
      total += weight
    }
    const best = { score: Infinity, levels, reach, after: 0 }
    for (let level = lowest, below = 0, left = 0; level < highest; level++) {
      below += weightAt[level - lowest]
      left += weightEndingAt[level - lowest]
      const score = (below - left + 0.01) / (left * (total - below))
      if (score >= best.score) continue
      best.score = score
      best.after = level
    }
    return best
  }

  /** Breadth-first levels from three vertices, each the farthest from the one before. */
  private measureDistances(from: number, to: number): void {
    const { order, part, buffer: queue } = this
    const { starts, neighbours } = this.graph
    let root = order[from]
    for (const levels of this.levels) {
      for (let i = from; i < to; i++) levels[order[i]] = -1
      levels[root] = 0
      queue[0] = root
      for (let head = 0, tail = 1, unseen = from; tail < to - from;) {
        if (head === tail) {
          while (levels[order[unseen]] >= 0) unseen++
          levels[order[unseen]] = levels[queue[tail - 1]] + 1
          queue[tail++] = order[unseen]
        }
        const vertex = queue[head++]
        for (let edge = starts[vertex]; edge < starts[vertex + 1]; edge++) {
          const other = neighbours[edge]
          if (part[other] !== from || levels[other] >= 0) continue
          levels[other] = levels[vertex] + 1
          queue[tail++] = other
        }
      }
      root = queue[to - from - 1]
    }
  }
}

/** The graph's vertices in an order that keeps the factor sparse. Each axis has a value for each unknown. */
export function dissect(graph: Graph, coordinates?: readonly ArrayLike<number>[]): Int32Array {
  return new Dissection(graph, coordinates).order
}
