// Triangular solves, for one right-hand side (width 1) or for blocks of four side by side (width 4).
// Each front gathers its rows of the solution into `local`, works there, and puts them back.
import { at, Doubles, get, getInteger, Integers, multiplyAdd, set, sumLanes } from '../pointers.shared.as'
import {
  borderCount,
  borderStart,
  clear,
  firstStep,
  Front,
  frontAt,
  panelOffset,
  panelStrip,
  pivotCount,
  stripsFor,
  subtractProduct,
  triangleStrip,
} from './front.shared.as'

function copyRow(from: Doubles, to: Doubles, width: i32): void {
  if (width == 1) return store<f64>(to, load<f64>(from))
  v128.store(to, v128.load(from))
  v128.store(to, v128.load(from, 16), 16)
}

function gather(front: Front, borders: Integers, x: Doubles, width: i32, local: Doubles): void {
  const pivots = width * pivotCount(front)
  const rows = borderCount(front)
  const border = at(local, 4 * width * stripsFor(pivotCount(front)))
  const own = at(x, width * firstStep(front))
  const steps = borders + (usize(borderStart(front)) << 2)
  clear(at(border, -4 * width), border)
  clear(at(border, width * rows), at(border, width * (rows + 4)))
  for (let i = 0; i < pivots; i++) set(local, i, get(own, i))
  for (let row = 0; row < rows; row++)
    copyRow(at(x, width * getInteger(steps, row)), at(border, width * row), width)
}

function scatterBorder(front: Front, borders: Integers, x: Doubles, width: i32, local: Doubles): void {
  const border = at(local, 4 * width * stripsFor(pivotCount(front)))
  const steps = borders + (usize(borderStart(front)) << 2)
  for (let row = 0, rows = borderCount(front); row < rows; row++) {
    copyRow(at(border, width * row), at(x, width * getInteger(steps, row)), width)
  }
}

/** Row `target` of `rows` loses factor · row `source`. */
function subtractRow(rows: Doubles, target: i32, source: i32, factor: f64, width: i32): void {
  for (let side = 0; side < width; side++) {
    const index = width * target + side
    set(rows, index, get(rows, index) - factor * get(rows, width * source + side))
  }
}

/** rows −= strip · known, for one right-hand side. */
function subtractStrip(depth: i32, strip: Doubles, known: Doubles, rows: Doubles): void {
  let low = f64x2.splat(0)
  let high = low
  for (let column = 0; column < depth; column++, strip += 32) {
    const value = v128.load64_splat(at(known, column))
    low = multiplyAdd(low, value, v128.load(strip))
    high = multiplyAdd(high, value, v128.load(strip, 16))
  }
  v128.store(rows, f64x2.sub(v128.load(rows), low))
  v128.store(rows, f64x2.sub(v128.load(rows, 16), high), 16)
}

/** unknown −= stripᵀ · rows, for one right-hand side. */
function subtractTransposed(depth: i32, strip: Doubles, rows: Doubles, unknown: Doubles): void {
  const low = v128.load(rows)
  const high = v128.load(rows, 16)
  for (let column = 0; column < depth; column++, strip += 32) {
    const products = multiplyAdd(f64x2.mul(low, v128.load(strip)), high, v128.load(strip, 16))
    set(unknown, column, get(unknown, column) - sumLanes(products))
  }
}

/** The same for four right-hand sides. */
function subtractTransposedBlock(depth: i32, strip: Doubles, rows: Doubles, unknown: Doubles): void {
  for (let half: usize = 0; half < 32; half += 16) {
    const first = v128.load(rows + half)
    const second = v128.load(rows + half, 32)
    const third = v128.load(rows + half, 64)
    const fourth = v128.load(rows + half, 96)
    for (let offset: usize = 0, end = usize(depth) << 5; offset < end; offset += 32) {
      const column = strip + offset
      const target = unknown + offset + half
      const upper = multiplyAdd(
        f64x2.mul(first, v128.load64_splat(column)),
        second,
        v128.load64_splat(column, 8),
      )
      const lower = multiplyAdd(
        f64x2.mul(third, v128.load64_splat(column, 16)),
        fourth,
        v128.load64_splat(column, 24),
      )
      v128.store(target, f64x2.sub(v128.load(target), f64x2.add(upper, lower)))
    }
  }
}

function isZero(values: Doubles, length: i32): bool {
  for (let i = 0; i < length; i++) if (get(values, i) != 0) return false
  return true
}

function forwardFront(
  front: Front,
  panel: Doubles,
  borders: Integers,
  x: Doubles,
  width: i32,
  local: Doubles,
): void {
  const pivots = pivotCount(front)
  const pivotStrips = stripsFor(pivots)
  const own = at(x, width * firstStep(front))
  // Point loads leave most fronts with nothing to do.
  if (isZero(own, width * pivots)) return
  gather(front, borders, x, width, local)
  for (let i = 0, strips = pivotStrips + stripsFor(borderCount(front)); i < strips; i++) {
    const strip = panelStrip(panel, i, pivotStrips)
    const rows = at(local, 4 * width * i)
    if (width == 1) subtractStrip(min(4 * i, pivots), strip, local, rows)
    else subtractProduct(min(4 * i, pivots), strip, local, rows, rows)
    if (i >= pivotStrips) continue
    for (let column = 0; column < 3; column++) {
      for (let row = column + 1; row < 4; row++) {
        subtractRow(rows, row, column, get(strip, 16 * i + 4 * column + row), width)
      }
    }
  }
  for (let row = 0; row < pivots; row++) {
    const inverse = 1 / get(triangleStrip(panel, row >> 2), 4 * row + (row & 3))
    for (let index = width * row; index < width * (row + 1); index++)
      set(own, index, inverse * get(local, index))
  }
  scatterBorder(front, borders, x, width, local)
}

function backwardFront(
  front: Front,
  panel: Doubles,
  borders: Integers,
  x: Doubles,
  width: i32,
  local: Doubles,
): void {
  const pivots = pivotCount(front)
  const pivotStrips = stripsFor(pivots)
  gather(front, borders, x, width, local)
  for (let i = pivotStrips + stripsFor(borderCount(front)) - 1; i >= 0; i--) {
    const strip = panelStrip(panel, i, pivotStrips)
    const rows = at(local, 4 * width * i)
    for (let row = i < pivotStrips ? 3 : 0; row > 0; row--) {
      for (let column = 0; column < row; column++) {
        subtractRow(rows, column, row, get(strip, 16 * i + 4 * column + row), width)
      }
    }
    if (width == 1) subtractTransposed(min(4 * i, pivots), strip, rows, local)
    else subtractTransposedBlock(min(4 * i, pivots), strip, rows, local)
  }
  const own = at(x, width * firstStep(front))
  for (let i = 0; i < width * pivots; i++) set(own, i, get(local, i))
}

/**
 * x = D⁻¹ L⁻¹ x, or x = L⁻ᵀ x if `backward`, over the fronts `from … to`. x holds `blocks` of size × width.
 * @entries blocks * size * width: x
 */
export function substitute(
  backward: bool,
  from: i32,
  to: i32,
  fronts: Integers,
  borders: Integers,
  panels: Doubles,
  x: Doubles,
  size: i32,
  width: i32,
  blocks: i32,
  local: Doubles,
): void {
  for (let count = 0; count < to - from; count++) {
    const front = frontAt(fronts, backward ? to - 1 - count : from + count)
    const panel = at(panels, panelOffset(front))
    for (let block = 0; block < blocks; block++) {
      if (backward) backwardFront(front, panel, borders, at(x, block * size * width), width, local)
      else forwardFront(front, panel, borders, at(x, block * size * width), width, local)
    }
  }
}
