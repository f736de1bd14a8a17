// Energies are compared to their last digits, so they are summed in blocks, and the blocks with compensation.
export const blockBytes: usize = 1024

/** Adds to a sum whose second lane holds what rounding has lost from the first (Knuth's two-sum). */
export function compensate(total: v128, addend: f64): v128 {
  const before = f64x2.extract_lane(total, 0)
  const sum = before + addend
  const taken = sum - before
  const lost = before - (sum - taken) + (addend - taken)
  return f64x2.replace_lane(f64x2.splat(sum), 1, f64x2.extract_lane(total, 1) + lost)
}
