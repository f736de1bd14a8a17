// Stencils on the fields of `staggered.ts`, two places at a time. `layer` and `kz` are 0 in 2D.
import { at, Doubles, multiplyAdd, sumLanes } from '../../numerics/pointers.shared.as'

function pair(field: Doubles, place: i32): v128 {
  return v128.load(at(field, place))
}

function weightedPair(field: Doubles, place: i32, stride: i32, weight: f64): v128 {
  return f64x2.mul(f64x2.splat(weight), f64x2.add(pair(field, place - stride), pair(field, place + stride)))
}

function neighbours(field: Doubles, place: i32, row: i32, layer: i32, kx: f64, ky: f64, kz: f64): v128 {
  const inPlane = f64x2.add(weightedPair(field, place, 1, kx), weightedPair(field, place, row, ky))
  return f64x2.add(inPlane, weightedPair(field, place, layer, kz))
}

/**
 * out = (α − μ∇²) u + ∂p on the faces whose `diagonal` is not zero, and zero on the rest.
 * @entries to: diagonal, u, pressure, out
 */
export function momentum(
  from: i32,
  to: i32,
  row: i32,
  layer: i32,
  kx: f64,
  ky: f64,
  kz: f64,
  diagonal: Doubles,
  u: Doubles,
  pressure: Doubles,
  stride: i32,
  spacing: f64,
  out: Doubles,
): void {
  const reciprocal = f64x2.splat(1 / spacing)
  for (let place = from; place < to; place += 2) {
    const own = pair(diagonal, place)
    const friction = f64x2.sub(f64x2.mul(own, pair(u, place)), neighbours(u, place, row, layer, kx, ky, kz))
    const rise = f64x2.sub(pair(pressure, place), pair(pressure, place - stride))
    const isFree = f64x2.ne(own, f64x2.splat(0))
    v128.store(at(out, place), v128.and(isFree, multiplyAdd(friction, reciprocal, rise)))
  }
}

/**
 * out = −inside · ∇·u, in 3D.
 * @entries length: inside, out
 * @entries 3 * length: flow
 */
export function continuity(
  length: i32,
  row: i32,
  layer: i32,
  hx: f64,
  hy: f64,
  hz: f64,
  inside: Doubles,
  flow: Doubles,
  out: Doubles,
): void {
  const v = at(flow, length)
  const w = at(flow, 2 * length)
  const perX = f64x2.splat(1 / hx)
  const perY = f64x2.splat(1 / hy)
  const perZ = f64x2.splat(1 / hz)
  for (let place = layer; place < length - layer; place += 2) {
    let gain = f64x2.mul(perX, f64x2.sub(pair(flow, place), pair(flow, place + 1)))
    gain = multiplyAdd(gain, perY, f64x2.sub(pair(v, place), pair(v, place + row)))
    gain = multiplyAdd(gain, perZ, f64x2.sub(pair(w, place), pair(w, place + layer)))
    v128.store(at(out, place), f64x2.mul(gain, pair(inside, place)))
  }
}

/**
 * One accelerated projected gradient step for ½ dᵀK d − rᵀd, where K y = diagonal · y − neighbours + shift:
 * z = project(y − rate (K y − r)), next = z + inertia (z − d), d = z. `tally` gets Σ next and max |z − y|.
 * @entries to: diagonal, r, lower, upper, y, d, next
 * @entries 2: tally
 */
export function projectedStep(
  from: i32,
  to: i32,
  row: i32,
  layer: i32,
  kx: f64,
  ky: f64,
  kz: f64,
  diagonal: Doubles,
  r: Doubles,
  lower: Doubles,
  upper: Doubles,
  shift: f64,
  rate: f64,
  inertia: f64,
  y: Doubles,
  d: Doubles,
  next: Doubles,
  tally: Doubles,
): void {
  let sum = f64x2.splat(0)
  let change = sum
  for (let place = from; place < to; place += 2) {
    const own = pair(y, place)
    const push = multiplyAdd(f64x2.splat(shift), pair(diagonal, place), own)
    const pull = f64x2.add(pair(r, place), neighbours(y, place, row, layer, kx, ky, kz))
    const free = multiplyAdd(own, f64x2.splat(rate), f64x2.sub(pull, push))
    const z = f64x2.pmin(f64x2.pmax(free, pair(lower, place)), pair(upper, place))
    const ahead = multiplyAdd(z, f64x2.splat(inertia), f64x2.sub(z, pair(d, place)))
    v128.store(at(d, place), z)
    v128.store(at(next, place), ahead)
    sum = f64x2.add(sum, ahead)
    change = f64x2.pmax(change, f64x2.abs(f64x2.sub(z, own)))
  }
  store<f64>(tally, sumLanes(sum))
  store<f64>(tally, max(f64x2.extract_lane(change, 0), f64x2.extract_lane(change, 1)), 8)
}
