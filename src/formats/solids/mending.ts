// Makes a closed surface of triangles whose corners miss each other by rounding, or that face the wrong way.
import type { Bounds } from '@/model/api/figure'
import { examineSolid, type SolidReport } from '@/model/geometry/solid'
import { PointSet } from '../point-set'
import type { Dropped } from '../reading'

export interface Surface {
  vertices: number[]
  triangles: number[]
  faces?: number[]
}

/** More would not fit in a project file. */
export const mostFacets = 200_000

/** As shares of the body's size. The least that closes the surface is used, so that fine detail survives. */
const weldTolerances = [1e-9, 1e-7, 1e-6, 1e-5, 1e-4]

export function surfaceBounds({ vertices }: Pick<Surface, 'vertices'>): Bounds {
  const bounds = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] }
  vertices.forEach((value, i) => {
    bounds.min[i % 3] = Math.min(bounds.min[i % 3], value)
    bounds.max[i % 3] = Math.max(bounds.max[i % 3], value)
  })
  return bounds
}

export const vertexOf = (vertices: number[], index: number): number[] =>
  vertices.slice(3 * index, 3 * index + 3)

function examine({ vertices, triangles }: Surface): SolidReport {
  // Measured from the first vertex, so that single precision is enough far from the origin.
  const positions = Float32Array.from(vertices, (value, i) => value - vertices[i % 3])
  return examineSolid({ positions, triangles: Uint32Array.from(triangles) })
}

/** Joins near vertices. Facets that collapse go, as do repeats, and pairs that lie back to back. */
function welded({ vertices, triangles, faces }: Surface, tolerance: number): Surface {
  const joined = new PointSet<number[]>(tolerance)
  const numbers = Array.from({ length: vertices.length / 3 }, (_, i) => joined.add(vertexOf(vertices, i)))
  const facets = new Map<string, { corners: number[]; face: number; turn: number }>()
  for (let facet = 0; 3 * facet < triangles.length; facet++) {
    const corners = vertexOf(triangles, facet).map((vertex) => numbers[vertex])
    const [a, b, c] = corners
    const turn = Math.sign((a - b) * (b - c) * (c - a))
    if (turn === 0) continue
    const key = corners.toSorted((first, second) => first - second).join()
    if (facets.get(key)?.turn === -turn) facets.delete(key)
    else facets.set(key, { corners, face: faces?.[facet] ?? 0, turn })
  }
  const kept = [...facets.values()]
  return {
    vertices: joined.points.flat(),
    triangles: kept.flatMap(({ corners }) => corners),
    faces: faces && kept.map(({ face }) => face),
  }
}

function withFlipped(surface: Surface, isFlipped: (facet: number) => boolean): Surface {
  const { triangles } = surface
  const mirrored = (slot: number) => slot + 2 - 2 * (slot % 3)
  return {
    ...surface,
    triangles: triangles.map((vertex, slot) =>
      isFlipped(Math.floor(slot / 3)) ? triangles[mirrored(slot)] : vertex,
    ),
  }
}

/** The facets that face against most of their shell. Neighbours that agree run along their edge in opposite ways. */
function contraryFacets({ vertices, triangles }: Surface): Set<number> {
  const endOf = (slot: number) => triangles[slot % 3 === 2 ? slot - 2 : slot + 1]
  const edgeOf = (slot: number) =>
    Math.min(triangles[slot], endOf(slot)) * vertices.length + Math.max(triangles[slot], endOf(slot))
  const slotsAt = new Map<number, number[]>()
  for (const slot of triangles.keys())
    slotsAt.set(edgeOf(slot), [...(slotsAt.get(edgeOf(slot)) ?? []).slice(-2), slot])
  const senses = new Int8Array(triangles.length / 3)
  const contrary = new Set<number>()
  for (const seed of senses.keys()) {
    if (senses[seed]) continue
    senses[seed] = 1
    const shell = [seed]
    for (const facet of shell) {
      for (const slot of [3 * facet, 3 * facet + 1, 3 * facet + 2]) {
        for (const other of slotsAt.get(edgeOf(slot))!) {
          const neighbour = Math.floor(other / 3)
          if (senses[neighbour]) continue
          senses[neighbour] = triangles[other] === triangles[slot] ? -senses[facet] : senses[facet]
          shell.push(neighbour)
        }
      }
    }
    const majority = Math.sign(shell.reduce((sum, facet) => sum + senses[facet], 0)) || 1
    for (const facet of shell) if (senses[facet] !== majority) contrary.add(facet)
  }
  return contrary
}

/** A closed surface that faces outwards, and its volume; or else why there is none. */
export function mendSurface(
  raw: Surface,
  dropped: Dropped,
): { surface: Surface; volume: number } | { fault: string } {
  const { min, max } = surfaceBounds(raw)
  const size = Math.max(...max.map((high, axis) => high - min[axis]))
  let fault = 'it has no volume'
  for (const tolerance of size > 0 ? weldTolerances : []) {
    const joined = welded(raw, tolerance * size)
    let [surface, report] = [joined, examine(joined)]
    const contrary = report.fault?.includes('opposite') ? contraryFacets(joined) : new Set()
    if (contrary.size) {
      surface = withFlipped(joined, (facet) => contrary.has(facet))
      report = examine(surface)
    }
    fault = report.fault ?? fault
    if (report.fault || report.volume === 0) continue
    dropped.add('facet that faced inwards, now turned', contrary.size)
    if (!raw.faces)
      dropped.add(
        'facet that is repeated or has no area',
        (raw.triangles.length - surface.triangles.length) / 3,
      )
    return { surface: withFlipped(surface, () => report.volume < 0), volume: Math.abs(report.volume) }
  }
  return { fault }
}
