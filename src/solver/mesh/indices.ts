/** Every way to take one entry from each list. The first list's entry changes fastest. */
export function combinations<Entry>(lists: Entry[][]): Entry[][] {
  return lists.reduce<Entry[][]>(
    (heads, list) => list.flatMap((entry) => heads.map((head) => [...head, entry])),
    [[]],
  )
}

/** The index of an entry in an array with `counts` entries along the axes. */
export function flatIndex(indices: readonly number[], counts: readonly number[]): number {
  return indices.reduceRight((index, own, axis) => index * counts[axis] + own, 0)
}

/** The flat index of every combination of indices along the axes, the first running fastest. */
export function latticeIndices(
  [xs, ys, zs = [0]]: number[][],
  [width, height]: readonly number[],
): Int32Array {
  const indices = new Int32Array(xs.length * ys.length * zs.length)
  let slot = 0
  for (const z of zs) for (const y of ys) for (const x of xs) indices[slot++] = x + width * (y + height * z)
  return indices
}
