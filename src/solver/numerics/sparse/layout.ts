// Lays a tree of fronts out in flat arrays for the kernels. `front.shared.as.ts` describes the storage.
import type { Integers } from '../arena-arrays'
import type { Arena } from '../heap'
import { frontTree, padded, splitTree, type Front } from './fronts'
import type { Graph } from './graph'
import { accumulate, type Pattern } from './pattern'

export interface Layout {
  /** A record for each front, in the order of `front.shared.as.ts`. */
  fronts: Integers
  /** The real unknown that is eliminated at each step. */
  unknownAt: Int32Array
  /** For the border rows of each front: their steps, and their rows in the parent front. */
  borders: Integers
  parentRows: Integers
  /** Pairs: an index into the values, inverted bitwise if it is to be negated, and its place in its panel. */
  entries: Integers
  panelLength: number
  updateLength: number
  /** The most rows of any front, padding included. */
  tallest: number
  /** Ranges of fronts: independent branches, then the trunk. */
  ranges: [number, number][]
}

const recordLength = 12

function stripOffset(strip: number, pivotStrips: number): number {
  const triangle = Math.min(strip, pivotStrips)
  return 8 * triangle * (triangle + 1) + 16 * (strip - triangle) * pivotStrips
}

/** Places each front's update. A front and its children use alternate stacks, so that they never overlap. */
function placeUpdates(groups: Front[][]): { offsets: Map<Front, number>; length: number } {
  const offsets = new Map<Front, number>()
  let length = 0
  for (const group of groups) {
    const stackOf = new Map<Front, number>()
    for (const front of group.toReversed()) {
      if (!stackOf.has(front)) stackOf.set(front, 0)
      for (const child of front.children) stackOf.set(child, 1 - stackOf.get(front)!)
    }
    const live: { front: Front; end: number }[][] = [[], []]
    const peaks = [0, 0]
    for (const front of group) {
      const stack = stackOf.get(front)!
      const strips = padded(front.borderCount) / 4
      const offset = live[stack].at(-1)?.end ?? 0
      const end = offset + stripOffset(strips, strips)
      offsets.set(front, offset)
      live[stack].push({ front, end })
      peaks[stack] = Math.max(peaks[stack], end)
      const below = live[1 - stack]
      while (below.length > 0 && front.children.includes(below.at(-1)!.front)) below.pop()
    }
    for (const front of group)
      offsets.set(front, offsets.get(front)! + length + stackOf.get(front)! * peaks[0])
    length += peaks[0] + peaks[1]
  }
  return { offsets, length }
}

/** Visits the real entries of the lower triangle. A complex a + ib stands for the block [a −b; b a]. */
function eachEntry(
  { size, rowStarts, columns }: Pattern,
  complex: boolean,
  visit: (row: number, column: number, source: number) => void,
): void {
  for (let row = 0; row < size; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const column = columns[entry]
      if (!complex) {
        visit(row, column, entry)
        continue
      }
      visit(2 * row, 2 * column, 2 * entry)
      visit(2 * row + 1, 2 * column + 1, 2 * entry)
      if (row === column) continue
      visit(2 * row + 1, 2 * column, 2 * entry + 1)
      visit(2 * row, 2 * column + 1, ~(2 * entry + 1))
    }
  }
}

/** The matrix's entries by the step that eliminates them, as pairs of their source and their later step. */
function entriesByStep(arena: Arena, pattern: Pattern, complex: boolean, stepOf: Int32Array) {
  const starts = new Int32Array(stepOf.length + 1)
  eachEntry(pattern, complex, (row, column) => starts[Math.min(stepOf[row], stepOf[column]) + 1]++)
  const next = accumulate(starts).slice()
  const entries = arena.integers(2 * starts[stepOf.length])
  eachEntry(pattern, complex, (row, column, source) => {
    const slot = next[Math.min(stepOf[row], stepOf[column])]++
    entries[2 * slot] = source
    entries[2 * slot + 1] = Math.max(stepOf[row], stepOf[column])
  })
  return { starts, entries }
}

export function layOut(
  arena: Arena,
  pattern: Pattern,
  graph: Graph,
  order: Int32Array,
  { complex, threads }: { complex: boolean; threads: number },
): Layout {
  const width = complex ? 2 : 1
  const { branches, trunk } = splitTree(frontTree(graph, order, width), threads)
  const groups = [...branches, trunk]
  const all = groups.flat()
  const indexOf = new Map(all.map((front, index) => [front, index]))
  function eachUnknown(vertices: number[], visit: (unknown: number) => void): void {
    for (const vertex of vertices) {
      const end = width * graph.firstUnknown[vertex + 1]
      for (let unknown = width * graph.firstUnknown[vertex]; unknown < end; unknown++) visit(unknown)
    }
  }
  const unknownAt = arena.integers(width * pattern.size)
  const stepOf = new Int32Array(unknownAt.length)
  let steps = 0
  for (const front of all)
    eachUnknown(front.pivots, (unknown) => (unknownAt[(stepOf[unknown] = steps++)] = unknown))

  const { starts, entries } = entriesByStep(arena, pattern, complex, stepOf)
  const updates = placeUpdates(groups)
  const borderStarts = accumulate(Int32Array.from([0, ...all.map((front) => front.borderCount)]))
  const borders = arena.integers(borderStarts[all.length])
  const parentRows = arena.integers(borders.length)
  const fronts = arena.integers(recordLength * all.length)
  const rowOfStep = new Int32Array(steps)
  let firstStep = 0
  let panelLength = 0
  let tallest = 0
  all.forEach((front, index) => {
    const { pivotCount, borderCount } = front
    const pivotRows = padded(pivotCount)
    const border = borders.subarray(borderStarts[index], borderStarts[index + 1])
    let filled = 0
    eachUnknown(front.border, (unknown) => (border[filled++] = stepOf[unknown]))
    border.sort()
    for (let row = 0; row < pivotCount; row++) rowOfStep[firstStep + row] = row
    for (let row = 0; row < borderCount; row++) rowOfStep[border[row]] = pivotRows + row
    for (let column = 0; column < pivotCount; column++) {
      for (let slot = starts[firstStep + column]; slot < starts[firstStep + column + 1]; slot++) {
        const row = rowOfStep[entries[2 * slot + 1]]
        entries[2 * slot + 1] = stripOffset(row >> 2, pivotRows / 4) + 4 * column + (row & 3)
      }
    }
    let lastChild = -1
    for (const child of front.children.map((entry) => indexOf.get(entry)!)) {
      for (let i = borderStarts[child]; i < borderStarts[child + 1]; i++)
        parentRows[i] = rowOfStep[borders[i]]
      fronts[recordLength * child + 9] = lastChild
      lastChild = child
    }
    const sizes = [pivotCount, borderCount, firstStep, borderStarts[index]]
    const storage = [panelLength, updates.offsets.get(front)!]
    const entryRange = [starts[firstStep], starts[firstStep + pivotCount]]
    fronts.set([...sizes, ...storage, ...entryRange, lastChild], recordLength * index)
    const rows = pivotRows + padded(borderCount)
    firstStep += pivotCount
    panelLength += stripOffset(rows / 4, pivotRows / 4)
    tallest = Math.max(tallest, rows)
  })
  let end = 0
  const ranges = groups.map((group): [number, number] => [end, (end += group.length)])
  const updateLength = updates.length
  return { fronts, unknownAt, borders, parentRows, entries, panelLength, updateLength, tallest, ranges }
}
