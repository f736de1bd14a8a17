// The operator works on two complex vectors at once. At each of an element's slots, a pair of lanes holds their
// real parts, and the next pair their imaginary parts.
import { at, Doubles, get, getInteger, Integers, multiplyAdd, set } from '../../numerics/pointers.shared.as'

function slotAt(array: Doubles, slot: i32): Doubles {
  return array + (usize(slot) << 5)
}

function mix(first: v128, firstFactor: v128, second: v128, secondFactor: v128): v128 {
  return multiplyAdd(f64x2.mul(first, firstFactor), second, secondFactor)
}

/**
 * At each node of an element, the weighted flux a (∇ + ik) v. `fluxes` gets its ξ and η components, then
 * −ik · flux, and ∫ a |(∇ + ik) v|² is returned. With `even` 0 in place of 1, only the terms linear in k stay.
 */
function findFluxes(
  width: i32,
  derivative: Doubles,
  metrics: Doubles,
  a: f64,
  kx: v128,
  ky: v128,
  even: v128,
  local: Doubles,
  fluxes: Doubles,
): v128 {
  const size = width * width
  const stride = usize(width) << 5
  const square = f64x2.mul(even, mix(kx, kx, ky, ky))
  let energy = f64x2.splat(0)
  for (let j = 0, slot = 0; j < width; j++) {
    for (let i = 0; i < width; i++, slot++) {
      let xiRe = f64x2.splat(0)
      let xiIm = xiRe
      let etaRe = xiRe
      let etaIm = xiRe
      let across = at(derivative, i * width)
      let up = at(derivative, j * width)
      let inRow = slotAt(local, j * width)
      let inColumn = slotAt(local, i)
      for (const end = inRow + stride; inRow < end; inRow += 32, inColumn += stride, across += 8, up += 8) {
        const byXi = v128.load64_splat(across)
        const byEta = v128.load64_splat(up)
        xiRe = multiplyAdd(xiRe, byXi, v128.load(inRow))
        xiIm = multiplyAdd(xiIm, byXi, v128.load(inRow, 16))
        etaRe = multiplyAdd(etaRe, byEta, v128.load(inColumn))
        etaIm = multiplyAdd(etaIm, byEta, v128.load(inColumn, 16))
      }
      const metric = at(metrics, 5 * slot)
      const xiX = v128.load64_splat(metric)
      const xiY = v128.load64_splat(metric, 8)
      const etaX = v128.load64_splat(metric, 16)
      const etaY = v128.load64_splat(metric, 24)
      const weight = f64x2.splat(a * get(metric, 4))
      for (let part = 0; part < 2; part++) {
        // This part of i z is `sign` times the other part of z.
        const sign = f64x2.splat(2 * part - 1)
        const byXi = part ? xiIm : xiRe
        const byEta = part ? etaIm : etaRe
        const turned = f64x2.mul(sign, v128.load(at(slotAt(local, slot), 2 - 2 * part)))
        const slopeX = mix(byXi, xiX, byEta, etaX)
        const slopeY = mix(byXi, xiY, byEta, etaY)
        const x = mix(even, slopeX, turned, kx)
        const y = mix(even, slopeY, turned, ky)
        const flux = at(slotAt(fluxes, slot), 2 * part)
        energy = multiplyAdd(energy, weight, mix(x, x, y, y))
        v128.store(flux, f64x2.mul(weight, mix(x, xiX, y, xiY)))
        v128.store(slotAt(flux, size), f64x2.mul(weight, mix(x, etaX, y, etaY)))
        const point = multiplyAdd(mix(slopeX, kx, slopeY, ky), turned, square)
        v128.store(
          at(slotAt(fluxes, 2 * size + slot), 2 - 2 * part),
          f64x2.mul(f64x2.mul(sign, weight), point),
        )
      }
    }
  }
  return energy
}

/** Adds two lanes to the same entry of two rows. */
function addLanes(entry: Doubles, next: usize, lanes: v128): void {
  const sum = f64x2.add(lanes, v128.load64_lane(entry + next, v128.load64_splat(entry), 1))
  v128.store64_lane(entry, sum, 0)
  v128.store64_lane(entry + next, sum, 1)
}

/** Adds the weak divergence of an element's fluxes to four rows of `out`, which lie `row` bytes apart. */
function addDivergence(
  width: i32,
  derivative: Doubles,
  fluxes: Doubles,
  nodes: Integers,
  scales: Doubles,
  out: Doubles,
  row: usize,
): void {
  const size = width * width
  const stride = usize(width) << 5
  for (let j = 0, slot = 0; j < width; j++) {
    for (let i = 0; i < width; i++, slot++) {
      let xiRe = v128.load(slotAt(fluxes, 2 * size + slot))
      let xiIm = v128.load(slotAt(fluxes, 2 * size + slot), 16)
      let etaRe = f64x2.splat(0)
      let etaIm = etaRe
      let across = at(derivative, i)
      let up = at(derivative, j)
      let inRow = slotAt(fluxes, j * width)
      let inColumn = slotAt(fluxes, size + i)
      for (const end = inRow + stride; inRow < end; inRow += 32, inColumn += stride) {
        const byXi = v128.load64_splat(across)
        const byEta = v128.load64_splat(up)
        xiRe = multiplyAdd(xiRe, byXi, v128.load(inRow))
        xiIm = multiplyAdd(xiIm, byXi, v128.load(inRow, 16))
        etaRe = multiplyAdd(etaRe, byEta, v128.load(inColumn))
        etaIm = multiplyAdd(etaIm, byEta, v128.load(inColumn, 16))
        across = at(across, width)
        up = at(up, width)
      }
      const node = getInteger(nodes, slot)
      const scale = v128.load64_splat(at(scales, node))
      addLanes(at(out, node), 2 * row, f64x2.mul(scale, f64x2.add(xiRe, etaRe)))
      addLanes(at(out, node) + row, 2 * row, f64x2.mul(scale, f64x2.add(xiIm, etaIm)))
    }
  }
}

/**
 * Adds S K(k) S v to `out`, where K(k) is the matrix of ∫ a |(∇ + ik) v|² and S the diagonal `scales`, and writes
 * each element's share of that integral to `energies`, for both vectors in turn. `rows` and `out` hold four rows of
 * `length`: re and im of one vector, then of the other. `scratch` holds 16 · width² numbers.
 * @entries 4 * length: rows, out
 * @entries 16 * width ** 2: scratch
 */
export function applyBloch(
  elements: i32,
  width: i32,
  nodes: Integers,
  derivative: Doubles,
  metrics: Doubles,
  coefficients: Doubles,
  scales: Doubles,
  length: i32,
  kx: f64,
  ky: f64,
  even: f64,
  rows: Doubles,
  out: Doubles,
  energies: Doubles,
  scratch: Doubles,
): void {
  const size = width * width
  const row = usize(length) << 3
  const fluxes = slotAt(scratch, size)
  for (let element = 0; element < elements; element++, nodes += usize(size) << 2) {
    for (let slot = 0; slot < size; slot++) {
      const node = getInteger(nodes, slot)
      const scale = v128.load64_splat(at(scales, node))
      const entry = at(rows, node)
      const re = v128.load64_lane(entry + 2 * row, v128.load64_splat(entry), 1)
      const im = v128.load64_lane(entry + 3 * row, v128.load64_splat(entry + row), 1)
      v128.store(slotAt(scratch, slot), f64x2.mul(scale, re))
      v128.store(slotAt(scratch, slot), f64x2.mul(scale, im), 16)
    }
    const own = at(metrics, 5 * element * size)
    const a = get(coefficients, element)
    v128.store(
      at(energies, 2 * element),
      findFluxes(
        width,
        derivative,
        own,
        a,
        f64x2.splat(kx),
        f64x2.splat(ky),
        f64x2.splat(even),
        scratch,
        fluxes,
      ),
    )
    addDivergence(width, derivative, fluxes, nodes, scales, out, row)
  }
}

/**
 * Each of `count` rows of `out` is that of `rows` times `diagonal`, entry by entry.
 * @entries count * length: rows, out
 * @entries length: diagonal
 */
export function scaleColumns(count: i32, length: i32, rows: Doubles, diagonal: Doubles, out: Doubles): void {
  for (let row = 0; row < count; row++, rows = at(rows, length), out = at(out, length)) {
    for (let i = 0; i < length; i++) set(out, i, get(rows, i) * get(diagonal, i))
  }
}

/**
 * The lower triangle of K₀ + i (kx Kx + ky Ky) + |k|² K₂, from the four matrices end to end.
 * @entries 4 * size ** 2: terms
 * @entries 2 * size ** 2: matrix
 */
export function assemblePencil(size: i32, terms: Doubles, kx: f64, ky: f64, matrix: Doubles): void {
  const area = size * size
  for (let i = 0; i < size; i++) {
    for (let entry = i * size; entry <= i * size + i; entry++) {
      set(matrix, 2 * entry, get(terms, entry) + (kx * kx + ky * ky) * get(terms, 3 * area + entry))
      set(matrix, 2 * entry + 1, kx * get(terms, area + entry) + ky * get(terms, 2 * area + entry))
    }
  }
}

/**
 * Fills the upper part of the four matrices, from row `first` on. Kx and Ky are antisymmetric.
 * @entries 4 * size ** 2: terms
 */
export function mirrorPencil(size: i32, first: i32, terms: Doubles): void {
  for (let term = 0; term < 4; term++) {
    const matrix = at(terms, term * size * size)
    const sign: f64 = term == 1 || term == 2 ? -1 : 1
    for (let i = first; i < size; i++) {
      for (let j = 0; j < i; j++) set(matrix, j * size + i, sign * get(matrix, i * size + j))
      if (sign < 0) set(matrix, i * size + i, 0)
    }
  }
}
