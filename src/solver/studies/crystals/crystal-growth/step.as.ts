// The passes of a time step. F = −εφ²/2 − αφ³/3 + φ⁴/4, and every grid length is even.
import { at, Doubles, multiplyAdd, set, sumLanes } from '../../../numerics/pointers.shared.as'

/** F′. */
function slopeAt(value: v128, epsilon: v128, alpha: v128): v128 {
  return f64x2.mul(value, f64x2.sub(f64x2.mul(value, f64x2.sub(value, alpha)), epsilon))
}

/** force = F′(φ + weight · change). */
export function forceAt(
  length: i32,
  epsilon: f64,
  alpha: f64,
  field: Doubles,
  weight: f64,
  change: Doubles,
  force: Doubles,
): void {
  for (const end = at(field, length); field < end; field += 16, change += 16, force += 16) {
    const value = multiplyAdd(v128.load(field), f64x2.splat(weight), v128.load(change))
    v128.store(force, slopeAt(value, f64x2.splat(epsilon), f64x2.splat(alpha)))
  }
}

/** From the spectrum of a force N: whole = K (C φ + N), and in its place K N. Returns Σ |whole|². */
export function respond(
  modes: i32,
  symbol: Doubles,
  gain: Doubles,
  spectrum: Doubles,
  force: Doubles,
  whole: Doubles,
): f64 {
  let power = f64x2.splat(0)
  v128.store(whole, power)
  v128.store(force, power)
  for (let offset: usize = 8, end = at(0, modes); offset < end; offset += 8) {
    const factor = v128.load64_splat(gain + offset)
    const load = v128.load(force + 2 * offset)
    const potential = multiplyAdd(load, v128.load64_splat(symbol + offset), v128.load(spectrum + 2 * offset))
    const change = f64x2.mul(factor, potential)
    power = multiplyAdd(power, change, change)
    v128.store(whole + 2 * offset, change)
    v128.store(force + 2 * offset, f64x2.mul(factor, load))
  }
  return sumLanes(power)
}

/**
 * For the step δ = D + z B and the force N, writes the sums of these to `sums`:
 * N D, N B, F(φ + D) − F(φ), and the coefficients of z … z⁴ in F(φ + δ).
 */
export function multiplierSums(
  length: i32,
  epsilon: f64,
  alpha: f64,
  field: Doubles,
  force: Doubles,
  whole: Doubles,
  response: Doubles,
  sums: Doubles,
): void {
  const cooling = f64x2.splat(epsilon)
  const asymmetry = f64x2.splat(alpha)
  const third = f64x2.splat(alpha / 3)
  let work = f64x2.splat(0)
  let forceWork = work
  let gained = work
  let linear = work
  let quadratic = work
  let cubic = work
  let quartic = work
  for (let offset: usize = 0, end = at(0, length); offset < end; offset += 16) {
    const d = v128.load(whole + offset)
    const b = v128.load(response + offset)
    const n = v128.load(force + offset)
    const middle = multiplyAdd(v128.load(field + offset), f64x2.splat(0.5), d)
    const p = multiplyAdd(middle, f64x2.splat(0.5), d)
    work = multiplyAdd(work, n, d)
    forceWork = multiplyAdd(forceWork, n, b)
    // About the midpoint m, F(m + D/2) − F(m − D/2) = D (F′(m) + D² (m − α/3)/4), with no cancellation.
    const correction = f64x2.mul(f64x2.mul(d, d), f64x2.sub(middle, third))
    gained = multiplyAdd(
      gained,
      d,
      multiplyAdd(slopeAt(middle, cooling, asymmetry), f64x2.splat(0.25), correction),
    )
    const square = f64x2.mul(b, b)
    const shifted = f64x2.sub(p, third)
    linear = multiplyAdd(linear, b, slopeAt(p, cooling, asymmetry))
    const skewed = f64x2.mul(shifted, square)
    quadratic = multiplyAdd(
      quadratic,
      square,
      multiplyAdd(f64x2.splat((-epsilon - (alpha * alpha) / 3) / 3), shifted, shifted),
    )
    cubic = multiplyAdd(cubic, skewed, b)
    quartic = multiplyAdd(quartic, square, square)
  }
  set(sums, 0, sumLanes(work))
  set(sums, 1, sumLanes(forceWork))
  set(sums, 2, sumLanes(gained))
  set(sums, 3, sumLanes(linear))
  set(sums, 4, 1.5 * sumLanes(quadratic))
  set(sums, 5, sumLanes(cubic))
  set(sums, 6, sumLanes(quartic) / 4)
}

/** Takes the step δ = D + z B: φ += δ, D becomes δ, and force = F′(φ + δ/2) is ready for the next. */
export function advanceField(
  length: i32,
  epsilon: f64,
  alpha: f64,
  z: f64,
  whole: Doubles,
  response: Doubles,
  field: Doubles,
  force: Doubles,
): void {
  for (let offset: usize = 0, end = at(0, length); offset < end; offset += 16) {
    const change = multiplyAdd(v128.load(whole + offset), f64x2.splat(z), v128.load(response + offset))
    const value = f64x2.add(v128.load(field + offset), change)
    v128.store(whole + offset, change)
    v128.store(field + offset, value)
    const ahead = multiplyAdd(value, f64x2.splat(0.5), change)
    v128.store(force + offset, slopeAt(ahead, f64x2.splat(epsilon), f64x2.splat(alpha)))
  }
}

/** The same step for the spectrum. */
export function advanceSpectrum(
  modes: i32,
  z: f64,
  whole: Doubles,
  response: Doubles,
  spectrum: Doubles,
): void {
  for (let offset: usize = 0, end = at(0, 2 * modes); offset < end; offset += 16) {
    const change = multiplyAdd(v128.load(whole + offset), f64x2.splat(z), v128.load(response + offset))
    v128.store(spectrum + offset, f64x2.add(v128.load(spectrum + offset), change))
  }
}
