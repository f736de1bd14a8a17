// The symbolic factorization: groups the unknowns into a tree of dense fronts
// (Liu, "The multifrontal method for sparse matrix solution: theory and practice").
import { inverted, weightOf, type Graph } from './graph'

export interface Front {
  /** The vertices that it eliminates, in order. */
  pivots: number[]
  /** The later vertices that they are coupled to. */
  border: number[]
  /** The numbers of real unknowns in those two. */
  pivotCount: number
  borderCount: number
  children: Front[]
}

/** Fronts are stored in strips of four rows. */
export const padded = (count: number): number => (count + 3) & ~3

/** The time that a front takes, in multiplications: arithmetic, traffic to its panel and update, and overhead. */
export function costOf(pivotCount: number, borderCount: number): number {
  const pivots = padded(pivotCount)
  const border = padded(borderCount)
  const arithmetic = pivots ** 3 / 6 + (pivots * pivots * border) / 2 + (pivotCount * border * border) / 2
  return arithmetic + 20 * pivots * (pivots / 2 + border) + 4 * border * border + 1000
}

/** Merges children into a front, zeros and all, where one larger front is quicker than two. */
function absorbChildren(front: Front): void {
  const candidates = front.children.sort((a, b) => b.borderCount - a.borderCount)
  front.children = []
  for (const child of candidates) {
    const apart = costOf(front.pivotCount, front.borderCount) + costOf(child.pivotCount, child.borderCount)
    if (costOf(front.pivotCount + child.pivotCount, front.borderCount) > apart) {
      front.children.push(child)
      continue
    }
    front.pivots = child.pivots.concat(front.pivots)
    front.pivotCount += child.pivotCount
    front.children = front.children.concat(child.children)
  }
}

/** The roots of the tree for eliminating the vertices in this order, with `width` real unknowns in each unknown. */
export function frontTree(graph: Graph, order: Int32Array, width: number): Front[] {
  const { size, starts, neighbours } = graph
  const position = inverted(order)
  const waiting = new Map<number, Front[]>()
  const seenAt = new Int32Array(size).fill(-1)
  const roots: Front[] = []
  for (let step = 0; step < size;) {
    const first = step
    const front: Front = { pivots: [], border: [], pivotCount: 0, borderCount: 0, children: [] }
    const reached: number[] = []
    const reach = (vertex: number) => {
      if (position[vertex] < first || seenAt[vertex] === first) return
      seenAt[vertex] = first
      reached.push(vertex)
    }
    const addsNothing = (vertex: number) => {
      if (seenAt[vertex] !== first || waiting.has(vertex)) return false
      for (let edge = starts[vertex]; edge < starts[vertex + 1]; edge++) {
        if (position[neighbours[edge]] > step && seenAt[neighbours[edge]] !== first) return false
      }
      return true
    }
    const leader = order[first]
    front.children = waiting.get(leader) ?? []
    waiting.delete(leader)
    for (let edge = starts[leader]; edge < starts[leader + 1]; edge++) reach(neighbours[edge])
    for (const child of front.children) child.border.forEach(reach)
    do {
      front.pivots.push(order[step])
      front.pivotCount += width * weightOf(graph, order[step++])
    } while (step < size && addsNothing(order[step]))

    let parent = -1
    for (const vertex of reached) {
      if (position[vertex] < step) continue
      front.border.push(vertex)
      front.borderCount += width * weightOf(graph, vertex)
      if (parent < 0 || position[vertex] < position[parent]) parent = vertex
    }
    absorbChildren(front)
    if (parent < 0) roots.push(front)
    else if (waiting.has(parent)) waiting.get(parent)!.push(front)
    else waiting.set(parent, [front])
  }
  return roots
}

/** The fronts of these trees, each after its descendants. */
export function postorder(roots: Front[]): Front[] {
  const fronts: Front[] = []
  const stack = roots.slice()
  for (let front; (front = stack.pop());) {
    fronts.push(front)
    for (const child of front.children) stack.push(child)
  }
  return fronts.reverse()
}

/** Splits the trees into branches that threads can factor at once, and the trunk that must wait for them. */
export function splitTree(roots: Front[], threads: number): { branches: Front[][]; trunk: Front[] } {
  const work = new Map<Front, number>()
  const workOf = (fronts: Front[]) => fronts.reduce((sum, front) => sum + work.get(front)!, 0)
  for (const front of postorder(roots)) {
    work.set(front, costOf(front.pivotCount, front.borderCount) + workOf(front.children))
  }
  const worthSharing = 5e6
  if (threads < 2 || workOf(roots) < worthSharing) return { branches: [postorder(roots)], trunk: [] }
  let tops = roots.slice()
  const trunk: Front[] = []
  for (;;) {
    tops.sort((a, b) => work.get(b)! - work.get(a)!)
    const shares = Array.from({ length: threads }, () => ({ tops: [] as Front[], work: 0 }))
    for (const top of tops) {
      const lightest = shares.reduce((best, share) => (share.work < best.work ? share : best))
      lightest.tops.push(top)
      lightest.work += work.get(top)!
    }
    const isEven = shares.every((share) => share.work <= (1.08 * workOf(tops)) / threads)
    if (isEven || tops[0].children.length === 0 || trunk.length >= 8 * threads) {
      return { branches: shares.map((share) => postorder(share.tops)), trunk: trunk.reverse() }
    }
    trunk.push(tops[0])
    tops = tops.slice(1).concat(tops[0].children)
  }
}
