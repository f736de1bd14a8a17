// The terms of one Euler step, four cells at a time. Lengths are in cells, and arrays have four ghost layers.
// `runs` lists the stretches of rows to update, as the first cell of each and the cell past its end.
// `row` and `layer` are the strides along y and z in bytes; `layer` is 0 in 2D, which zeroes each z difference.
import { Floats, getInteger, Integers } from '../../../numerics/pointers.shared.as'

function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b)
}

function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b)
}

function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b)
}

function times(factor: f32, a: v128): v128 {
  return f32x4.mul(f32x4.splat(factor), a)
}

function square(a: v128): v128 {
  return f32x4.mul(a, a)
}

function clamp(value: v128, low: v128, high: v128): v128 {
  return f32x4.pmin(f32x4.pmax(value, low), high)
}

function offsetOf(runs: Integers, index: i32): usize {
  return usize(getInteger(runs, index)) << 2
}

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

/** out = f + factor ∇²f: nine points in 2D, and seven in 3D. */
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

/** out += factor φ (1 − φ²). */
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

/** out += factor (1 − |∇ψ|²) tanh(steepness ψ). */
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

/** out += factor · speed · |∇f|. */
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

/** out += factor · speed · (1 − bend f²): the slope that the profile should have. */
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

/** out += (factor · wanted − diffusion) |∇f| ∇·(∇f/|∇f|): of the diffusion's motion, only the wanted is left. */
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

/** The value at `distance` bytes downstream, in each lane's own direction. */
function downstream(cell: usize, distance: usize, forward: v128): v128 {
  return v128.bitselect(v128.load(cell + distance), v128.load(cell - distance), forward)
}

function between(value: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  const low = f32x4.pmin(f32x4.pmin(a, b), f32x4.pmin(c, d))
  const high = f32x4.pmax(f32x4.pmax(a, b), f32x4.pmax(c, d))
  return clamp(value, low, high)
}

/**
 * Convex ENO: clamps the first difference between the candidates of order 2, 3 and 4 in turn. The arguments are
 * the differences from upstream to downstream; `d` is the one just upstream of the cell. Candidates are written
 * as corrections to `d`, by second (s), third (t) and fourth differences.
 */
function ceno4(a: v128, b: v128, c: v128, d: v128, e: v128, f: v128, g: v128): v128 {
  const s1 = sub(c, b)
  const s2 = sub(d, c)
  const s3 = sub(e, d)
  const s4 = sub(f, e)
  const t1 = sub(s2, s1)
  const t2 = sub(s3, s2)
  const t3 = sub(s4, s3)
  const back = times(0.5, s2)
  const ahead = times(0.5, s3)
  const first = add(back, times(1.0 / 3, t1))
  const middle = add(back, times(1.0 / 3, t2))
  const last = sub(ahead, times(1.0 / 6, t3))
  const second = clamp(f32x4.splat(0), f32x4.pmin(back, ahead), f32x4.pmax(back, ahead))
  const third = between(second, first, middle, last, last)
  const fourth = between(
    third,
    add(first, times(0.25, sub(t1, sub(s1, sub(b, a))))),
    add(first, times(0.25, sub(t2, t1))),
    times(0.5, add(middle, last)),
    add(last, times(1.0 / 12, sub(sub(sub(g, f), s4), t3))),
  )
  return add(d, fourth)
}

/** The square of Jiang and Peng's smoothness indicator, each times 4. */
function roughness(bend: v128, slope: v128): v128 {
  return square(add(f32x4.splat(4e-6), add(times(13.0 / 3, square(bend)), square(slope))))
}

/** Blends the three candidates of order 3. The arguments are as for `ceno4`. */
function weno5(b: v128, c: v128, d: v128, e: v128, f: v128): v128 {
  const s2 = sub(d, c)
  const s3 = sub(e, d)
  const t1 = sub(s2, sub(c, b))
  const t2 = sub(s3, s2)
  const t3 = sub(sub(f, e), s3)
  const r1 = roughness(t1, add(t1, add(s2, s2)))
  const r2 = roughness(t2, add(s2, s3))
  const r3 = roughness(t3, sub(t3, add(s3, s3)))
  // The weights 1/r1, 6/r2 and 3/r3, over a common denominator.
  const w1 = mul(r2, r3)
  const w2 = times(6, mul(r1, r3))
  const w3 = times(3, mul(r1, r2))
  const blend = add(mul(add(w1, w1), sub(t1, t2)), mul(w3, sub(t2, t3)))
  const middle = add(s2, add(s3, s3))
  return add(d, times(1.0 / 6, add(middle, f32x4.div(blend, add(w1, add(w2, w3))))))
}

/** out −= factor · velocity · ∂f, upwind along the axis of this stride. */
export function addAdvection(
  count: i32,
  runs: Integers,
  f: Floats,
  out: Floats,
  stride: usize,
  factor: f32,
  velocity: Floats,
  weno: bool,
): void {
  for (let run = 0; run < count; run++) {
    const end = offsetOf(runs, 2 * run + 1)
    for (let offset = offsetOf(runs, 2 * run); offset < end; offset += 16) {
      const cell = f + offset
      const speed = times(factor, v128.load(velocity + offset))
      const forward = f32x4.gt(speed, f32x4.splat(0))
      const centre = v128.load(cell)
      const up1 = downstream(cell, -stride, forward)
      const up2 = downstream(cell, -(2 * stride), forward)
      const up3 = downstream(cell, -(3 * stride), forward)
      const down1 = downstream(cell, stride, forward)
      const down2 = downstream(cell, 2 * stride, forward)
      const b = sub(up2, up3)
      const c = sub(up1, up2)
      const d = sub(centre, up1)
      const e = sub(down1, centre)
      const next = sub(down2, down1)
      let slope: v128
      if (weno) {
        slope = weno5(b, c, d, e, next)
      } else {
        const a = sub(up3, downstream(cell, -(4 * stride), forward))
        slope = ceno4(a, b, c, d, e, next, sub(downstream(cell, 3 * stride, forward), down2))
      }
      v128.store(out + offset, sub(v128.load(out + offset), mul(f32x4.abs(speed), slope)))
    }
  }
}

/** out = (1 − share) out + share f. */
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
