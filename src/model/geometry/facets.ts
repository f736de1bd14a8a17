// The surface of any shape as straight pieces that know their face: for picking, drawing, cutting and loading.
import { flattenOutline, type Outline } from './arcs'
import { patchesBetweenCreases } from './creases'
import { boxFaces, type Face } from './place'
import type { DomainShape, PlaneShape, Point } from './schema'
import { corners, isPlaneShape, outlinesOf, signedArea } from './shapes'
import {
  boxAxes,
  crossProduct,
  cylinderAxes,
  difference,
  dot,
  extrusionAxes,
  magnitude,
  shifted,
  unitVector,
  type ShapeOf,
  type Vector,
} from './space'
import { triangulate } from './triangulate'

/** A closed surface of segments in 2D, with the inside on their left, or of triangles that face outwards in 3D. */
export interface Facets {
  dimension: number
  /** `dimension` coordinates for each vertex. */
  positions: number[]
  /** `dimension` vertices for each facet. */
  corners: number[]
  /** The face of each facet, as a place names it. A shape with only one face calls it `side`. */
  faces: Face[]
}

/** The number of chords in a whole circle of this radius. */
export type Fineness = (radius: number) => number

/** A closed polygon, anticlockwise, with the face of the side that leaves each point. */
interface Ring {
  points: Point[]
  faces: Face[]
}

const rectangleFaces: Face[] = ['bottom', 'right', 'top', 'left']

function outlineRing(outline: Outline, fineness: Fineness): Ring {
  const flat = flattenOutline(outline, fineness)
  const isDistinct = (_: unknown, index: number) =>
    flat.points[index].some((value, axis) => value !== flat.points[(index + 1) % flat.points.length][axis])
  const [points, faces] = [flat.points.filter(isDistinct), flat.sides.filter(isDistinct)]
  if (signedArea(points) > 0) return { points, faces }
  return { points: [points[0], ...points.slice(1).reverse()], faces: faces.reverse() }
}

function ringsOf(shape: PlaneShape, fineness: Fineness): Ring[] {
  if (shape.type === 'polygon') return [outlineRing(shape, fineness)]
  if (shape.type === 'rectangle') return [{ points: outlinesOf(shape)[0], faces: rectangleFaces }]
  const radius =
    shape.type === 'circle' ? shape.radius : Math.max(...('radii' in shape ? shape.radii : shape.size))
  return outlinesOf(shape, fineness(radius)).map((points) => ({ points, faces: points.map(() => 'side') }))
}

function planeFacets(rings: Ring[]): Facets {
  const facets: Facets = { dimension: 2, positions: [], corners: [], faces: [] }
  for (const { points, faces } of rings) {
    const first = facets.positions.length / 2
    points.forEach((point, index) => {
      facets.positions.push(...point)
      facets.corners.push(first + index, first + ((index + 1) % points.length))
      facets.faces.push(faces[index])
    })
  }
  return facets
}

interface Sweep {
  origin: Vector
  /** The directions of the rings' two coordinates, and that of the sweep. */
  axes: number[][]
  range: number[]
  ends: Face[]
}

function prismFacets(rings: Ring[], { origin, axes: [across, up, along], range, ends }: Sweep): Facets {
  const facets: Facets = { dimension: 3, positions: [], corners: [], faces: [] }
  const isRightHanded = dot(crossProduct(across, up), along) > 0
  for (const { points, faces } of rings) {
    const first = facets.positions.length / 3
    const top = points.length
    const add = (face: Face, ...vertices: number[]) => {
      for (const vertex of isRightHanded ? vertices : vertices.reverse()) facets.corners.push(first + vertex)
      facets.faces.push(face)
    }
    for (const height of range) {
      const centre = shifted(origin, along, height)
      for (const [u, v] of points) facets.positions.push(...shifted(shifted(centre, across, u), up, v))
    }
    const following = points.map((_, index) => (index + 1) % top)
    following.forEach((next, index) => {
      add(faces[index], index, next, top + next)
      add(faces[index], index, top + next, top + index)
    })
    const cap = triangulate(points, following)
    for (let corner = 0; corner < cap.length; corner += 3) {
      const [a, b, c] = cap.slice(corner, corner + 3)
      add(ends[0], c, b, a)
      add(ends[1], top + a, top + b, top + c)
    }
  }
  return facets
}

function ellipsoidFacets(center: Vector, radii: Vector, around: number): Facets {
  const rows = Math.ceil(around / 2)
  const facets: Facets = { dimension: 3, positions: [], corners: [], faces: [] }
  const place = (direction: number[]) =>
    facets.positions.push(...direction.map((part, axis) => center[axis] + radii[axis] * part))
  place([0, 0, -1])
  for (let row = 1; row < rows; row++) {
    const polar = (Math.PI * row) / rows
    for (let step = 0; step < around; step++) {
      const azimuth = (2 * Math.PI * step) / around
      place([Math.sin(polar) * Math.cos(azimuth), Math.sin(polar) * Math.sin(azimuth), -Math.cos(polar)])
    }
  }
  place([0, 0, 1])
  const vertexAt = (row: number, step: number) =>
    row === 0 ? 0 : 1 + (row - 1) * around + (row === rows ? 0 : step % around)
  for (let row = 0; row < rows; row++) {
    for (let step = 0; step < around; step++) {
      const [here, diagonal] = [vertexAt(row, step), vertexAt(row + 1, step + 1)]
      if (row > 0) facets.corners.push(here, vertexAt(row, step + 1), diagonal)
      if (row < rows - 1) facets.corners.push(here, diagonal, vertexAt(row + 1, step))
    }
  }
  facets.faces = new Array<Face>(facets.corners.length / 3).fill('side')
  return facets
}

function importedFacets({ vertices, triangles, faces }: ShapeOf<'surface'>): Facets {
  const facets: Facets = { dimension: 3, positions: vertices, corners: triangles, faces: faces ?? [] }
  let volume = 0
  for (let facet = 0; 3 * facet < triangles.length; facet++)
    volume += dot(cornersOfFacet(facets, facet)[0], facetNormal(facets, facet))
  if (volume < 0) facets.corners = triangles.map((_, slot) => triangles[slot + 2 - 2 * (slot % 3)])
  return faces ? facets : { ...facets, faces: patchesBetweenCreases(facets, facetNormal) }
}

/** Where along its axis an endless cylinder passes the domain, with its radius to spare at both ends. */
function passage({ center, radius }: ShapeOf<'cylinder'>, along: Vector, size: Vector): number[] {
  const middle = along.reduce((sum, part, axis) => sum + part * (size[axis] / 2 - center[axis]), 0)
  const half = dot(along.map(Math.abs), size) / 2 + radius
  return [middle - half, middle + half]
}

/** The surface of a shape in a domain of this size. What is endless ends a little outside the domain. */
export function facetsOf(shape: DomainShape, size: Vector, fineness: Fineness = () => 96): Facets {
  const [origin, ends] = [[0, 0, 0], ['start', 'end'] satisfies Face[]]
  if (isPlaneShape(shape)) {
    const rings = ringsOf(shape, fineness)
    if (size.length === 2) return planeFacets(rings)
    return prismFacets(rings, { origin, axes: boxAxes({}), range: [-0.1 * size[2], 1.1 * size[2]], ends })
  }
  if (shape.type === 'surface') return importedFacets(shape)
  if (shape.type === 'extrusion') {
    const axes = extrusionAxes(shape).map((axis) => unitVector(axis))
    const range = shape.range.toSorted((a, b) => a - b)
    return prismFacets([outlineRing(shape, fineness)], { origin, axes, range, ends })
  }
  if (shape.type === 'box') {
    const [a, b, c] = shape.size.map((length) => length / 2)
    const sweep = { origin: shape.center, axes: boxAxes(shape), range: [-c, c], ends: boxFaces.slice(4) }
    return prismFacets([{ points: corners(-a, -b, a, b), faces: rectangleFaces }], sweep)
  }
  if (shape.type === 'cylinder') {
    const axes = cylinderAxes(shape)
    const range = shape.length ? [-shape.length / 2, shape.length / 2] : passage(shape, axes[2], size)
    const rings = ringsOf(
      { type: 'circle', center: [0, 0], radius: shape.radius, role: shape.role },
      fineness,
    )
    return prismFacets(rings, { origin: shape.center, axes, range, ends })
  }
  const radii = shape.type === 'sphere' ? [shape.radius, shape.radius, shape.radius] : shape.radii
  return ellipsoidFacets(shape.center, radii, fineness(Math.max(...radii)))
}

/** The domain's own box as a shape, whose faces are its sides. */
export function boxShape(size: Vector): DomainShape {
  const [width, height] = size
  if (size.length === 3)
    return { type: 'box', center: size.map((length) => length / 2), size: [...size], role: 'design' }
  return {
    type: 'rectangle',
    center: [width / 2, height / 2],
    size: [width, height],
    angle: 0,
    role: 'design',
  }
}

export function cornersOfFacet({ dimension, positions, corners }: Facets, facet: number): number[][] {
  return corners
    .slice(dimension * facet, dimension * (facet + 1))
    .map((vertex) => positions.slice(dimension * vertex, dimension * (vertex + 1)))
}

/** The outward normal of a facet, as long as the facet's length or area. */
export function facetNormal(facets: Facets, facet: number): number[] {
  const [first, second, third] = cornersOfFacet(facets, facet)
  const edge = difference(second, first)
  if (!third) return [edge[1], -edge[0]]
  return crossProduct(edge, difference(third, first)).map((part) => part / 2)
}

export const facetSize = (facets: Facets, facet: number): number => magnitude(facetNormal(facets, facet))
