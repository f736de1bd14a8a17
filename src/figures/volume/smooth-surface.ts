// A closed mesh made ready for shading: smooth where it curves, and sharp at its creases.
import type { Surface, VolumeFigure } from '@/model/api/figure'
import { areaNormal } from '@/model/geometry/triangle-mesh'
import type { Isosurface } from './isosurface'

/** Facets that meet at less than 35° are shaded as one curved face. */
const smoothCosine = Math.cos((35 * Math.PI) / 180)

interface Shading {
  /** The mesh's vertex behind each shaded one. A vertex on a crease has several. */
  sources: number[]
  normals: Float32Array
  triangles: Uint32Array
}

const shadings = new WeakMap<Surface['triangles'], Shading>()

function shadingOf({ positions, triangles }: Surface): Shading {
  const mesh = { positions, triangles: Uint32Array.from(triangles) }
  const facetNormals = Array.from({ length: triangles.length / 3 }, (_, facet) => areaNormal(mesh, facet))
  const areas = facetNormals.map(([x, y, z]) => Math.sqrt(x * x + y * y + z * z))
  const slotsAt = Array.from({ length: positions.length / 3 }, (): number[] => [])
  triangles.forEach((vertex, slot) => slotsAt[vertex].push(slot))
  const sources: number[] = []
  const normals: number[] = []

  /** The sum of the normals of the facets round a vertex that lie on the same side of any crease as `facet`. */
  function normalBeside(facet: number, slots: number[]): number[] {
    const own = facetNormals[facet]
    const sum = [0, 0, 0]
    for (const slot of slots) {
      const other = Math.floor(slot / 3)
      const normal = facetNormals[other]
      const overlap = own[0] * normal[0] + own[1] * normal[1] + own[2] * normal[2]
      if (overlap < smoothCosine * areas[facet] * areas[other]) continue
      for (let axis = 0; axis < 3; axis++) sum[axis] += normal[axis]
    }
    return sum
  }

  slotsAt.forEach((slots, vertex) => {
    let last: number[] = []
    for (const slot of slots) {
      const normal = normalBeside(Math.floor(slot / 3), slots)
      if (normal.some((part, axis) => part !== last[axis])) {
        const length = Math.hypot(...normal) || 1
        normals.push(normal[0] / length, normal[1] / length, normal[2] / length)
        sources.push(vertex)
        last = normal
      }
      mesh.triangles[slot] = sources.length - 1
    }
  })
  return { sources, normals: Float32Array.from(normals), triangles: mesh.triangles }
}

export function shadedSurface(surface: NonNullable<VolumeFigure['surface']>): Isosurface {
  if (!shadings.has(surface.triangles)) shadings.set(surface.triangles, shadingOf(surface))
  const { sources, normals, triangles } = shadings.get(surface.triangles)!
  return {
    positions: normals.map((_, slot) => surface.positions[3 * sources[Math.floor(slot / 3)] + (slot % 3)]),
    values: Float32Array.from(sources, (vertex) => surface.values?.[vertex] ?? 0),
    normals,
    triangles,
    firstCap: triangles.length / 3,
  }
}
