// Loose lines and arcs as a plane graph.
import { angleBetween, distance, minus } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { arcBetween, extend, sideBox, startPath, type Path } from './path'

export interface Edge {
  from: number
  to: number
  bulge: number
}

const reversed = ({ from, to, bulge }: Edge): Edge => ({ from: to, to: from, bulge: -bulge })

/** For each vertex, the edges at it, each turned to leave it, with its index. */
export function edgesLeaving(edges: Edge[]): Map<number, (Edge & { index: number })[]> {
  const leaving = new Map<number, (Edge & { index: number })[]>()
  edges.forEach((edge, index) => {
    for (const { from, to, bulge } of [edge, reversed(edge)]) {
      if (!leaving.has(from)) leaving.set(from, [])
      leaving.get(from)!.push({ from, to, bulge, index })
    }
  })
  return leaving
}

/** The biconnected components, by Hopcroft and Tarjan. An edge that lies on no loop is one by itself. */
export function blocksOf(edges: Edge[]): Edge[][] {
  const leaving = edgesLeaving(edges)
  const depths = new Map<number, number>()
  const blocks: Edge[][] = []
  const open: Edge[] = []
  for (const root of leaving.keys()) {
    if (depths.has(root)) continue
    depths.set(root, 0)
    const trail = [{ vertex: root, via: -1, next: 0, low: 0, firstOpen: 0 }]
    while (trail.length) {
      const step = trail.at(-1)!
      const edge = leaving.get(step.vertex)![step.next++]
      if (!edge) {
        trail.pop()
        if (trail.length === 0) break
        if (step.low >= trail.length - 1) blocks.push(open.splice(step.firstOpen))
        else trail.at(-1)!.low = Math.min(trail.at(-1)!.low, step.low)
      } else if (!depths.has(edge.to)) {
        depths.set(edge.to, trail.length)
        trail.push({ vertex: edge.to, via: edge.index, next: 0, low: trail.length, firstOpen: open.length })
        open.push(edges[edge.index])
      } else if (edge.index !== step.via && depths.get(edge.to)! < trail.length - 1) {
        step.low = Math.min(step.low, depths.get(edge.to)!)
        open.push(edges[edge.index])
      }
    }
  }
  return blocks
}

/**
 * The outer border of a block, anticlockwise, and the edges within it. The walk starts on the edge that reaches
 * farthest left, and takes the rightmost way at each vertex.
 */
export function outerBorder(block: Edge[], points: Point[]): { path: Path; inner: Edge[] } {
  const leaving = edgesLeaving(block)
  const boxes = block.map(({ from, to, bulge }) => sideBox(points[from], points[to], bulge))
  const leftmost = boxes.reduce((best, box, index) => (box[0] < boxes[best][0] ? index : best), 0)
  const shortest = block.reduce(
    (length, { from, to }) => Math.min(length, distance(points[from], points[to])),
    Infinity,
  )

  /** Towards a point a little way along, which tells an arc from its tangent. */
  function heading({ from, to, bulge }: Edge): Point {
    const [x, y] = minus(points[to], points[from])
    const turn = -2 * Math.atan(bulge) * (1 - (0.01 * shortest) / Math.hypot(x, y))
    return [x * Math.cos(turn) - y * Math.sin(turn), x * Math.sin(turn) + y * Math.cos(turn)]
  }
  function rightmost(vertex: number, back: Point, arrivedBy = -1) {
    const swing = (edge: Edge) => (angleBetween(back, heading(edge)) + 2 * Math.PI) % (2 * Math.PI)
    const ways = leaving.get(vertex)!.filter(({ index }) => index !== arrivedBy)
    return ways.reduce((best, edge) => (swing(edge) < swing(best) ? edge : best))
  }
  const { from, to, bulge } = block[leftmost]
  const leftEnd = points[from][0] <= points[to][0] ? from : to
  const bulgesOut = arcBetween(points[from], points[to], bulge) && boxes[leftmost][0] < points[leftEnd][0]
  let edge = bulgesOut
    ? { ...(bulge > 0 ? block[leftmost] : reversed(block[leftmost])), index: leftmost }
    : rightmost(leftEnd, [-1, 0])
  const path = startPath(points[edge.from])
  const walked = new Set<number>()
  while (!walked.has(edge.index)) {
    walked.add(edge.index)
    extend(path, points[edge.to], edge.bulge)
    edge = rightmost(edge.to, heading(reversed(edge)), edge.index)
  }
  return { path, inner: block.filter((_, index) => !walked.has(index)) }
}
