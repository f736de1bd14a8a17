import { at, Doubles, get, getInteger, Integers, set } from '../pointers.shared.as'
import {
  borderCount,
  borderStart,
  clear,
  endEntry,
  firstChild,
  firstEntry,
  Front,
  frontAt,
  nextSibling,
  panelOffset,
  panelStrip,
  pivotCount,
  stripsFor,
  subtractProduct,
  triangleStrip,
  updateOffset,
} from './front.shared.as'

/** So many strips of L D are kept in cache while the rows below them stream past. */
const blockStrips = 8

// The scratch of a thread: two tallies, a tile of zeros, the pivots and their inverses, and the strips of L D.
const negativeTally = 0
const raisedTally = 1
const zeroTile = 8
const pivotsStart = 24

export function scratchLength(tallest: i32): i32 {
  return pivotsStart + (2 + 4 * blockStrips) * tallest
}

/** @entries length: values */
export function largestMagnitude(length: i32, values: Doubles): f64 {
  let largest = f64x2.splat(length & 1 ? abs(get(values, length - 1)) : 0)
  for (const end = at(values, length & ~1); values < end; values += 16) {
    largest = f64x2.pmax(largest, f64x2.abs(v128.load(values)))
  }
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1))
}

/** Adds the columns `from … to` of a child's update to the parent's panel, or to the parent's update. */
function addChild(
  child: Doubles,
  rows: i32,
  parentRows: Integers,
  from: i32,
  to: i32,
  target: Doubles,
  shift: i32,
  pivotStrips: i32,
): void {
  for (let row = from; row < rows;) {
    const parentRow = getInteger(parentRows, row) - shift
    const line = at(panelStrip(target, parentRow >> 2, pivotStrips), (parentRow & 3) - 4 * shift)
    let source = at(triangleStrip(child, row >> 2), 4 * from + (row & 3))
    const end = min(to, row + 1)
    const isPair =
      ((row | parentRow) & 1) == 0 &&
      row + 1 < rows &&
      getInteger(parentRows, row + 1) - shift == parentRow + 1
    if (isPair) {
      // The last column also adds to an entry above the diagonal, which nothing reads.
      for (let column = from, pairEnd = min(to, row + 2); column < pairEnd; column++, source += 32) {
        const entry = line + (usize(getInteger(parentRows, column)) << 5)
        v128.store(entry, f64x2.add(v128.load(entry), v128.load(source)))
      }
      row += 2
      continue
    }
    for (let column = from; column < end; column++, source += 32) {
      const entry = line + (usize(getInteger(parentRows, column)) << 5)
      store<f64>(entry, load<f64>(entry) + load<f64>(source))
    }
    row++
  }
}

function addChildren(
  fronts: Integers,
  front: Front,
  parentRows: Integers,
  updates: Doubles,
  target: Doubles,
  toPanel: bool,
): void {
  const pivotStrips = stripsFor(pivotCount(front))
  for (let index = firstChild(front); index >= 0; index = nextSibling(frontAt(fronts, index))) {
    const child = frontAt(fronts, index)
    const rows = borderCount(child)
    const map = parentRows + (usize(borderStart(child)) << 2)
    const update = at(updates, updateOffset(child))
    let split = 0
    while (split < rows && getInteger(map, split) < 4 * pivotStrips) split++
    if (toPanel) addChild(update, rows, map, 0, split, target, 0, pivotStrips)
    else addChild(update, rows, map, split, rows, target, 4 * pivotStrips, i32.MAX_VALUE)
  }
}

/** L D Lᵀ of a diagonal tile, of which `count` rows are real and the rest padding. */
function factorTile(
  tile: Doubles,
  count: i32,
  floor: f64,
  pivots: Doubles,
  inverses: Doubles,
  tallies: Doubles,
): void {
  for (let column = 0; column < 4; column++) {
    let pivot = column < count ? get(tile, 5 * column) : 1
    if (column < count && !(abs(pivot) > floor)) {
      pivot = pivot < 0 ? -floor : floor
      set(tallies, raisedTally, get(tallies, raisedTally) + 1)
    }
    if (pivot < 0) set(tallies, negativeTally, get(tallies, negativeTally) + 1)
    const inverse = 1 / pivot
    set(tile, 5 * column, pivot)
    set(pivots, column, pivot)
    set(inverses, column, inverse)
    for (let later = column + 1; later < 4; later++) {
      const factor = get(tile, 4 * column + later) * inverse
      for (let row = later; row < 4; row++) {
        set(tile, 4 * later + row, get(tile, 4 * later + row) - factor * get(tile, 4 * column + row))
      }
      set(tile, 4 * column + later, factor)
    }
  }
}

function less(sum: v128, column: v128, diagonal: Doubles, entry: i32): v128 {
  return f64x2.sub(sum, f64x2.mul(column, v128.load64_splat(at(diagonal, entry))))
}

/** tile = tile L⁻ᵀ D⁻¹, two rows at a time. */
function divideTile(tile: Doubles, diagonal: Doubles, inverses: Doubles): void {
  for (const end = tile + 32; tile < end; tile += 16) {
    const first = v128.load(tile)
    const second = less(v128.load(tile, 32), first, diagonal, 1)
    const third = less(less(v128.load(tile, 64), first, diagonal, 2), second, diagonal, 6)
    const partial = less(less(v128.load(tile, 96), first, diagonal, 3), second, diagonal, 7)
    const fourth = less(partial, third, diagonal, 11)
    v128.store(tile, f64x2.mul(first, v128.load64_splat(inverses)))
    v128.store(tile, f64x2.mul(second, v128.load64_splat(inverses, 8)), 32)
    v128.store(tile, f64x2.mul(third, v128.load64_splat(inverses, 16)), 64)
    v128.store(tile, f64x2.mul(fourth, v128.load64_splat(inverses, 24)), 96)
  }
}

function scaleStrip(strip: Doubles, depth: i32, pivots: Doubles, scaled: Doubles): void {
  for (let column = 0; column < depth; column++, strip += 32, scaled += 32) {
    const pivot = v128.load64_splat(at(pivots, column))
    v128.store(scaled, f64x2.mul(pivot, v128.load(strip)))
    v128.store(scaled, f64x2.mul(pivot, v128.load(strip, 16)), 16)
  }
}

function factorPanel(front: Front, panel: Doubles, floor: f64, scratch: Doubles): void {
  const pivotStrips = stripsFor(pivotCount(front))
  const strips = pivotStrips + stripsFor(borderCount(front))
  const pivots = at(scratch, pivotsStart)
  const inverses = at(pivots, 4 * pivotStrips)
  const block = at(inverses, 4 * pivotStrips)
  for (let first = 0; first < pivotStrips; first += blockStrips) {
    for (let i = first; i < strips; i++) {
      const strip = panelStrip(panel, i, pivotStrips)
      for (let j = first, end = min(min(first + blockStrips, pivotStrips), i + 1); j < end; j++) {
        const scaled = at(block, 16 * pivotStrips * (j - first))
        const tile = at(strip, 16 * j)
        if (i == j) scaleStrip(strip, 4 * j, pivots, scaled)
        if (j > 0) subtractProduct(4 * j, scaled, strip, tile, tile)
        if (i > j) divideTile(tile, at(triangleStrip(panel, j), 16 * j), at(inverses, 4 * j))
        else
          factorTile(tile, pivotCount(front) - 4 * j, floor, at(pivots, 4 * j), at(inverses, 4 * j), scratch)
      }
    }
  }
}

/** update = −L D Lᵀ over the border rows. */
function formUpdate(front: Front, panel: Doubles, update: Doubles, scratch: Doubles): void {
  const depth = pivotCount(front)
  const pivotStrips = stripsFor(depth)
  const strips = stripsFor(borderCount(front))
  const pivots = at(scratch, pivotsStart)
  const block = at(pivots, 8 * pivotStrips)
  for (let first = 0; first < strips; first += blockStrips) {
    for (let i = first; i < strips; i++) {
      const strip = panelStrip(panel, pivotStrips + i, pivotStrips)
      const target = triangleStrip(update, i)
      if (i < first + blockStrips) scaleStrip(strip, depth, pivots, at(block, 4 * depth * (i - first)))
      for (let j = first, end = min(first + blockStrips, i + 1); j < end; j++) {
        subtractProduct(
          depth,
          at(block, 4 * depth * (j - first)),
          strip,
          at(scratch, zeroTile),
          at(target, 16 * j),
        )
      }
    }
  }
}

/** Factors the fronts `from … to`. The scratch then begins with the counts of negative and of raised pivots. */
export function eliminate(
  from: i32,
  to: i32,
  fronts: Integers,
  parentRows: Integers,
  entries: Integers,
  values: Doubles,
  floor: f64,
  panels: Doubles,
  updates: Doubles,
  scratch: Doubles,
): void {
  clear(scratch, at(scratch, pivotsStart))
  for (let index = from; index < to; index++) {
    const front = frontAt(fronts, index)
    const panel = at(panels, panelOffset(front))
    const update = at(updates, updateOffset(front))
    const pivotStrips = stripsFor(pivotCount(front))
    clear(panel, panelStrip(panel, pivotStrips + stripsFor(borderCount(front)), pivotStrips))
    for (let entry = firstEntry(front), end = endEntry(front); entry < end; entry++) {
      const source = getInteger(entries, 2 * entry)
      set(panel, getInteger(entries, 2 * entry + 1), source < 0 ? -get(values, ~source) : get(values, source))
    }
    addChildren(fronts, front, parentRows, updates, panel, true)
    factorPanel(front, panel, floor, scratch)
    formUpdate(front, panel, update, scratch)
    addChildren(fronts, front, parentRows, updates, update, false)
  }
}
