// STEP (ISO 10303-21). Open CASCADE turns its faces into triangles; the caller brings that, for it is large.
import type { Imported, Piece } from '@/model/api/imported'
import { formatNumber, roundToDecimals } from '@/model/core/format'
import { crossProduct, difference, dot, magnitude, shifted } from '@/model/geometry/space'
import { Dropped, refuseImport } from '../reading'
import { findBores, intrusions, type Bore } from './bores'
import { boundsWithWalls, findWalls, type FacedSurface } from './cylinders'
import { mendSurface, mostFacets, surfaceBounds, vertexOf } from './mending'

/** A body as occt-import-js gives it, in millimetres. */
export interface CadMesh {
  attributes: { position: { array: number[] }; normal?: { array: number[] } }
  index: { array: number[] }
  brep_faces: { first: number; last: number }[]
}

/** How far facets may stray: as a share of the mean side of the bounding box, and in radians. */
export interface Deflection {
  linearDeflection: number
  angularDeflection: number
}

export type Tessellate = (bytes: Uint8Array, deflection: Deflection) => Promise<CadMesh[]>

/** Enough for most parts. The volume's error grows as this factor on the sag. */
const deflectionAt = (sag: number): Deflection => ({
  linearDeflection: 4e-4 * sag,
  angularDeflection: 0.3 * Math.sqrt(sag),
})
/** The promise is 0.1 %; the rest is left for the estimate's own error. */
const volumeTolerance = 8e-4
const mostPasses = 3

const metricPrefixes: Record<string, number | undefined> = {
  $: 1e3,
  KILO: 1e6,
  DECI: 100,
  CENTI: 10,
  MILLI: 1,
  MICRO: 1e-3,
  NANO: 1e-6,
}

/** The length of the file's unit: that of its first context, followed through any conversion. */
function millimetresPerUnit(text: string): number {
  const entity = (id: string) => new RegExp(`#${id}\\s*=([^;]*);`).exec(text)?.[1].replace(/\s/g, '') ?? ''
  function lengthOf(unit: string, depth: number): number {
    const conversion = /CONVERSION_BASED_UNIT\('[^']*',#(\d+)/.exec(unit)
    if (!conversion || depth > 4) return metricPrefixes[/SI_UNIT\(\.?(\w+|\$)/.exec(unit)?.[1] ?? ''] ?? NaN
    const [, factor, base = '0'] = /\(([\d.E+-]+)\)?,#(\d+)/i.exec(entity(conversion[1])) ?? []
    return Number(factor) * lengthOf(entity(base), depth + 1)
  }
  const ids = /GLOBAL_UNIT_ASSIGNED_CONTEXT\s*\(\s*\(([^)]{0,200})\)/.exec(text)?.[1].match(/\d+/g) ?? []
  const length = lengthOf(ids.map(entity).find((unit) => unit.includes('LENGTH_UNIT')) ?? '', 0)
  return length > 0 && Number.isFinite(length) ? length : 1
}

/** Several meshes as one surface, with their faces numbered through. */
function surfaceOf(meshes: CadMesh[], millimetres: number): FacedSurface {
  const surface: FacedSurface = { vertices: [], normals: [], triangles: [], faces: [] }
  let face = 0
  for (const { attributes, index, brep_faces: faces } of meshes) {
    const offset = surface.vertices.length / 3
    attributes.position.array.forEach((value, i) => {
      surface.vertices.push(value / millimetres)
      surface.normals.push(attributes.normal?.array[i] ?? 0)
    })
    for (const { first, last } of faces) {
      for (let facet = first; facet <= last; facet++) {
        surface.triangles.push(...vertexOf(index.array, facet).map((vertex) => vertex + offset))
        surface.faces.push(face)
      }
      face++
    }
  }
  return surface
}

/**
 * The volume between the facets and the true surface. An edge's middle lies (Δn · Δp) / 8 below the surface, and
 * the mean of a quadratic over a triangle is the mean of its values at the middles of the edges.
 */
function missedVolume({ vertices, normals, triangles }: FacedSurface): number {
  let volume = 0
  for (let facet = 0; 3 * facet < triangles.length; facet++) {
    const corners = vertexOf(triangles, facet)
    const alongEdges = (values: number[]) =>
      corners.map((vertex, i) => difference(vertexOf(values, corners[(i + 1) % 3]), vertexOf(values, vertex)))
    const [edges, turns] = [alongEdges(vertices), alongEdges(normals)]
    const area = magnitude(crossProduct(edges[0], edges[1])) / 2
    volume += (area / 24) * edges.reduce((sum, edge, i) => sum + dot(edge, turns[i]), 0)
  }
  return volume
}

/** Each closed mesh is a body. The others may be the loose faces of one more. */
function bodiesOf(meshes: CadMesh[], millimetres: number) {
  const dropped = new Dropped()
  function close(group: CadMesh[]) {
    const faced = surfaceOf(group, millimetres)
    const mended = mendSurface(faced, dropped)
    return 'fault' in mended ? [] : [{ ...mended, faced, missed: missedVolume(faced) }]
  }
  const closed = meshes.map((mesh) => close([mesh]))
  const open = meshes.filter((_, i) => closed[i].length === 0)
  const sewn = open.length > 1 ? close(open) : []
  if (sewn.length === 0) dropped.add('surface that encloses no solid', open.length)
  return { bodies: [...closed.flat(), ...sewn], dropped }
}

/** Tessellates again, more finely or more coarsely, until the volume is right and the facets fit in a project. */
async function tessellatedBodies(bytes: Uint8Array, millimetres: number, tessellate: Tessellate) {
  let sag = 1
  let best: (ReturnType<typeof bodiesOf> & { error: number }) | undefined
  for (let pass = 0; pass < mostPasses; pass++) {
    const meshes = await tessellate(bytes, deflectionAt(sag))
    const facets = meshes.reduce((sum, { index }) => sum + index.array.length / 3, 0)
    if (facets > mostFacets) {
      if (best) break
      sag *= (2 * facets) / mostFacets
      continue
    }
    const found = bodiesOf(meshes, millimetres)
    const volume = found.bodies.reduce((sum, body) => sum + body.volume, 0)
    const error = Math.abs(found.bodies.reduce((sum, body) => sum + body.missed, 0)) / volume
    best = { ...found, error }
    if (!(error > volumeTolerance) || sag > 1) break
    sag *= Math.max((0.7 * volumeTolerance) / error, facets / mostFacets)
  }
  return (
    best ??
    refuseImport(
      `The model needs more than ${mostFacets} facets.`,
      'Export one part, without threads or lettering.',
    )
  )
}

function borePiece({ origin, axis, radius, from, to }: Bore): Piece {
  const center = shifted(origin, axis, (from + to) / 2)
  const direction = axis.map((part) => roundToDecimals(part, 9))
  const named = (['x', 'y', 'z'] as const).find((_, i) => direction[i] === 1)
  return {
    shape: { type: 'cylinder', center, radius, length: to - from, axis: named ?? direction, role: 'void' },
    measure: 0,
    bounds: { min: center, max: center },
    isCutOut: true,
  }
}

export async function importStep(bytes: Uint8Array, tessellate: Tessellate): Promise<Imported> {
  const text = new TextDecoder('latin1').decode(bytes)
  const start = text.indexOf('ISO-10303-21')
  const remedy = 'Export it again as STEP (AP203, AP214 or AP242), with its solid bodies.'
  if (start < 0) refuseImport('This is not a STEP file: it does not begin with ISO-10303-21.', remedy)
  if (!text.includes('END-ISO-10303-21')) refuseImport('The STEP file is cut short.', remedy)
  const millimetres = millimetresPerUnit(text)
  const { bodies, dropped, error } = await tessellatedBodies(bytes.subarray(start), millimetres, tessellate)
  if (bodies.length === 0)
    refuseImport(`The STEP file holds no solid that can be read${dropped.inBrackets()}.`, remedy)
  const walls = bodies.map(({ faced }) => findWalls(faced))
  const solids = bodies.map(({ surface, volume, missed }, index): Piece => ({
    shape: { type: 'surface', ...surface, role: 'design' },
    measure: volume + missed,
    bounds: boundsWithWalls(surfaceBounds(surface), walls[index]),
  }))
  const bores = bodies.flatMap(({ faced }, parent) =>
    findBores(walls[parent], faced).map((bore) => {
      const fills = (other: number) => other !== parent && intrusions(bore, bodies[other].surface).length > 0
      return { ...borePiece(bore), parent, filledBy: [...bodies.keys()].filter(fills) }
    }),
  )
  const coarse =
    error > 1e-3 ? [`Fine detail: the facets miss the volume by ${formatNumber(100 * error, 2)} %`] : []
  return {
    dimension: 3,
    pieces: [...solids, ...bores],
    layers: [],
    dropped: [...dropped.lines(), ...coarse],
    millimetres,
  }
}
