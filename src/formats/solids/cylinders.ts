// Finds the cylindrical faces of a CAD body. Its vertices lie on the true surfaces, so the fits are exact.
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix'
import type { Bounds } from '@/model/api/figure'
import {
  crossProduct,
  cylinderAxes,
  difference,
  dot,
  magnitude,
  normalized,
  scaled,
  shifted,
  unitVector,
} from '@/model/geometry/space'
import { vertexOf, type Surface } from './mending'

/** A body with its own vertices for each face, and at each the mean normal of the facets that meet there. */
export interface FacedSurface extends Required<Surface> {
  normals: number[]
}

export interface Cylinder {
  /** The point of the axis nearest to the origin, and the axis' direction. */
  origin: number[]
  axis: number[]
  radius: number
}

/** A cylindrical face, with its ends along the axis and the corners of its triangles. */
export interface Wall extends Cylinder {
  from: number
  to: number
  triangles: number[][][]
  /** The material lies outside it. */
  isConcave: boolean
}

/** Edges that a file holds as splines stray from their cylinder by up to this share of the radius. */
export const roundness = 2e-3
/** Gauss–Newton converges quadratically from the first guess. */
const refinements = 4

export const least = (values: number[]): number => values.reduce((a, b) => Math.min(a, b))
export const most = (values: number[]): number => values.reduce((a, b) => Math.max(a, b))

/** Σ row rowᵀ. */
function scatter(rows: number[][]): Matrix {
  const matrix = new Matrix(rows)
  return matrix.transpose().mmul(matrix)
}

function leastSquares(rows: number[][], values: number[]): number[] {
  const right = new Matrix(rows).transpose().mmul(Matrix.columnVector(values))
  return solve(scatter(rows), right, true).to1DArray()
}

/** The direction that the normals are most nearly square to, unless the face is flat or curves both ways. */
function roughAxis(normals: number[][]): number[] | undefined {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(scatter(normals), {
    assumeSymmetric: true,
  })
  const [along, across] = realEigenvalues
  return across > 1e-4 * normals.length && along < 0.1 * across ? eigenvectorMatrix.getColumn(0) : undefined
}

/** Kåsa's circle, x² + y² = 2 a x + 2 b y + c, and then Gauss–Newton on the distances. The points lie about the origin. */
function fitCylinder(points: number[][], axis: number[]): Cylinder {
  let frame = cylinderAxes({ axis })
  const flat = points.map((point) => [dot(point, frame[0]), dot(point, frame[1])])
  const [a, b, c] = leastSquares(
    flat.map(([x, y]) => [2 * x, 2 * y, 1]),
    flat.map((point) => dot(point, point)),
  )
  let origin = shifted(scaled(frame[0], a), frame[1], b)
  let radius = Math.sqrt(c + a * a + b * b)
  for (let step = 0; step < refinements; step++) {
    const local = points.map((point) => frame.map((direction) => dot(direction, difference(point, origin))))
    const distances = local.map(([x, y]) => Math.hypot(x, y) || radius)
    const slopes = local.map(([x, y, z], i) => [...scaled([x, y, x * z, y * z], 1 / distances[i]), 1])
    const [dx, dy, tiltX, tiltY, growth] = leastSquares(
      slopes,
      distances.map((distance) => distance - radius),
    )
    origin = shifted(shifted(origin, frame[0], dx), frame[1], dy)
    frame = cylinderAxes({ axis: normalized(shifted(shifted(frame[2], frame[0], tiltX), frame[1], tiltY)) })
    radius += growth
  }
  return { origin, axis: frame[2], radius }
}

/** From the axis to a point. */
export function radial({ origin, axis }: Cylinder, point: number[]): number[] {
  const offset = difference(point, origin)
  return shifted(offset, axis, -dot(offset, axis))
}

function fitWall(body: FacedSurface, corners: number[][]): Wall[] {
  const used = [...new Set(corners.flat())]
  const normals = used.map((vertex) => vertexOf(body.normals, vertex))
  const guess = used.length > 5 && roughAxis(normals)
  if (!guess) return []
  const points = used.map((vertex) => vertexOf(body.vertices, vertex))
  // At unit size, so that the normal equations are as well conditioned in metres as in microns.
  const offsets = points.map((point) => difference(point, points[0]))
  const size = most(offsets.map(magnitude))
  const fitted = fitCylinder(
    offsets.map((offset) => scaled(offset, 1 / size)),
    guess,
  )
  const axis = scaled(fitted.axis, Math.sign(fitted.axis.find((part) => Math.abs(part) > 0.55) ?? 1))
  const onAxis = shifted(points[0], fitted.origin, size)
  const cylinder = { origin: shifted(onAxis, axis, -dot(onAxis, axis)), axis, radius: size * fitted.radius }
  const radials = points.map((point) => radial(cylinder, point))
  if (!radials.every((each) => Math.abs(magnitude(each) / cylinder.radius - 1) < roundness)) return []
  const heights = points.map((point) => dot(point, axis))
  const triangles = corners.map((triangle) => triangle.map((vertex) => vertexOf(body.vertices, vertex)))
  const isConcave = radials.reduce((sum, each, i) => sum + dot(each, normals[i]), 0) < 0
  return [{ ...cylinder, from: least(heights), to: most(heights), triangles, isConcave }]
}

export function findWalls(body: FacedSurface): Wall[] {
  const trianglesOfFace = new Map<number, number[][]>()
  body.faces.forEach((face, facet) => {
    if (!trianglesOfFace.has(face)) trianglesOfFace.set(face, [])
    trianglesOfFace.get(face)!.push(vertexOf(body.triangles, facet))
  })
  return [...trianglesOfFace.values()].flatMap((triangles) => fitWall(body, triangles))
}

/** The least and greatest angle of each triangle about the axis, from the direction `start`, and again a turn to each side. */
export function angleSpans(wall: Wall, [start, square]: number[][]): number[][] {
  const turn = 2 * Math.PI
  return wall.triangles.flatMap((corners) => {
    const angles = corners
      .map((corner) => radial(wall, corner))
      .map((each) => Math.atan2(dot(each, square), dot(each, start)))
    const unwrapped = angles.map((angle) => angle - turn * Math.round((angle - angles[0]) / turn))
    return [-turn, 0, turn].map((shift) => [least(unwrapped) + shift, most(unwrapped) + shift])
  })
}

/** Facets lie inside a rounded end, so the bounds of their vertices fall a little short of the part's. */
export function boundsWithWalls({ min, max }: Bounds, walls: Wall[]): Bounds {
  const bounds = { min: [...min], max: [...max] }
  for (const wall of walls.filter(({ isConcave }) => !isConcave)) {
    for (const axis of [0, 1, 2].filter((each) => Math.abs(wall.axis[each]) < 1e-7)) {
      const spans = angleSpans(wall, [unitVector(axis), crossProduct(wall.axis, unitVector(axis))])
      const reaches = (angle: number) => spans.some(([from, to]) => from <= angle && angle <= to)
      if (reaches(0)) bounds.max[axis] = Math.max(bounds.max[axis], wall.origin[axis] + wall.radius)
      if (reaches(Math.PI)) bounds.min[axis] = Math.min(bounds.min[axis], wall.origin[axis] - wall.radius)
    }
  }
  return bounds
}
