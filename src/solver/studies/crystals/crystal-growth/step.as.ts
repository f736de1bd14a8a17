// The passes of a time step. F = −εφ²/2 − αφ³/3 + φ⁴/4, and every grid length is even.
import { at, Doubles, multiplyAdd, set, sumLanes } from '../../../numerics/pointers.shared.as'

/** F′. */
function slopeAt(value: v128, epsilon: v128, alpha: v128): v128 {
  return f64x2.mul(value, f64x2.sub(f64x2.mul(value, f64x2.sub(value, alpha)), epsilon))
}

/**
 * force = F′(φ + weight · change).
 * @entries length: field, change, force
 */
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
    v128.store(force, inline.always(slopeAt(value, f64x2.splat(epsilon), f64x2.splat(alpha))))
  }
}

/**
 * From the spectrum of a force N: whole = K (C φ + N), and in its place K N. Returns Σ |whole|².
 * @entries modes: symbol, gain
 * @entries 2 * modes: spectrum, force, whole
 */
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
 * @entries length: field, force, whole, response
 * @entries 7: sums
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
  const half = f64x2.splat(0.5)
  let work = f64x2.splat(0)
  let forceWork = work
  let gained = work
  let linear = work
  let power = work
  let quadratic = work
  let cubic = work
  let quartic = work
  for (let offset: usize = 0, end = at(0, length); offset < end; offset += 16) {
    const change = v128.load(whole + offset)
    const move = v128.load(response + offset)
    work = multiplyAdd(work, v128.load(force + offset), change)
    forceWork = multiplyAdd(forceWork, v128.load(force + offset), move)
    // About the midpoint m, F(m + D/2) − F(m − D/2) = D (F′(m) + D² (m − α/3)/4), with no cancellation.
    const halfChange = f64x2.mul(half, change)
    const middle = f64x2.add(v128.load(field + offset), halfChange)
    const slope = inline.always(slopeAt(middle, cooling, asymmetry))
    gained = multiplyAdd(
      gained,
      change,
      multiplyAdd(slope, f64x2.mul(halfChange, halfChange), f64x2.sub(middle, third)),
    )
    // At p = φ + D, F″ = 3 (p − α/3)² − ε − α²/3 and F‴ = 6 (p − α/3).
    const after = f64x2.add(middle, halfChange)
    linear = multiplyAdd(linear, move, inline.always(slopeAt(after, cooling, asymmetry)))
    const product = f64x2.mul(f64x2.sub(after, third), move)
    const square = f64x2.mul(move, move)
    power = f64x2.add(power, square)
    quadratic = multiplyAdd(quadratic, product, product)
    cubic = multiplyAdd(cubic, product, square)
    quartic = multiplyAdd(quartic, square, square)
  }
  set(sums, 0, sumLanes(work))
  set(sums, 1, sumLanes(forceWork))
  set(sums, 2, sumLanes(gained))
  set(sums, 3, sumLanes(linear))
  set(sums, 4, 1.5 * sumLanes(quadratic) - (epsilon / 2 + (alpha * alpha) / 6) * sumLanes(power))
  set(sums, 5, sumLanes(cubic))
  set(sums, 6, sumLanes(quartic) / 4)
}

/**
 * Takes the step δ = D + z B: φ += δ, D becomes δ, and force = F′(φ + δ/2) is ready for the next.
 * @entries length: whole, response, field, force
 */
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
    v128.store(force + offset, inline.always(slopeAt(ahead, f64x2.splat(epsilon), f64x2.splat(alpha))))
  }
}

/**
 * The same step for the spectrum.
 * @entries 2 * modes: whole, response, spectrum
 */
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
