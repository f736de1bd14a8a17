// The paths of each kind of entity. Group codes are those of Autodesk's DXF Reference.
import { distance } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { crossProduct, scaled, type Vector } from '@/model/geometry/space'
import { arcPath, closePath, extend, straightPath, transformed, type Path } from '../outlines/path'
import { fittedPath, nurbsPath } from '../outlines/splines'
import { extrusionOf, objectFrame, planeMap, seenDirection, seenPoint, within, type Frame } from './frames'
import type { DxfRecord } from './records'

const flags = { closed: 1, spatial: 8, mesh: 16 | 64, splineFrame: 16, polylineBoundary: 2 }
const radians = (degrees: number) => (degrees * Math.PI) / 180
const flat = ([x, y]: Vector): Point => [x, y]

/** Anticlockwise from one angle to the other. Equal angles are a whole turn. */
function arcFrom(center: Point, radius: number, start: number, end: number): Path {
  const turns = (end - start) / (2 * Math.PI)
  const share = Math.abs(turns - Math.round(turns)) < 1e-6 ? 1 : turns - Math.floor(turns)
  return arcPath({ center, radius, start, sweep: 2 * Math.PI * share })
}

function polylinePath(vertices: DxfRecord[], isClosed: boolean): Path {
  const points = vertices.map((vertex) => flat(vertex.vector(10)))
  const bulges = vertices.map((vertex) => vertex.number(42))
  return isClosed && points.length
    ? { points: [...points, points[0]], bulges }
    : { points, bulges: bulges.slice(0, -1) }
}

function splinePath(
  spline: DxfRecord,
  frame: Frame,
  degree: number,
  weights: number[],
  isClosed: boolean,
): Path | undefined {
  const [controls, fits] = [10, 11].map((code) =>
    spline.vectors(code).map((point) => seenPoint(frame, point)),
  )
  const path = nurbsPath({ degree, controls, knots: spline.numbers(40), weights })
  if (path || fits.length < 2) return path && isClosed ? closePath(path) : path
  const tangents = [12, 13]
    .map((code) => seenDirection(frame, spline.vector(code)))
    .map((each) => (each.some(Boolean) ? each : undefined))
  return fittedPath(fits, isClosed, tangents)
}

const ownFrame: Frame = {
  axes: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  origin: [0, 0, 0],
}

/** A clockwise edge's angles are stored as if it were mirrored. Those of an ellipse are true angles, not parameters. */
function hatchEdge(edge: DxfRecord): Path | undefined {
  const [kind, [x, y], [majorX, majorY]] = [edge.number(72), edge.vector(10), edge.vector(11)]
  if (kind === 1)
    return straightPath([
      [x, y],
      [majorX, majorY],
    ])
  if (kind === 4) return splinePath(edge, ownFrame, edge.number(94), edge.numbers(42), false)
  const [size, sense] = [edge.number(40), edge.number(73, 1) ? 1 : -1]
  const [start, end] = [50, 51].map((code) => radians(edge.number(code)))
  if (kind === 2) return transformed(arcFrom([0, 0], size, start, end), [1, 0, 0, sense, x, y])
  const parameterOf = (angle: number) => Math.atan2(Math.sin(angle) / size, Math.cos(angle))
  const arc = arcFrom([0, 0], 1, parameterOf(start), parameterOf(end))
  return transformed(arc, [majorX, majorY, -sense * size * majorY, sense * size * majorX, x, y])
}

/** Edges in a row as one closed path. Each is turned, if need be, to start where the last ended. */
function chained([first, ...rest]: Path[]): Path {
  const gap = (point: Point, { points }: Path) =>
    Math.min(distance(point, points[0]), distance(point, points.at(-1)!))
  const backwards = ({ points, bulges }: Path) => ({
    points: points.toReversed(),
    bulges: bulges.map((bulge) => -bulge).reverse(),
  })
  const isBackwards = rest.length > 1 && gap(first.points[0], rest[0]) < gap(first.points.at(-1)!, rest[0])
  const chain = isBackwards ? backwards(first) : first
  for (const edge of rest) {
    const end = chain.points.at(-1)!
    const { points, bulges } = distance(end, edge.points[0]) > gap(end, edge) ? backwards(edge) : edge
    bulges.forEach((bulge, side) => extend(chain, points[side + 1], bulge))
  }
  chain.points[chain.points.length - 1] = chain.points[0]
  return chain
}

function hatchPaths(hatch: DxfRecord): Path[] {
  return hatch.split(92).flatMap((loop) => {
    // The pattern and the seed points follow the last loop, from code 75 on.
    const end = loop.groups.findIndex(([code]) => code === 75)
    if (end >= 0) loop.groups.length = end
    const edges =
      loop.number(92) & flags.polylineBoundary
        ? [polylinePath(loop.split(10), true)]
        : loop.split(72).map(hatchEdge)
    const isSound = edges.every((edge): edge is Path => Boolean(edge?.bulges.length))
    return isSound && edges.length ? [{ ...chained(edges), paint: 'hatch' }] : []
  })
}

/** An entity's paths as seen through `frame`, or else why it has none. */
export function entityPaths(entity: DxfRecord, frame: Frame): Path[] | string {
  const { type } = entity
  const isClosed = Boolean(entity.number(70) & flags.closed)
  function inPlane(paths: Path[], own: Frame): Path[] | string {
    const map = planeMap(within(frame, own))
    return map
      ? paths.map((path) => transformed(path, map))
      : `${type} that is tilted out of the drawing's plane`
  }
  switch (type) {
    case 'LINE':
      return [straightPath([10, 11].map((code) => seenPoint(frame, entity.vector(code))))]
    case 'CIRCLE':
    case 'ARC': {
      const [start, end] = [50, 51].map((code) => radians(entity.number(code)))
      if (type === 'ARC' && start === end) return 'ARC of no length'
      return inPlane(
        [arcFrom(flat(entity.vector(10)), entity.number(40), start, end)],
        objectFrame(entity, entity.number(30)),
      )
    }
    case 'ELLIPSE': {
      const [major, normal] = [entity.vector(11), extrusionOf(entity)]
      const axes = [major, scaled(crossProduct(normal, major), entity.number(40, 1)), normal]
      return inPlane([arcFrom([0, 0], 1, entity.number(41), entity.number(42))], {
        axes,
        origin: entity.vector(10),
      })
    }
    case 'LWPOLYLINE':
      return inPlane([polylinePath(entity.split(10), isClosed)], objectFrame(entity, entity.number(38)))
    case 'POLYLINE': {
      if (entity.number(70) & flags.mesh) return 'mesh, which has no outline'
      const vertices = entity.vertices.filter((vertex) => !(vertex.number(70) & flags.splineFrame))
      if (!(entity.number(70) & flags.spatial))
        return inPlane([polylinePath(vertices, isClosed)], objectFrame(entity, entity.number(30)))
      const path = straightPath(vertices.map((vertex) => seenPoint(frame, vertex.vector(10))))
      return [isClosed && vertices.length ? closePath(path) : path]
    }
    case 'SPLINE': {
      const path = splinePath(entity, frame, entity.number(71, 3), entity.numbers(41), isClosed)
      return path ? [path] : 'SPLINE whose points and knots do not agree'
    }
    case 'HATCH':
      return inPlane(hatchPaths(entity), objectFrame(entity, entity.number(30)))
    default:
      return `${type}, which has no outline`
  }
}
