import {
  complexAt,
  complexOf,
  scaled,
  squaredModulus,
  timesI,
} from '../../../numerics/dense/complex.shared.as'
import {
  at,
  Doubles,
  get,
  getInteger,
  Integers,
  multiplyAdd,
  set,
} from '../../../numerics/pointers.shared.as'

/**
 * At each node of an element, the weighted flux a (∇ + ik) v. `fluxes` gets its ξ and η components,
 * then −ik · flux, and ∫ a |(∇ + ik) v|² is returned.
 */
function findFluxes(
  width: i32,
  derivative: Doubles,
  metrics: Doubles,
  a: f64,
  kx: f64,
  ky: f64,
  local: Doubles,
  fluxes: Doubles,
): f64 {
  const size = width * width
  const stride = usize(width) << 4
  let energy: f64 = 0
  for (let j = 0, slot = 0; j < width; j++) {
    for (let i = 0; i < width; i++, slot++) {
      let byXi = f64x2.splat(0)
      let byEta = byXi
      let inRow = complexAt(local, j * width)
      let inColumn = complexAt(local, i)
      for (let m = 0; m < width; m++, inRow += 16, inColumn += stride) {
        byXi = multiplyAdd(byXi, v128.load64_splat(at(derivative, i * width + m)), v128.load(inRow))
        byEta = multiplyAdd(byEta, v128.load64_splat(at(derivative, j * width + m)), v128.load(inColumn))
      }
      const metric = at(metrics, 5 * slot)
      const weight = a * get(metric, 4)
      const turned = timesI(v128.load(complexAt(local, slot)))
      const x = f64x2.add(mix(byXi, get(metric, 0), byEta, get(metric, 2)), scaled(turned, kx))
      const y = f64x2.add(mix(byXi, get(metric, 1), byEta, get(metric, 3)), scaled(turned, ky))
      energy += weight * (squaredModulus(x) + squaredModulus(y))
      v128.store(complexAt(fluxes, slot), mix(x, weight * get(metric, 0), y, weight * get(metric, 1)))
      v128.store(complexAt(fluxes, size + slot), mix(x, weight * get(metric, 2), y, weight * get(metric, 3)))
      v128.store(complexAt(fluxes, 2 * size + slot), timesI(mix(x, -weight * kx, y, -weight * ky)))
    }
  }
  return energy
}

function mix(first: v128, firstFactor: f64, second: v128, secondFactor: f64): v128 {
  return f64x2.add(scaled(first, firstFactor), scaled(second, secondFactor))
}

function divergenceAt(width: i32, derivative: Doubles, fluxes: Doubles, i: i32, j: i32): v128 {
  const size = width * width
  let alongXi = v128.load(complexAt(fluxes, 2 * size + j * width + i))
  let alongEta = f64x2.splat(0)
  let inRow = complexAt(fluxes, j * width)
  let inColumn = complexAt(fluxes, size + i)
  for (let m = 0; m < width; m++, inRow += 16, inColumn += usize(width) << 4) {
    alongXi = multiplyAdd(alongXi, v128.load64_splat(at(derivative, m * width + i)), v128.load(inRow))
    alongEta = multiplyAdd(alongEta, v128.load64_splat(at(derivative, m * width + j)), v128.load(inColumn))
  }
  return f64x2.add(alongXi, alongEta)
}

/**
 * Adds S K(k) S v to the output, where K(k) is the matrix of ∫ a |(∇ + ik) v|² and S the diagonal `scales`, and
 * writes each element's share of that integral to `energies`. `scratch` holds 8 · width² numbers.
 */
export function applyBloch(
  elements: i32,
  width: i32,
  nodes: Integers,
  derivative: Doubles,
  metrics: Doubles,
  coefficients: Doubles,
  scales: Doubles,
  energies: Doubles,
  scratch: Doubles,
  kx: f64,
  ky: f64,
  re: Doubles,
  im: Doubles,
  outRe: Doubles,
  outIm: Doubles,
): void {
  const size = width * width
  const fluxes = complexAt(scratch, size)
  for (let element = 0; element < elements; element++) {
    const first = element * size
    for (let slot = 0; slot < size; slot++) {
      const node = getInteger(nodes, first + slot)
      v128.store(complexAt(scratch, slot), scaled(complexOf(get(re, node), get(im, node)), get(scales, node)))
    }
    const a = get(coefficients, element)
    set(energies, element, findFluxes(width, derivative, at(metrics, 5 * first), a, kx, ky, scratch, fluxes))
    for (let j = 0; j < width; j++) {
      for (let i = 0; i < width; i++) {
        const node = getInteger(nodes, first + j * width + i)
        const sum = scaled(divergenceAt(width, derivative, fluxes, i, j), get(scales, node))
        set(outRe, node, get(outRe, node) + f64x2.extract_lane(sum, 0))
        set(outIm, node, get(outIm, node) + f64x2.extract_lane(sum, 1))
      }
    }
  }
}

/** Each of `count` rows of `out` is that of `rows` times `diagonal`, entry by entry. */
export function scaleColumns(count: i32, length: i32, rows: Doubles, diagonal: Doubles, out: Doubles): void {
  for (let row = 0; row < count; row++, rows = at(rows, length), out = at(out, length)) {
    for (let i = 0; i < length; i++) set(out, i, get(rows, i) * get(diagonal, i))
  }
}

/** The lower triangle of K₀ + i (kx Kx + ky Ky) + |k|² K₂, from the four matrices end to end. */
export function assemblePencil(size: i32, terms: Doubles, kx: f64, ky: f64, matrix: Doubles): void {
  const area = size * size
  for (let i = 0; i < size; i++) {
    for (let entry = i * size; entry <= i * size + i; entry++) {
      set(matrix, 2 * entry, get(terms, entry) + (kx * kx + ky * ky) * get(terms, 3 * area + entry))
      set(matrix, 2 * entry + 1, kx * get(terms, area + entry) + ky * get(terms, 2 * area + entry))
    }
  }
}

/** Fills the upper part of the four matrices, from row `first` on. Kx and Ky are antisymmetric. */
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
