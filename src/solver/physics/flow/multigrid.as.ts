// A seven-point operator on a box of nx × ny × nz points, the first at `origin`. Each point has five numbers in
// `stencil`: its links to the points before it along x, y and z, its diagonal, and the reciprocal of that.
import { at, Doubles, get, set } from '../../numerics/pointers.shared.as'

/** b + Σ link · neighbour, but for the neighbours along x. */
function pullAcross(stencil: Doubles, b: Doubles, x: Doubles, point: i32, row: i32, layer: i32): f64 {
  const own = at(stencil, 5 * point)
  const alongY = get(own, 1) * get(x, point - row) + get(own, 5 * row + 1) * get(x, point + row)
  const alongZ = get(own, 2) * get(x, point - layer) + get(own, 5 * layer + 2) * get(x, point + layer)
  return get(b, point) + alongY + alongZ
}

/**
 * A Gauss–Seidel sweep. The backward one is the transpose of the forward one.
 * @entries nx * ny * nz: b, x
 */
export function relax(
  nx: i32,
  ny: i32,
  nz: i32,
  origin: i32,
  row: i32,
  layer: i32,
  stencil: Doubles,
  b: Doubles,
  x: Doubles,
  forward: bool,
): void {
  const step = forward ? 1 : -1
  const behind = forward ? 0 : 5
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      let point =
        origin + (forward ? j * row + k * layer : nx - 1 + (ny - 1 - j) * row + (nz - 1 - k) * layer)
      let last: f64 = 0
      for (let i = 0; i < nx; i++, point += step) {
        const own = at(stencil, 5 * point)
        const pull =
          pullAcross(stencil, b, x, point, row, layer) + get(own, 5 - behind) * get(x, point + step)
        // Only one product and one sum wait for the point before.
        last = get(own, 4) * pull + get(own, 4) * get(own, behind) * last
        set(x, point, last)
      }
    }
  }
}

/**
 * Adds the residual b − A x to `coarse`, summed over blocks of 2 × 2 × 2.
 * @entries nx * ny * nz: b, x
 */
export function restrictResidual(
  nx: i32,
  ny: i32,
  nz: i32,
  origin: i32,
  row: i32,
  layer: i32,
  stencil: Doubles,
  b: Doubles,
  x: Doubles,
  coarseRow: i32,
  coarseLayer: i32,
  coarse: Doubles,
): void {
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const parents = at(coarse, 1 + (1 + (j >> 1)) * coarseRow + (1 + (k >> 1)) * coarseLayer)
      for (let i = 0, point = origin + j * row + k * layer; i < nx; i++, point++) {
        const own = at(stencil, 5 * point)
        const alongX = get(own, 0) * get(x, point - 1) + get(own, 5) * get(x, point + 1)
        const residual = pullAcross(stencil, b, x, point, row, layer) + alongX - get(own, 3) * get(x, point)
        set(parents, i >> 1, get(parents, i >> 1) + residual)
      }
    }
  }
}

/**
 * Adds to each point the value of its block.
 * @entries nx * ny * nz: x
 */
export function prolong(
  nx: i32,
  ny: i32,
  nz: i32,
  origin: i32,
  row: i32,
  layer: i32,
  x: Doubles,
  coarseRow: i32,
  coarseLayer: i32,
  coarse: Doubles,
): void {
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const parents = at(coarse, 1 + (1 + (j >> 1)) * coarseRow + (1 + (k >> 1)) * coarseLayer)
      const points = at(x, origin + j * row + k * layer)
      for (let i = 0; i < nx; i++) set(points, i, get(points, i) + get(parents, i >> 1))
    }
  }
}
