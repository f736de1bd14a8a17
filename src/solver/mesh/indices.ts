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

/** The inverse of `flatIndex`. */
export function axisIndices(index: number, counts: readonly number[]): number[] {
  let rest = index
  return counts.map((count) => {
    const own = rest % count
    rest = (rest - own) / count
    return own
  })
}
