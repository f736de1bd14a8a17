interface Surface {
  vertices: number[]
  triangles: number[]
}

/** Sorts the triangles into layers, and gives the positions in `triangles` of those that may reach a height. */
function layersOf({ vertices, triangles }: Surface): (z: number) => number[] {
  const heights = triangles.map((vertex) => vertices[3 * vertex + 2])
  const bottom = heights.reduce((a, b) => Math.min(a, b))
  const top = heights.reduce((a, b) => Math.max(a, b))
  const count = Math.min(128, Math.ceil(Math.sqrt(triangles.length)))
  const layerOf = (z: number) => Math.floor((count * (z - bottom)) / (top - bottom || 1))
  const layers = Array.from({ length: count + 1 }, (): number[] => [])
  for (let first = 0; first < triangles.length; first += 3) {
    const own = heights.slice(first, first + 3).map(layerOf)
    for (let layer = Math.min(...own); layer <= Math.max(...own); layer++) layers[layer].push(first)
  }
  return (z) => layers[layerOf(z)] ?? []
}

/**
 * For a closed triangle mesh, gives the x at which a line of constant y and z crosses it. A point is inside if
 * an odd number lie before it. The last line is remembered, so ask row by row.
 */
export function surfaceCrossings({ vertices, triangles }: Surface): (y: number, z: number) => number[] {
  /** Twice the area of (from, to, line) seen along x. The two triangles at an edge get exactly opposite values. */
  function side(from: number, to: number, y: number, z: number): number {
    return (
      (vertices[from + 1] - y) * (vertices[to + 2] - z) - (vertices[from + 2] - z) * (vertices[to + 1] - y)
    )
  }

  /** A line through an edge or a vertex counts as if nudged by (δ, δ²), so that exactly one triangle takes it. */
  function signOf(area: number, from: number, to: number): number {
    return Math.sign(area || vertices[from + 2] - vertices[to + 2] || vertices[to + 1] - vertices[from + 1])
  }

  const trianglesAtHeight = layersOf({ vertices, triangles })
  let [lastY, lastZ] = [NaN, NaN]
  let crossings: number[] = []
  return (y, z) => {
    if (y === lastY && z === lastZ) return crossings
    lastY = y
    lastZ = z
    crossings = []
    for (const first of trianglesAtHeight(z)) {
      const a = 3 * triangles[first]
      const b = 3 * triangles[first + 1]
      const c = 3 * triangles[first + 2]
      const weightA = side(b, c, y, z)
      const weightB = side(c, a, y, z)
      const weightC = side(a, b, y, z)
      if (Math.abs(signOf(weightA, b, c) + signOf(weightB, c, a) + signOf(weightC, a, b)) !== 3) continue
      const weighted = weightA * vertices[a] + weightB * vertices[b] + weightC * vertices[c]
      crossings.push(weighted / (weightA + weightB + weightC))
    }
    return crossings
  }
}
