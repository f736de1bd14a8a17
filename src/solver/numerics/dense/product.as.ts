import { at, Doubles, get, multiplyAdd, set } from '../pointers.shared.as'

// Blocks of A and B are packed into strips four wide, sized to stay in cache.
const blockDepth = 256
const blockRows = 64
const blockColumns = 512
const narrowColumns = 32

/** The number of doubles that `addProduct` needs as scratch. */
export function scratchLength(): i32 {
  return blockDepth * (blockRows + blockColumns) + 16
}

/** Whole strips of lines that lie side by side. Memory is read in order, which the processor foresees. */
function packAdjacent(source: Doubles, step: usize, strips: i32, depth: i32, packed: Doubles): void {
  const strip = usize(depth) << 5
  for (let k = 0; k < depth; k++, source += step, packed += 32) {
    for (let from = source, to = packed, end = at(source, 4 * strips); from < end; from += 32, to += strip) {
      v128.store(to, v128.load(from))
      v128.store(to, v128.load(from, 16), 16)
    }
  }
}

/** One strip of four contiguous lines, to an even depth. */
function packContiguous(from: Doubles, line: usize, depth: i32, packed: Doubles): void {
  for (const end = at(packed, 4 * depth); packed < end; packed += 64, from += 16) {
    const first = v128.load(from)
    const second = v128.load(from + line)
    const third = v128.load(from + 2 * line)
    const fourth = v128.load(from + 3 * line)
    v128.store(packed, v128.shuffle<f64>(first, second, 0, 2))
    v128.store(packed, v128.shuffle<f64>(third, fourth, 0, 2), 16)
    v128.store(packed, v128.shuffle<f64>(first, second, 1, 3), 32)
    v128.store(packed, v128.shuffle<f64>(third, fourth, 1, 3), 48)
  }
}

/** Packs `count` lines of `depth` entries into strips of four lines, padded with zeros. */
function pack(source: Doubles, lineStep: i32, depthStep: i32, count: i32, depth: i32, packed: Doubles): void {
  const line = usize(lineStep) << 3
  const step = usize(depthStep) << 3
  const whole = lineStep == 1 ? count & ~3 : 0
  if (whole > 0) packAdjacent(source, step, whole >> 2, depth, packed)
  packed = at(packed, whole * depth)
  for (let first = whole; first < count; first += 4, packed = at(packed, 4 * depth)) {
    const width = count - first
    const start = at(source, first * lineStep)
    let k = 0
    if (width > 3 && depthStep == 1) packContiguous(start, line, (k = depth & ~1), packed)
    for (let from = at(start, k * depthStep); k < depth; k++, from += step) {
      const to = at(packed, 4 * k)
      store<f64>(to, load<f64>(from))
      store<f64>(to, width > 1 ? load<f64>(from + line) : 0, 8)
      store<f64>(to, width > 2 ? load<f64>(from + 2 * line) : 0, 16)
      store<f64>(to, width > 3 ? load<f64>(from + 3 * line) : 0, 24)
    }
  }
}

function addToRow(row: Doubles, factor: v128, left: v128, right: v128): void {
  v128.store(row, multiplyAdd(v128.load(row), factor, left))
  v128.store(row, multiplyAdd(v128.load(row, 16), factor, right), 16)
}

/** Adds factor · (a strip of A) (a strip of B) to a 4 × 4 tile, which is summed in registers. */
function addTile(depth: i32, factor: f64, a: Doubles, b: Doubles, c: Doubles, stride: i32): void {
  let left0 = f64x2.splat(0)
  let left1 = left0
  let left2 = left0
  let left3 = left0
  let right0 = left0
  let right1 = left0
  let right2 = left0
  let right3 = left0
  for (const end = at(a, 4 * depth); a < end; a += 32, b += 32) {
    const left = v128.load(b)
    const right = v128.load(b, 16)
    let entry = v128.load64_splat(a)
    left0 = multiplyAdd(left0, entry, left)
    right0 = multiplyAdd(right0, entry, right)
    entry = v128.load64_splat(a, 8)
    left1 = multiplyAdd(left1, entry, left)
    right1 = multiplyAdd(right1, entry, right)
    entry = v128.load64_splat(a, 16)
    left2 = multiplyAdd(left2, entry, left)
    right2 = multiplyAdd(right2, entry, right)
    entry = v128.load64_splat(a, 24)
    left3 = multiplyAdd(left3, entry, left)
    right3 = multiplyAdd(right3, entry, right)
  }
  const factors = f64x2.splat(factor)
  addToRow(c, factors, left0, right0)
  addToRow(at(c, stride), factors, left1, right1)
  addToRow(at(c, 2 * stride), factors, left2, right2)
  addToRow(at(c, 3 * stride), factors, left3, right3)
}

function addBlock(
  rows: i32,
  columns: i32,
  depth: i32,
  factor: f64,
  a: Doubles,
  b: Doubles,
  c: Doubles,
  stride: i32,
  tile: Doubles,
): void {
  for (let j = 0; j < columns; j += 4) {
    for (let i = 0; i < rows; i += 4) {
      const target = at(c, i * stride + j)
      if (i + 4 <= rows && j + 4 <= columns) {
        addTile(depth, factor, at(a, i * depth), at(b, j * depth), target, stride)
        continue
      }
      // A tile that overhangs the edge is summed aside, and only its inner part is added.
      for (let entry = 0; entry < 16; entry += 2) v128.store(at(tile, entry), f64x2.splat(0))
      addTile(depth, factor, at(a, i * depth), at(b, j * depth), tile, 4)
      for (let row = 0; row < min(4, rows - i); row++) {
        for (let column = 0; column < min(4, columns - j); column++) {
          set(target, row * stride + column, get(target, row * stride + column) + get(tile, 4 * row + column))
        }
      }
    }
  }
}

/**
 * C += factor · A B, where A is rows × depth and B is depth × columns. Entry (i, j) of A lies at
 * i · aRowStep + j · aColumnStep, so swapping the steps transposes it; B likewise. C is row-major.
 * @entries rows * depth: a
 * @entries depth * columns: b
 * @entries rows * columns: c
 */
export function addProduct(
  rows: i32,
  columns: i32,
  depth: i32,
  factor: f64,
  a: Doubles,
  aRowStep: i32,
  aColumnStep: i32,
  b: Doubles,
  bRowStep: i32,
  bColumnStep: i32,
  c: Doubles,
  cRowStep: i32,
  scratch: Doubles,
): void {
  const packedA = at(scratch, 16)
  const packedB = at(packedA, blockDepth * blockRows)
  // A low A is packed only once, so B may then come in narrow panels, which stay in the nearest cache.
  const isLow = rows <= blockRows
  const panel = isLow ? narrowColumns : blockColumns
  for (let k = 0; k < depth; k += blockDepth) {
    const length = min(blockDepth, depth - k)
    for (let j = 0; j < columns; j += panel) {
      const width = min(panel, columns - j)
      pack(at(b, k * bRowStep + j * bColumnStep), bColumnStep, bRowStep, width, length, packedB)
      for (let i = 0; i < rows; i += blockRows) {
        const height = min(blockRows, rows - i)
        if (j == 0 || !isLow)
          pack(at(a, i * aRowStep + k * aColumnStep), aRowStep, aColumnStep, height, length, packedA)
        addBlock(height, width, length, factor, packedA, packedB, at(c, i * cRowStep + j), cRowStep, scratch)
      }
    }
  }
}
