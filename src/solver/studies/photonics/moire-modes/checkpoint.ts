// The eigensolver's block in a checkpoint file, where a complex vector is all its real parts and then all its
// imaginary parts.
import type { Rows, VectorSpace } from '@/solver/numerics/eigen/rows'

/** Where the number at an index of the block lies in the file. */
function savedIndex(index: number, { size, complex }: VectorSpace): number {
  if (!complex) return index
  const within = index % (2 * size)
  return index - within + (within % 2) * size + (within >> 1)
}

export function saveBlock({ data, space }: Rows): Float64Array {
  const saved = new Float64Array(data.length)
  for (let i = 0; i < data.length; i++) saved[savedIndex(i, space)] = data[i]
  return saved
}

export function restoreBlock(saved: Float64Array, space: VectorSpace): Float64Array {
  return saved.map((_, i) => saved[savedIndex(i, space)])
}
