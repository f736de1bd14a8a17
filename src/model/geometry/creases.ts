import { dot, magnitude } from './space'

/** Facets that meet at less than 30° are taken for one curved face: CAD exports put 12 or more round a circle. */
const smoothCosine = Math.cos(Math.PI / 6 + 1e-6)

/** For each facet, the number from 0 of the smooth patch that it lies in. */
export function patchesBetweenCreases<
  Facets extends { dimension: number; corners: number[]; positions: number[] },
>(facets: Facets, normalOf: (facets: Facets, facet: number) => number[]): number[] {
  const { dimension, corners, positions } = facets
  const normals = Array.from({ length: corners.length / dimension }, (_, facet) => normalOf(facets, facet))
  const parents = normals.map((_, facet) => facet)
  function rootOf(facet: number): number {
    while (parents[facet] !== facet) facet = parents[facet] = parents[parents[facet]]
    return facet
  }
  // Segments meet at a vertex, and triangles at an edge.
  const firstAt = new Map<number, number>()
  corners.forEach((vertex, slot) => {
    const facet = Math.floor(slot / dimension)
    const next = dimension === 2 ? vertex : corners[3 * facet + ((slot + 1) % 3)]
    const key = Math.min(vertex, next) * positions.length + Math.max(vertex, next)
    const other = firstAt.get(key)
    if (other === undefined) return void firstAt.set(key, facet)
    const [own, theirs] = [normals[facet], normals[other]]
    if (dot(own, theirs) > smoothCosine * magnitude(own) * magnitude(theirs))
      parents[rootOf(facet)] = rootOf(other)
  })
  const numbers = new Map<number, number>()
  return parents.map((_, facet) => {
    const root = rootOf(facet)
    if (!numbers.has(root)) numbers.set(root, numbers.size)
    return numbers.get(root)!
  })
}
