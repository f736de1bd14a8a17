// A bounding-volume hierarchy of boxes in the plane: built in n log² n, and searched in about log n.
import type { Point } from './schema'

export type Box = readonly [left: number, bottom: number, right: number, top: number]

interface Node {
  box: Box
  children: Node[]
  members: number[]
}

const leafSize = 8

export function boxAround(points: readonly Point[], margin = 0): Box {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity]
  for (const [x, y] of points) {
    left = Math.min(left, x)
    bottom = Math.min(bottom, y)
    right = Math.max(right, x)
    top = Math.max(top, y)
  }
  return [left - margin, bottom - margin, right + margin, top + margin]
}

export const longestSide = (box: Box): number => Math.max(box[2] - box[0], box[3] - box[1])

export function enclosingBox(boxes: readonly Box[]): Box {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity]
  for (const box of boxes) {
    left = Math.min(left, box[0])
    bottom = Math.min(bottom, box[1])
    right = Math.max(right, box[2])
    top = Math.max(top, box[3])
  }
  return [left, bottom, right, top]
}

const meet = (a: Box, b: Box) => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3]

/** Gives a search for the indices of the boxes that meet a given one. */
export function boxSearch(boxes: readonly Box[]): (box: Box) => number[] {
  const centres = boxes.map((box): Point => [box[0] + box[2], box[1] + box[3]])
  function build(members: number[]): Node {
    const box = enclosingBox(members.map((member) => boxes[member]))
    if (members.length <= leafSize) return { box, children: [], members }
    const [left, bottom, right, top] = boxAround(members.map((member) => centres[member]))
    const axis = right - left > top - bottom ? 0 : 1
    members.sort((a, b) => centres[a][axis] - centres[b][axis])
    const half = members.length >> 1
    return { box, children: [build(members.slice(0, half)), build(members.slice(half))], members: [] }
  }
  const root = build([...boxes.keys()])
  return (box) => {
    const found: number[] = []
    const pending = [root]
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (!meet(node.box, box)) continue
      for (const child of node.children) pending.push(child)
      for (const member of node.members) if (meet(boxes[member], box)) found.push(member)
    }
    return found
  }
}
