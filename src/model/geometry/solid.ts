import { areaNormal, type TriangleMesh } from './triangle-mesh'

/** Six times the volume of the tetrahedron between a triangle and the mesh's first vertex. */
function coneVolume(mesh: TriangleMesh, triangle: number): number {
  const start = 3 * mesh.triangles[3 * triangle]
  const { positions } = mesh
  return areaNormal(mesh, triangle).reduce(
    (sum, part, axis) => sum + part * (positions[start + axis] - positions[axis]),
    0,
  )
}

export function enclosedVolume(mesh: TriangleMesh): number {
  let sum = 0
  for (let triangle = 0; 3 * triangle < mesh.triangles.length; triangle++) sum += coneVolume(mesh, triangle)
  return sum / 6
}

export interface SolidReport {
  volume: number
  /** Separate bodies. A cavity is not one. */
  pieces: number
  /** Why the surface does not bound a solid, if it does not. */
  fault?: string
}

/** In a closed and consistently oriented surface, each edge is run along exactly once in each direction. */
export function examineSolid(mesh: TriangleMesh): SolidReport {
  const { triangles } = mesh
  const count = mesh.positions.length / 3
  const parents = Int32Array.from({ length: count }, (_, vertex) => vertex)
  function rootOf(vertex: number): number {
    while (parents[vertex] !== vertex) vertex = parents[vertex] = parents[parents[vertex]]
    return vertex
  }
  const forward = new Float64Array(triangles.length)
  const backward = new Float64Array(triangles.length)
  let fault = triangles.length ? undefined : 'it has no facets'
  triangles.forEach((from, edge) => {
    const to = triangles[edge % 3 === 2 ? edge - 2 : edge + 1]
    if (from === to) fault = 'a facet has no area'
    forward[edge] = from * count + to
    backward[edge] = to * count + from
    parents[rootOf(from)] = rootOf(to)
  })
  forward.sort()
  backward.sort()
  if (forward.some((edge, i) => edge === forward[i + 1]))
    fault ??= 'facets face opposite ways, or more than two share an edge'
  if (forward.some((edge, i) => edge !== backward[i])) fault ??= 'it has a hole'
  const shells = new Map<number, number>()
  for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
    const root = rootOf(triangles[3 * triangle])
    shells.set(root, (shells.get(root) ?? 0) + coneVolume(mesh, triangle) / 6)
  }
  const volumes = [...shells.values()]
  return {
    volume: volumes.reduce((a, b) => a + b, 0),
    pieces: volumes.filter((each) => each > 0).length,
    fault,
  }
}
