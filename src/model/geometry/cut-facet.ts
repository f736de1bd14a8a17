// Cuts one facet into convex pieces that no other surface passes through: a binary space partition in its plane.
import { centroidOf, clipped, type Convex } from './convex'
import {
  crossProduct,
  difference,
  dot,
  magnitude,
  normalized,
  scaled,
  shifted,
  unitVector,
  type Vector,
} from './space'

export interface Tolerances {
  /** A surface that ends this near to the facet meets it. */
  reach: number
  /** Rounding errors are smaller than this. */
  slack: number
}

/** Where a cutter meets a plane: a point in 2D, a segment in 3D. One that lies in the plane leaves it to its neighbours. */
function traceOf(cutter: Convex, normal: Vector, offset: number, reach: number): Convex | undefined {
  const heights = cutter.map((corner) => dot(corner, normal) - offset)
  const signs = heights.map((height) => (Math.abs(height) < reach ? 0 : Math.sign(height)))
  const trace: Convex = []
  cutter.forEach((corner, index) => {
    const next = (index + 1) % cutter.length
    if (signs[index] === 0) trace.push(shifted(corner, normal, -heights[index]))
    else if (signs[index] === -signs[next] && (cutter.length > 2 || index === 0)) {
      const share = heights[index] / (heights[index] - heights[next])
      trace.push(shifted(corner, difference(cutter[next], corner), share))
    }
  })
  return trace.length === cutter.length - 1 ? trace : undefined
}

function cutSegment([from, to]: Convex, traces: Convex[], slack: number): Convex[] {
  const length = magnitude(difference(to, from))
  const along = normalized(difference(to, from))
  const cuts = traces
    .map(([point]) => dot(difference(point, from), along))
    .filter((distance) => distance > slack && distance < length - slack)
    .sort((a, b) => a - b)
    .filter((distance, index, all) => index === 0 || distance - all[index - 1] > slack)
  const ends = [from, ...cuts.map((distance) => shifted(from, along, distance)), to]
  return ends.slice(1).map((end, index) => [ends[index], end])
}

/** The parts of the traces that reach beyond a plane. */
function tracesBeyond(traces: Convex[], across: Vector, offset: number, slack: number): Convex[] {
  return traces
    .filter((trace) => trace.some((end) => dot(end, across) > offset + slack))
    .map((trace) => clipped(trace, across, offset, slack))
    .filter((trace) => trace.length === 2 && magnitude(difference(trace[0], trace[1])) > slack)
}

/** Cutting along the traces of a round hole parts none from the others, so more than this are first halved. */
const fewTraces = 12
/** Traces that all meet in a point cannot be parted by halving. */
const mostHalvings = 14

function halvingPlane(traces: Convex[]): { across: number[]; offset: number } {
  const middles = traces.map(centroidOf)
  const sorted = [0, 1, 2].map((axis) => middles.map((middle) => middle[axis]).sort((a, b) => a - b))
  const spans = sorted.map((values) => values.at(-1)! - values[0])
  const axis = spans.indexOf(Math.max(...spans))
  return { across: unitVector(axis), offset: sorted[axis][0] + spans[axis] / 2 }
}

function cutPolygon(polygon: Convex, normal: Vector, traces: Convex[], slack: number, depth = 0): Convex[] {
  if (polygon.length < 3) return []
  if (traces.length === 0) return [polygon]
  const [from, to] = traces[traces.length >> 1]
  const own = normalized(crossProduct(normal, difference(to, from)))
  const { across, offset } =
    traces.length > fewTraces && depth < mostHalvings
      ? halvingPlane(traces)
      : { across: own, offset: dot(from, own) }
  // A piece that lies wholly in a halving plane would be kept on both sides.
  if (polygon.every((corner) => Math.abs(dot(corner, across) - offset) <= slack)) return [polygon]
  return [1, -1].flatMap((side) => {
    const direction = scaled(across, side)
    const beyond = tracesBeyond(traces, direction, side * offset, slack)
    const part = clipped(polygon, direction, side * offset, slack)
    return cutPolygon(part, normal, beyond, slack, depth + 1)
  })
}

/** `normal` is the facet's unit normal, and `cutters` are facets of other surfaces. */
export function cutFacet(
  facet: Convex,
  normal: Vector,
  cutters: Convex[],
  { reach, slack }: Tolerances,
): Convex[] {
  if (cutters.length === 0) return [facet]
  const offset = dot(facet[0], normal)
  let traces = cutters
    .map((cutter) => traceOf(cutter, normal, offset, reach))
    .filter((trace) => trace !== undefined)
  if (facet.length === 2) return cutSegment(facet, traces, slack)
  facet.forEach((corner, index) => {
    const inward = normalized(crossProduct(normal, difference(facet[(index + 1) % facet.length], corner)))
    traces = tracesBeyond(traces, inward, dot(corner, inward), slack)
  })
  return cutPolygon(facet, normal, traces, slack)
}
