import type { Problem } from '../core/problem'

/** Nearly square cells, about `total` of them. */
export function evenCells(size: readonly number[], total: number): number[] {
  const volume = size.reduce((product, length) => product * length)
  const spacing = (volume / total) ** (1 / size.length)
  return size.map((length) => Math.max(4, Math.round(length / spacing)))
}

/** Refuses a list, such as `cells` or a vector, that does not have one entry for each axis of the domain. */
export function checkAxisCount(
  field: string,
  entries: readonly unknown[] | undefined,
  dimension: number,
): Problem[] {
  if (!entries || entries.length === dimension) return []
  const problem = `This has ${entries.length} entries, but the domain is ${dimension}D.`
  return [{ field, problem, remedy: `Enter one for each of ${dimension === 2 ? 'x and y' : 'x, y and z'}.` }]
}

/** The index along each axis of an entry in an array with `counts` entries along the axes, the first running fastest. */
export function axisIndices(index: number, counts: readonly number[]): number[] {
  let rest = index
  return counts.map((count) => {
    const own = rest % count
    rest = (rest - own) / count
    return own
  })
}
