// The upwind terms of one Euler step. The arrays and `runs` are as in `sweep.as.ts`.
import { Floats, Integers } from '../../../numerics/pointers.shared.as'
import { add, clamp, mul, offsetOf, square, sub, times } from './lanes.shared.as'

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

/**
 * out −= factor · velocity · ∂f, upwind along the axis of this stride.
 * @entries count: runs
 * @entries f.length: out
 */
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

/** The rise of f into `cell` from the side that lies `stride` bytes behind it. */
function riseInto(cell: usize, stride: usize): v128 {
  const centre = v128.load(cell)
  const back1 = v128.load(cell - stride)
  const back2 = v128.load(cell - 2 * stride)
  const ahead1 = v128.load(cell + stride)
  return weno5(
    sub(back2, v128.load(cell - 3 * stride)),
    sub(back1, back2),
    sub(centre, back1),
    sub(ahead1, centre),
    sub(v128.load(cell + 2 * stride), ahead1),
  )
}

/** Godunov's choice: the square of the steeper slope from a side that the front comes from. */
function upwindSquare(cell: usize, stride: usize, k: f32, sign: v128): v128 {
  const steeper = f32x4.pmax(mul(sign, riseInto(cell, stride)), mul(sign, riseInto(cell, -stride)))
  return square(times(k, f32x4.pmax(steeper, f32x4.splat(0))))
}

/**
 * out += factor · speed · |∇f|, with a slope that stays stable in the corners that merging fronts leave.
 * @entries count: runs
 * @entries f.length: out
 */
export function addUpwindGrowth(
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
  for (let run = 0; run < count; run++) {
    const end = offsetOf(runs, 2 * run + 1)
    for (let offset = offsetOf(runs, 2 * run); offset < end; offset += 16) {
      const cell = f + offset
      const rate = times(factor, v128.load(speed + offset))
      const sign = v128.bitselect(f32x4.splat(-1), f32x4.splat(1), f32x4.gt(rate, f32x4.splat(0)))
      let sum = add(upwindSquare(cell, 4, kx, sign), upwindSquare(cell, row, ky, sign))
      if (layer) sum = add(sum, upwindSquare(cell, layer, kz, sign))
      v128.store(out + offset, add(v128.load(out + offset), mul(rate, f32x4.sqrt(sum))))
    }
  }
}
