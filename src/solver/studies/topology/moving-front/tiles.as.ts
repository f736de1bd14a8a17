import { Bytes, Floats } from '../../../numerics/pointers.shared.as'

/**
 * For each tile of 4 × 4 × 4 cells, sets bit 1 if some φ is below `settled`, and bit 2 if some φ is above
 * −`settled`. `f` starts at the first cell, and the strides are in bytes. Tiles at the far sides read ghosts.
 * @entries across * up * deep: flags
 */
export function classifyTiles(
  f: Floats,
  row: usize,
  layer: usize,
  across: i32,
  up: i32,
  deep: i32,
  settled: f32,
  flags: Bytes,
): void {
  const depth: usize = layer ? 4 : 1
  for (let k = 0; k < deep; k++) {
    for (let j = 0; j < up; j++) {
      for (let i = 0; i < across; i++) {
        const corner = f + 4 * (usize(k) * layer + usize(j) * row + usize(i) * 4)
        let low = v128.load(corner)
        let high = low
        for (let z: usize = 0; z < depth; z++) {
          for (let y: usize = 0; y < 4; y++) {
            const values = v128.load(corner + z * layer + y * row)
            low = f32x4.pmin(low, values)
            high = f32x4.pmax(high, values)
          }
        }
        const below = v128.any_true(f32x4.lt(low, f32x4.splat(settled)))
        const above = v128.any_true(f32x4.gt(high, f32x4.splat(-settled)))
        store<u8>(flags + usize(i + across * (j + up * k)), i32(below) | (i32(above) << 1))
      }
    }
  }
}

/**
 * Gives each tile the bits of its two neighbours along one axis as well.
 * @entries total: flags, out
 */
export function spreadFlags(
  total: i32,
  stride: i32,
  length: i32,
  periodic: bool,
  flags: Bytes,
  out: Bytes,
): void {
  for (let block = 0; block < total; block += stride * length) {
    for (let index = 0; index < length; index++) {
      const before = index > 0 ? index - 1 : periodic ? length - 1 : index
      const after = index < length - 1 ? index + 1 : periodic ? 0 : index
      for (let tile = block; tile < block + stride; tile++) {
        const neighbours = load<u8>(flags + tile + before * stride) | load<u8>(flags + tile + after * stride)
        store<u8>(out + tile + index * stride, neighbours | load<u8>(flags + tile + index * stride))
      }
    }
  }
}
