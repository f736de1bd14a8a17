export interface TriangleMesh {
  /** x, y and z of each vertex. */
  positions: Float32Array
  /** Three vertices for each triangle, anticlockwise seen from outside. */
  triangles: Uint32Array
}

/** The normal of a triangle, as long as twice its area. */
export function areaNormal({ positions, triangles }: TriangleMesh, triangle: number): number[] {
  const origin = 3 * triangles[3 * triangle]
  const [u, v] = [1, 2].map((corner) => {
    const start = 3 * triangles[3 * triangle + corner]
    return [0, 1, 2].map((axis) => positions[start + axis] - positions[origin + axis])
  })
  return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]]
}
