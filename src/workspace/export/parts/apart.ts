// STL knows a vertex only by its position. Where two sheets of a surface touch, their vertices must not coincide.
import type { Surface } from '@/model/api/figure'
import { difference, magnitude, shifted } from '@/model/geometry/space'
import type { TriangleMesh } from '@/model/geometry/triangle-mesh'

/** A vertex is moved by this share of the largest coordinate: some tens of steps of single precision. */
const nudge = 2e-6
const mostRounds = 8

/** The vertices that share their position with another. */
export function coincidentVertices(positions: Float32Array): Set<number> {
  const firstAt = new Map<string, number>()
  const coincident = new Set<number>()
  for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
    const key = `${positions[3 * vertex]} ${positions[3 * vertex + 1]} ${positions[3 * vertex + 2]}`
    const first = firstAt.get(key)
    if (first === undefined) firstAt.set(key, vertex)
    else coincident.add(first).add(vertex)
  }
  return coincident
}

/** The surface with each such vertex drawn a little towards its own neighbours. */
export function withVerticesApart(surface: Surface): TriangleMesh {
  const positions = surface.positions.slice()
  const triangles = Uint32Array.from(surface.triangles)
  const step = nudge * positions.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
  const pointOf = (vertex: number) => [...positions.subarray(3 * vertex, 3 * vertex + 3)]
  for (let round = 0; round < mostRounds; round++) {
    const pulls = new Map([...coincidentVertices(positions)].map((vertex) => [vertex, [0, 0, 0]]))
    if (pulls.size === 0) break
    triangles.forEach((vertex, slot) => {
      const pull = pulls.get(vertex)
      if (!pull) return
      const edge = difference(pointOf(triangles[slot % 3 === 2 ? slot - 2 : slot + 1]), pointOf(vertex))
      pulls.set(vertex, shifted(pull, edge, 1 / (magnitude(edge) || 1)))
    })
    for (const [vertex, pull] of pulls) {
      // Two flat sheets can pull alike, so later rounds move each vertex in a direction of its own.
      const direction = round === 0 ? pull : [1, 2, 3].map((axis) => Math.sin(axis * (vertex + round)))
      positions.set(shifted(pointOf(vertex), direction, step / (magnitude(direction) || 1)), 3 * vertex)
    }
  }
  return { positions, triangles }
}
