// A front's rows are its pivots and then its border, each padded to a multiple of four. Its panel holds the pivot
// columns of L, with D on the diagonal, and its update holds the lower triangle of the Schur complement. Both are
// stored in strips of four rows, column after column, which is the order in which the products read them.
import { Doubles, getInteger, Integers, multiplyAdd } from '../pointers.shared.as'

/** The address of a front's record, which `layout.ts` writes. */
export type Front = usize

export function frontAt(fronts: Integers, index: i32): Front {
  return fronts + usize(index) * 48
}
export function pivotCount(front: Front): i32 {
  return getInteger(front, 0)
}
export function borderCount(front: Front): i32 {
  return getInteger(front, 1)
}
export function firstStep(front: Front): i32 {
  return getInteger(front, 2)
}
export function borderStart(front: Front): i32 {
  return getInteger(front, 3)
}
export function panelOffset(front: Front): i32 {
  return getInteger(front, 4)
}
export function updateOffset(front: Front): i32 {
  return getInteger(front, 5)
}
export function firstEntry(front: Front): i32 {
  return getInteger(front, 6)
}
export function endEntry(front: Front): i32 {
  return getInteger(front, 7)
}
export function firstChild(front: Front): i32 {
  return getInteger(front, 8)
}
export function nextSibling(front: Front): i32 {
  return getInteger(front, 9)
}

export function stripsFor(rows: i32): i32 {
  return (rows + 3) >> 2
}

/** A strip of a lower triangle, which ends with its diagonal tile. */
export function triangleStrip(triangle: Doubles, strip: i32): Doubles {
  return triangle + (usize(strip * (strip + 1)) << 6)
}

export function panelStrip(panel: Doubles, strip: i32, pivotStrips: i32): Doubles {
  const triangle = min(strip, pivotStrips)
  return triangleStrip(panel, triangle) + (usize((strip - triangle) * pivotStrips) << 7)
}

function subtractLine(source: Doubles, target: Doubles, low: v128, high: v128): void {
  v128.store(target, f64x2.sub(v128.load(source), low))
  v128.store(target, f64x2.sub(v128.load(source, 16), high), 16)
}

/** target[i][j] = source[i][j] − Σₖ a[k][i] b[k][j] for 4 × 4 tiles, summed in registers. */
export function subtractProduct(depth: i32, a: Doubles, b: Doubles, source: Doubles, target: Doubles): void {
  let low0 = f64x2.splat(0)
  let low1 = low0
  let low2 = low0
  let low3 = low0
  let high0 = low0
  let high1 = low0
  let high2 = low0
  let high3 = low0
  for (const end = a + (usize(depth) << 5); a < end; a += 32, b += 32) {
    const low = v128.load(b)
    const high = v128.load(b, 16)
    let entry = v128.load64_splat(a)
    low0 = multiplyAdd(low0, entry, low)
    high0 = multiplyAdd(high0, entry, high)
    entry = v128.load64_splat(a, 8)
    low1 = multiplyAdd(low1, entry, low)
    high1 = multiplyAdd(high1, entry, high)
    entry = v128.load64_splat(a, 16)
    low2 = multiplyAdd(low2, entry, low)
    high2 = multiplyAdd(high2, entry, high)
    entry = v128.load64_splat(a, 24)
    low3 = multiplyAdd(low3, entry, low)
    high3 = multiplyAdd(high3, entry, high)
  }
  subtractLine(source, target, low0, high0)
  subtractLine(source + 32, target + 32, low1, high1)
  subtractLine(source + 64, target + 64, low2, high2)
  subtractLine(source + 96, target + 96, low3, high3)
}

/** Sets an even number of doubles to zero. */
export function clear(from: Doubles, to: Doubles): void {
  for (; from < to; from += 16) v128.store(from, f64x2.splat(0))
}
