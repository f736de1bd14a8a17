// Stockham transforms of several lines at once. The first pass reads the array and the last writes it; those
// between go to and fro in a scratch block that stays in cache. See `line-plan.ts` for `radices` and `table`.
import { complexAt, complexOf } from '../dense/complex.shared.as'
import { at, Doubles, getInteger, Integers } from '../pointers.shared.as'
import { radix2, radix3, radix4, radix5, radix8, radixOdd, turned } from './butterflies.shared.as'

/** Lines that are transformed together. Along an outer axis, 32 read memory in long enough stretches. */
function mostLines(length: i32): i32 {
  return length > 4096 ? 4 : max(32, 1024 / length)
}

/** Blocks of even width, of at most `most` lines. */
function linesPerBlock(most: i32, lines: i32): i32 {
  const blocks = (lines + most - 1) / most
  return (lines + blocks - 1) / blocks
}

/** Lines along the last axis need no width, so their blocks fit the first-level cache. An odd count spreads them over it. */
function rowsPerBlock(length: i32, rows: i32): i32 {
  return min(min(max(3, 640 / length) | 1, mostLines(length)), rows)
}

/** The doubles of scratch for up to `lines` lines: two blocks, one for real rows, and the pairs of an odd radix. */
export function scratchLength(length: i32, lines: i32): i32 {
  return 6 * (min(lines, mostLines(length)) * length + 8) + 2 * length
}

function turnOf(inverse: bool): v128 {
  return inverse ? complexOf(-0.0, 0) : complexOf(0, -0.0)
}

/** Entry j of line w lies at j · entry + w · line bytes, in the source and in the target. */
function transformBlock(
  radices: Integers,
  table: Doubles,
  length: i32,
  lines: i32,
  source: Doubles,
  sourceEntry: usize,
  sourceLine: usize,
  target: Doubles,
  targetEntry: usize,
  targetLine: usize,
  turn: v128,
  scratch: Doubles,
): void {
  const row = usize(lines) << 4
  const blockBytes = row * usize(length) + 64
  const pairs = scratch + 2 * blockBytes
  let done: usize = 1
  for (let pass = 0; done < usize(length); pass++) {
    const radix = usize(getInteger(radices, pass))
    const left = usize(length) / (done * radix)
    const last = left == 1
    const output = last ? target : scratch + usize(pass & 1) * blockBytes
    const entry = last ? targetEntry : row
    const step: usize = last ? targetLine : 16
    const sourceLeg = left * done * sourceEntry
    const leg = done * entry
    // Within the scratch, the sequences that share a twiddle lie side by side and make one long run.
    const runs = last ? done : left
    const count = last ? lines : lines * i32(done)
    const sourceRun = last ? sourceEntry : done * sourceEntry
    const targetRun = last ? entry : radix * leg
    const roots = table
    table += radix << 5
    for (let run: usize = 0; run < runs; run++) {
      const from = source + run * sourceRun
      const to = output + run * targetRun
      const twiddles: usize = last || run == 0 ? 0 : table + ((run * (radix - 1)) << 4)
      if (radix == 8) radix8(count, from, sourceLeg, sourceLine, to, leg, step, twiddles, turn, roots)
      else if (radix == 4) radix4(count, from, sourceLeg, sourceLine, to, leg, step, twiddles, turn)
      else if (radix == 5) radix5(count, from, sourceLeg, sourceLine, to, leg, step, twiddles, turn, roots)
      else if (radix == 3) radix3(count, from, sourceLeg, sourceLine, to, leg, step, twiddles, turn, roots)
      else if (radix == 2) radix2(count, from, sourceLeg, sourceLine, to, leg, step, twiddles, turn)
      else radixOdd(count, from, sourceLeg, sourceLine, to, leg, step, twiddles, turn, roots, radix, pairs)
    }
    table += (left * (radix - 1)) << 4
    done *= radix
    source = output
    sourceEntry = row
    sourceLine = 16
  }
  if (length > 1) return
  for (let w: usize = 0; w < usize(lines); w++)
    v128.store(target + w * targetLine, v128.load(source + w * sourceLine))
}

/**
 * Transforms the middle axis of an array shaped (…, length, inner), for a range of each of the other indices.
 * @entries 2 * endOuter * length * inner: source, target
 */
export function transformAxis(
  radices: Integers,
  table: Doubles,
  length: i32,
  inner: i32,
  firstOuter: i32,
  endOuter: i32,
  firstInner: i32,
  endInner: i32,
  source: Doubles,
  target: Doubles,
  inverse: bool,
  scratch: Doubles,
): void {
  const turn = turnOf(inverse)
  if (inner == 1) {
    const line = usize(length) << 4
    const width = rowsPerBlock(length, endOuter - firstOuter)
    for (let outer = firstOuter; outer < endOuter; outer += width) {
      const offset = usize(outer) * line
      const lines = min(width, endOuter - outer)
      transformBlock(
        radices,
        table,
        length,
        lines,
        source + offset,
        16,
        line,
        target + offset,
        16,
        line,
        turn,
        scratch,
      )
    }
    return
  }
  const entry = usize(inner) << 4
  const width = linesPerBlock(mostLines(length), endInner - firstInner)
  for (let outer = firstOuter; outer < endOuter; outer++) {
    for (let column = firstInner; column < endInner; column += width) {
      const offset = usize(outer * length * inner + column) << 4
      const lines = min(width, endInner - column)
      transformBlock(
        radices,
        table,
        length,
        lines,
        source + offset,
        entry,
        16,
        target + offset,
        entry,
        16,
        turn,
        scratch,
      )
    }
  }
}

/**
 * Real rows go through in pairs, as a + i b. A last row without a partner is paired with itself.
 * @entries endRow * length: values
 * @entries endRow * length: spectrum
 */
export function forwardRows(
  radices: Integers,
  table: Doubles,
  length: i32,
  firstRow: i32,
  endRow: i32,
  values: Doubles,
  spectrum: Doubles,
  factor: f64,
  scratch: Doubles,
): void {
  const kept = (length >> 1) + 1
  const width = rowsPerBlock(length, (endRow - firstRow + 1) >> 1)
  const line = usize(length) << 4
  const work = scratch + usize(width) * line + 64
  const turn = turnOf(false)
  const half = f64x2.splat(factor / 2)
  for (let first = firstRow; first < endRow; first += 2 * width) {
    const end = min(first + 2 * width, endRow)
    for (let row = first, packed = scratch; row < end; row += 2, packed += line) {
      interleave(length, at(values, row * length), at(values, min(row + 1, end - 1) * length), packed)
    }
    transformBlock(
      radices,
      table,
      length,
      (end - first + 1) >> 1,
      scratch,
      16,
      line,
      scratch,
      16,
      line,
      turn,
      work,
    )
    for (let row = first, packed = scratch; row < end; row += 2, packed += line) {
      const a = complexAt(spectrum, row * kept)
      const b = complexAt(spectrum, min(row + 1, end - 1) * kept)
      // With Z the pair's transform and Z̄ its mirrored conjugate, A = (Z + Z̄)/2 and B = (Z − Z̄)/2i.
      for (let k: usize = 0, mirror = packed; k < usize(kept) << 4; k += 16, mirror = packed + line - k) {
        const z = v128.load(packed + k)
        const conjugate = v128.xor(v128.load(mirror), turn)
        v128.store(b + k, f64x2.mul(turned(f64x2.sub(z, conjugate), turn), half))
        v128.store(a + k, f64x2.mul(f64x2.add(z, conjugate), half))
      }
    }
  }
}

/** @entries endRow * length: values, spectrum */
export function inverseRows(
  radices: Integers,
  table: Doubles,
  length: i32,
  firstRow: i32,
  endRow: i32,
  spectrum: Doubles,
  values: Doubles,
  scratch: Doubles,
): void {
  const kept = (length >> 1) + 1
  const width = rowsPerBlock(length, (endRow - firstRow + 1) >> 1)
  const line = usize(length) << 4
  const work = scratch + usize(width) * line + 64
  const turn = turnOf(true)
  const conjugating = turnOf(false)
  for (let first = firstRow; first < endRow; first += 2 * width) {
    const end = min(first + 2 * width, endRow)
    for (let row = first, packed = scratch; row < end; row += 2, packed += line) {
      const a = complexAt(spectrum, row * kept)
      const b = complexAt(spectrum, min(row + 1, end - 1) * kept)
      // The entries that are their own mirror images count by their real parts alone.
      v128.store(packed, complexOf(load<f64>(a), load<f64>(b)))
      let k: usize = 16
      for (; k + k < line; k += 16) {
        const z = v128.load(a + k)
        const partner = turned(v128.load(b + k), turn)
        v128.store(packed + k, f64x2.add(z, partner))
        v128.store(packed + line - k, v128.xor(f64x2.sub(z, partner), conjugating))
      }
      if (k + k == line) v128.store(packed + k, complexOf(load<f64>(a + k), load<f64>(b + k)))
    }
    transformBlock(
      radices,
      table,
      length,
      (end - first + 1) >> 1,
      scratch,
      16,
      line,
      scratch,
      16,
      line,
      turn,
      work,
    )
    for (let row = first, packed = scratch; row < end; row += 2, packed += line) {
      separate(length, packed, at(values, row * length), at(values, min(row + 1, end - 1) * length))
    }
  }
}

function interleave(length: i32, a: Doubles, b: Doubles, packed: Doubles): void {
  for (const end = at(a, length & ~1); a < end; a += 16, b += 16, packed += 32) {
    const re = v128.load(a)
    const im = v128.load(b)
    v128.store(packed, v128.shuffle<f64>(re, im, 0, 2))
    v128.store(packed, v128.shuffle<f64>(re, im, 1, 3), 16)
  }
  if (length & 1) v128.store(packed, complexOf(load<f64>(a), load<f64>(b)))
}

function separate(length: i32, packed: Doubles, a: Doubles, b: Doubles): void {
  for (const end = at(a, length & ~1); a < end; a += 16, b += 16, packed += 32) {
    const first = v128.load(packed)
    const second = v128.load(packed, 16)
    v128.store(b, v128.shuffle<f64>(first, second, 1, 3))
    v128.store(a, v128.shuffle<f64>(first, second, 0, 2))
  }
  if (length & 1) {
    store<f64>(b, load<f64>(packed, 8))
    store<f64>(a, load<f64>(packed))
  }
}
