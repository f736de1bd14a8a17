import { multiplyAdd } from './pointers.shared.as'

/** Every module with fused products exports this, so that the loader can try them: drafts differed in their order. */
export function probeMultiplyAdd(sum: f64, a: f64, b: f64): f64 {
  return f64x2.extract_lane(multiplyAdd(f64x2.splat(sum), f64x2.splat(a), f64x2.splat(b)), 0)
}
