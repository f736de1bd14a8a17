import { wavenumbersOf, waveVectorOf, type Projection } from './projection'

/** Every integer vector with |k_j| ≤ reach[j], in rising order, the last entry fastest. */
export function integerBox(reach: number[]): number[][] {
  let vectors: number[][] = [[]]
  for (const most of reach) {
    const entries = Array.from({ length: 2 * most + 1 }, (_, i) => i - most)
    vectors = vectors.flatMap((vector) => entries.map((entry) => [...vector, entry]))
  }
  return vectors
}

/**
 * The shortest integer k ≠ 0 with P k = 0 and no entry above `reach`, if the columns are rationally dependent.
 * The two halves of k are listed apart and matched by sorting, so the cost is the square root of the box's size.
 */
export function integerRelation(projection: Projection, reach: number): number[] | undefined {
  const rank = projection[0].length
  const split = rank >> 1
  const most = Math.min(reach, Math.floor((5000 ** (1 / (rank - split)) - 1) / 2))
  const tolerance = 1e-10 * Math.max(...wavenumbersOf(projection))
  // Wave vectors are sorted by their component along a direction that no lattice favours.
  const keys = projection[0].map((_, j) =>
    projection.reduce((sum, row, i) => sum + row[j] * Math.cos(1 + i), 0),
  )
  function half(first: number, end: number, sign: number) {
    const vectors = integerBox(Array<number>(end - first).fill(most))
    const keyed = vectors.map((k) => ({
      k,
      key: sign * k.reduce((sum, entry, j) => sum + entry * keys[first + j], 0),
    }))
    return keyed.sort((a, b) => a.key - b.key)
  }
  const tails = half(split, rank, -1)
  let shortest: number[] | undefined
  let start = 0
  for (const head of half(0, split, 1)) {
    while (start < tails.length && tails[start].key < head.key - 2 * tolerance) start++
    for (let i = start; i < tails.length && tails[i].key <= head.key + 2 * tolerance; i++) {
      const k = [...head.k, ...tails[i].k]
      if (!((k.find((entry) => entry !== 0) ?? 0) > 0)) continue
      if (shortest && Math.hypot(...k) >= Math.hypot(...shortest)) continue
      if (Math.hypot(...waveVectorOf(projection, k)) <= tolerance) shortest = k
    }
  }
  return shortest
}

/** A warning if the lattice is commensurate within `reach`, which is the grid's length as a rule. */
export function commensurateWarnings(projection: Projection, reach: number): string[] {
  const relation = integerRelation(projection, reach)
  if (!relation) return []
  return [
    `The lattice is commensurate: its wave vectors, taken (${relation.join(', ')}) times, add up to zero. The ` +
      'medium then repeats, and the same plane wave is counted more than once. Change the twist or the ratio a ' +
      'little, or describe the periodic medium with fewer waves.',
  ]
}
