// The terms of one Euler step, four cells at a time. Lengths are in cells, and arrays have four ghost layers.
// `runs` lists the stretches of rows to update, as the first cell of each and the cell past its end.
// `row` and `layer` are the strides along y and z in bytes; `layer` is 0 in 2D, which zeroes each z difference.
import { Floats, Integers } from '../../../numerics/pointers.shared.as'
import { add, clamp, mul, offsetOf, square, sub, times } from './lanes.shared.as'

function sumAcross(cell: usize, stride: usize): v128 {
  return add(v128.load(cell + stride), v128.load(cell - stride))
}

function across(cell: usize, stride: usize): v128 {
  return sub(v128.load(cell + stride), v128.load(cell - stride))
}

/** |∇f|² by central differences. Each weight is half the reciprocal of its spacing. */
function slopeSquared(cell: usize, row: usize, layer: usize, wx: v128, wy: v128, wz: v128): v128 {
  const inPlane = add(square(mul(wx, across(cell, 4))), square(mul(wy, across(cell, row))))
  return add(inPlane, square(mul(wz, across(cell, layer))))
}

/**
 * out = f + factor ∇²f: nine points in 2D, and seven in 3D.
 * @entries count: runs
 * @entries f.length: out
 */
export function diffuse(
  count: i32,
  runs: Integers,
  f: Floats,
  out: Floats,
  row: usize,
  layer: usize,
  kx: f32,
  ky: f32,
  kz: f32,
  factor: f32,
): void {
  const corner: f32 = layer ? 0 : (kx * kx + ky * ky) / 12
  const wx = f32x4.splat(factor * (kx * kx - 2 * corner))
  const wy = f32x4.splat(factor * (ky * ky - 2 * corner))
  const wRest = f32x4.splat(factor * (layer ? kz * kz : corner))
  for (let run = 0; run < count; run++) {
    const end = offsetOf(runs, 2 * run + 1)
    for (let offset = offsetOf(runs, 2 * run); offset < end; offset += 16) {
      const cell = f + offset
      const centre = v128.load(cell)
      const twice = add(centre, centre)
      const sides = add(mul(wx, sub(sumAcross(cell, 4), twice)), mul(wy, sub(sumAcross(cell, row), twice)))
      const rest = layer
        ? sub(sumAcross(cell, layer), twice)
        : add(sub(sumAcross(cell, row + 4), twice), sub(sumAcross(cell, row - 4), twice))
      v128.store(out + offset, add(centre, add(sides, mul(wRest, rest))))
    }
  }
}

/**
 * out += factor φ (1 − φ²).
 * @entries count: runs
 * @entries f.length: out
 */
export function addPhaseReaction(count: i32, runs: Integers, f: Floats, out: Floats, factor: f32): void {
  const one = f32x4.splat(1)
  const weight = f32x4.splat(factor)
  for (let run = 0; run < count; run++) {
    const end = offsetOf(runs, 2 * run + 1)
    for (let offset = offsetOf(runs, 2 * run); offset < end; offset += 16) {
      const phase = v128.load(f + offset)
      v128.store(out + offset, add(v128.load(out + offset), mul(mul(weight, phase), sub(one, square(phase)))))
    }
  }
}

/** Lambert's continued fraction, within 1e-4. It multiplies 1 − |∇ψ|², which vanishes for a true distance. */
function tanh(argument: v128): v128 {
  const x = clamp(argument, f32x4.splat(-4.97), f32x4.splat(4.97))
  const s = square(x)
  const upper = mul(s, add(f32x4.splat(17325), mul(s, add(f32x4.splat(378), s))))
  const lower = mul(s, add(f32x4.splat(62370), mul(s, add(f32x4.splat(3150), times(28, s)))))
  const first = f32x4.splat(135135)
  return f32x4.div(mul(x, add(first, upper)), add(first, lower))
}

/**
 * out += factor (1 − |∇ψ|²) tanh(steepness ψ).
 * @entries count: runs
 * @entries f.length: out
 */
export function addDistanceReaction(
  count: i32,
  runs: Integers,
  f: Floats,
  out: Floats,
  row: usize,
  layer: usize,
  kx: f32,
  ky: f32,
  kz: f32,
  factor: f32,
  steepness: f32,
): void {
  const wx = f32x4.splat(kx / 2)
  const wy = f32x4.splat(ky / 2)
  const wz = f32x4.splat(kz / 2)
  for (let run = 0; run < count; run++) {
    const end = offsetOf(runs, 2 * run + 1)
    for (let offset = offsetOf(runs, 2 * run); offset < end; offset += 16) {
      const defect = sub(f32x4.splat(1), slopeSquared(f + offset, row, layer, wx, wy, wz))
      const term = mul(times(factor, defect), tanh(times(steepness, v128.load(f + offset))))
      v128.store(out + offset, add(v128.load(out + offset), term))
    }
  }
}

/**
 * out += factor · speed · |∇f|.
 * @entries count: runs
 * @entries f.length: out
 */
export function addCentralGrowth(
  count: i32,
  runs: Integers,
  f: Floats,
  out: Floats,
  row: usize,
  layer: usize,
  kx: f32,
  ky: f32,
  kz: f32,
  factor: f32,
  speed: Floats,
): void {
  const wx = f32x4.splat(kx / 2)
  const wy = f32x4.splat(ky / 2)
  const wz = f32x4.splat(kz / 2)
  for (let run = 0; run < count; run++) {
    const end = offsetOf(runs, 2 * run + 1)
    for (let offset = offsetOf(runs, 2 * run); offset < end; offset += 16) {
      const slope = f32x4.sqrt(slopeSquared(f + offset, row, layer, wx, wy, wz))
      v128.store(
        out + offset,
        add(v128.load(out + offset), mul(times(factor, v128.load(speed + offset)), slope)),
      )
    }
  }
}

/**
 * out += factor · speed · (1 − bend f²): the slope that the profile should have.
 * @entries count: runs
 * @entries f.length: out
 */
export function addProfileGrowth(
  count: i32,
  runs: Integers,
  f: Floats,
  out: Floats,
  factor: f32,
  speed: Floats,
  bend: f32,
): void {
  for (let run = 0; run < count; run++) {
    const end = offsetOf(runs, 2 * run + 1)
    for (let offset = offsetOf(runs, 2 * run); offset < end; offset += 16) {
      const slope = sub(f32x4.splat(1), times(bend, square(v128.load(f + offset))))
      v128.store(
        out + offset,
        add(v128.load(out + offset), mul(times(factor, v128.load(speed + offset)), slope)),
      )
    }
  }
}

/** The unit normal's component on the face above `cell`, less that on the face below, over the spacing. */
function normalChange(
  cell: usize,
  stride: usize,
  first: usize,
  second: usize,
  k: f32,
  kFirst: f32,
  kSecond: f32,
): v128 {
  const weight = f32x4.splat(kFirst / 4)
  const middle = across(cell, first)
  // The guard keeps 0/0 out of flat regions.
  const guard = f32x4.splat(1e-30)
  let above = add(guard, square(mul(weight, add(middle, across(cell + stride, first)))))
  let below = add(guard, square(mul(weight, add(middle, across(cell - stride, first)))))
  if (second) {
    const other = across(cell, second)
    above = add(above, square(times(kSecond / 4, add(other, across(cell + stride, second)))))
    below = add(below, square(times(kSecond / 4, add(other, across(cell - stride, second)))))
  }
  const up = times(k, sub(v128.load(cell + stride), v128.load(cell)))
  const down = times(k, sub(v128.load(cell), v128.load(cell - stride)))
  const upper = f32x4.div(up, f32x4.sqrt(add(above, square(up))))
  const lower = f32x4.div(down, f32x4.sqrt(add(below, square(down))))
  return times(k, sub(upper, lower))
}

/**
 * out += (factor · wanted − diffusion) |∇f| ∇·(∇f/|∇f|): of the diffusion's motion, only the wanted is left.
 * @entries count: runs
 * @entries f.length: out
 */
export function addCounterTerm(
  count: i32,
  runs: Integers,
  f: Floats,
  out: Floats,
  row: usize,
  layer: usize,
  kx: f32,
  ky: f32,
  kz: f32,
  factor: f32,
  wanted: Floats,
  diffusion: f32,
): void {
  const wx = f32x4.splat(kx / 2)
  const wy = f32x4.splat(ky / 2)
  const wz = f32x4.splat(kz / 2)
  for (let run = 0; run < count; run++) {
    const end = offsetOf(runs, 2 * run + 1)
    for (let offset = offsetOf(runs, 2 * run); offset < end; offset += 16) {
      const cell = f + offset
      let curvature = add(
        normalChange(cell, 4, row, layer, kx, ky, kz),
        normalChange(cell, row, 4, layer, ky, kx, kz),
      )
      if (layer) curvature = add(curvature, normalChange(cell, layer, 4, row, kz, kx, ky))
      const slope = f32x4.sqrt(slopeSquared(cell, row, layer, wx, wy, wz))
      const weight = sub(times(factor, v128.load(wanted + offset)), f32x4.splat(diffusion))
      v128.store(out + offset, add(v128.load(out + offset), mul(weight, mul(slope, curvature))))
    }
  }
}

/**
 * out = (1 − share) out + share f.
 * @entries count: runs
 * @entries f.length: out
 */
export function blend(count: i32, runs: Integers, f: Floats, out: Floats, share: f32): void {
  for (let run = 0; run < count; run++) {
    const end = offsetOf(runs, 2 * run + 1)
    for (let offset = offsetOf(runs, 2 * run); offset < end; offset += 16) {
      v128.store(
        out + offset,
        add(times(1 - share, v128.load(out + offset)), times(share, v128.load(f + offset))),
      )
    }
  }
}
