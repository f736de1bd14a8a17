import type { Point } from '@/model/geometry/schema'
import { frameDistances } from './arrangement'
import { frameCoordinates } from './drawing'
import { edgeKey } from './faces'
import { mapLength, mapQuad, type QuadMesh } from './mesh'

/** The nodes of continuous elements of one degree. */
export interface Numbering {
  count: number
  /** The nodes before this lie on edges and vertices; the rest are each inside one element. */
  skeleton: number
  /** The node at (ξᵢ, ηⱼ) of element e is `nodes[(e · (degree + 1) + j) · (degree + 1) + i]`. */
  nodes: Int32Array
}

/** The edges, as pairs of vertices, that only one element has: on the frame, or round a hole. */
export function boundaryEdges({
  quads,
}: QuadMesh): { quad: number; edge: number; from: number; to: number }[] {
  const edges = quads.flatMap(({ vertices }, quad) =>
    vertices.map((from, edge) => ({ quad, edge, from, to: vertices[(edge + 1) % 4] })),
  )
  const keys = new Set(edges.map(({ from, to }) => edgeKey(from, to)))
  return edges.filter(({ from, to }) => !keys.has(edgeKey(to, from)))
}

/** For each axis, the map from the vertices where the frame's coordinate is 1 to their twins where it is 0. */
export function twinVertices(mesh: QuadMesh): Map<number, number>[] {
  const { frame, points } = mesh
  const sides = [0, 1, 2, 3].map(() => new Set<number>())
  for (const { from, to } of boundaryEdges(mesh)) {
    const [first, second] = [from, to].map((vertex) => frameDistances(frame, points[vertex]))
    const gaps = first.map((gap, side) => Math.abs(gap) + Math.abs(second[side]))
    // Of two frame edges that a tiny element edge is close to, it lies on the one that it runs along.
    const side = gaps.indexOf(Math.min(...gaps))
    if (gaps[side] < 1e-6 * (first[0] + first[1])) sides[side].add(from).add(to)
  }
  return [0, 1].map((axis) => {
    const along = (vertex: number) => frameCoordinates(frame, points[vertex])[1 - axis]
    const [low, high] = [0, 1].map((side) => [...sides[2 * axis + side]].sort((a, b) => along(a) - along(b)))
    return new Map(low.length === high.length ? high.map((vertex, i) => [vertex, low[i]]) : [])
  })
}

/** The place in an element's grid of the node `step` along an edge. */
export function edgeNode(degree: number, edge: number, step: number): number {
  const i = [step, degree, degree - step, 0][edge]
  const j = [0, step, degree, degree - step][edge]
  return j * (degree + 1) + i
}

/** Numbers the nodes. Along the axes in `joined`, nodes on opposite edges of the frame are one. */
export function numberNodes(mesh: QuadMesh, degree: number, joined = mesh.frame.periodic): Numbering {
  const twins = twinVertices(mesh).filter((_, axis) => joined[axis])
  if (twins.some((twin) => twin.size === 0)) throw new Error('Opposite edges of the mesh do not match.')
  const width = degree + 1
  const nodes = new Int32Array(mesh.quads.length * width * width)
  const firstNodes = new Map<number, number>()
  let count = 0
  function claim(key: number, length: number): number {
    if (!firstNodes.has(key)) firstNodes.set(key, (count += length) - length)
    return firstNodes.get(key)!
  }
  mesh.quads.forEach(({ vertices }, element) => {
    const offset = element * width * width
    vertices.forEach((vertex, edge) => {
      const original = twins.reduce((copy, twin) => twin.get(copy) ?? copy, vertex)
      nodes[offset + edgeNode(degree, edge, 0)] = claim(edgeKey(original, original), 1)
      const ends = [vertex, vertices[(edge + 1) % 4]]
      const twin = twins.find((candidate) => ends.every((end) => candidate.has(end)))
      const [from, to] = ends.map((end) => twin?.get(end) ?? end)
      const first = claim(edgeKey(Math.min(from, to), Math.max(from, to)), degree - 1)
      for (let step = 1; step < degree; step++) {
        nodes[offset + edgeNode(degree, edge, step)] = first + (from < to ? step : degree - step) - 1
      }
    })
  })
  const skeleton = count
  for (let element = 0; element < mesh.quads.length; element++) {
    for (let j = 1; j < degree; j++) {
      for (let i = 1; i < degree; i++) nodes[(element * width + j) * width + i] = count++
    }
  }
  return { count, skeleton, nodes }
}

/** What `mapQuad` gives at each pair of `abscissae` in each element, in the order of `Numbering.nodes`. */
export function mapNodes({ points, quads }: QuadMesh, abscissae: Float64Array): Float64Array {
  const width = abscissae.length
  const maps = new Float64Array(quads.length * width * width * mapLength)
  const mapped = new Float64Array(mapLength)
  for (let slot = 0; slot < quads.length * width * width; slot++) {
    const row = Math.floor(slot / width)
    mapQuad(points, quads[Math.floor(row / width)], abscissae[slot % width], abscissae[row % width], mapped)
    maps.set(mapped, slot * mapLength)
  }
  return maps
}

/** The outline of an element, with `steps` chords on each arc. */
export function quadOutline({ points, quads }: QuadMesh, element: number, steps = 6): Point[] {
  const mapped = new Float64Array(mapLength)
  return [0, 1, 2, 3].flatMap((edge) => {
    const count = quads[element].arcs[edge] ? steps : 1
    return Array.from({ length: count }, (_, step): Point => {
      const along = (2 * step) / count - 1
      mapQuad(points, quads[element], [along, 1, -along, -1][edge], [-1, along, 1, -along][edge], mapped)
      return [mapped[0], mapped[1]]
    })
  })
}
