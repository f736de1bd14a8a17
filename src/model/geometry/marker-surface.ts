// Where a marker lies: its place, turned into the lines and points that its symbols stand on.
import type { Marker, MarkerSurface } from '../api/figure'
import { roundToDigits } from '../core/format'
import { asBore, type Bore } from './bore'
import { centroidOf, simplexSize } from './convex'
import { drawnSurface } from './drawn-surface'
import { rangesOf, type Place } from './place'
import { rimOf } from './rim'
import type { Domain } from './schema'
import { crossProduct, difference, dot, magnitude, shifted, type Vector } from './space'
import { facetsUnder, shapeNamed, type BorderFacet } from './surface-place'

type Sample = NonNullable<MarkerSurface['samples']>[number]
type Location = Pick<Marker, 'ranges' | 'surface' | 'place'>

const sampleCount = 9
const candidateCount = 240
const goldenShare = (Math.sqrt(5) - 1) / 2

/** Points of equal share in the area of some triangles. */
function scattered(facets: BorderFacet[], area: number): Sample[] {
  const points: Sample[] = []
  let covered = 0
  for (const { corners, normal } of facets) {
    const share = (candidateCount * simplexSize(corners)) / area
    for (; points.length + 0.5 < covered + share;) {
      const reach = Math.sqrt((points.length + 0.5 - covered) / share)
      const far = shifted(corners[1], difference(corners[2], corners[1]), (points.length * goldenShare) % 1)
      points.push({ at: shifted(corners[0], difference(far, corners[0]), reach), normal })
    }
    covered += share
  }
  return points
}

const gap = (a: Vector, b: Vector) => magnitude(difference(a, b))
const leastBy = <Item>(items: Item[], measure: (item: Item) => number) =>
  items.reduce((best, item) => (measure(item) < measure(best) ? item : best))

/** A few of the points, evenly apart: each the farthest from those before it, then centred by Lloyd's steps. */
function spread(points: Sample[], centroid: Vector): Sample[] {
  let chosen = [leastBy(points, ({ at }) => gap(at, centroid))]
  while (chosen.length < sampleCount)
    chosen.push(leastBy(points, ({ at }) => -Math.min(...chosen.map((other) => gap(at, other.at)))))
  for (let step = 0; step < 3; step++) {
    const owners = points.map(({ at }) => leastBy(chosen, (other) => gap(at, other.at)))
    chosen = chosen.map((sample) => {
      const own = points.filter((_, index) => owners[index] === sample)
      const middle = centroidOf(own.map(({ at }) => at))
      return leastBy(own, ({ at }) => gap(at, middle))
    })
  }
  return chosen
}

/** The round hole whose wall a place is, if it is one. */
export function boreOf(at: Place, domain: Domain): Bore | undefined {
  const shape = at.on === undefined ? undefined : shapeNamed(domain, at.on)
  return (at.face ?? 'side') === 'side' ? asBore(shape, domain.size.length) : undefined
}

function withoutStraightPoints(line: number[][]): number[][] {
  return line.filter((point, index) => {
    if (index === 0 || index === line.length - 1) return true
    const [before, after] = [difference(point, line[index - 1]), difference(line[index + 1], point)]
    return magnitude(crossProduct(before, after)) > 1e-6 * magnitude(before) * magnitude(after)
  })
}

function surfaceOf(facets: BorderFacet[], at: Place, domain: Domain): MarkerSurface | undefined {
  const scale = Math.max(...domain.size)
  const dimension = domain.size.length
  const whole = facets.filter(({ corners }) => simplexSize(corners) > 1e-10 * scale ** (dimension - 1))
  if (whole.length === 0) return undefined
  const sizes = whole.map(({ corners }) => simplexSize(corners))
  const total = sizes.reduce((sum, size) => sum + size)
  const centroid = whole.reduce(
    (sum, { corners }, facet) => shifted(sum, centroidOf(corners), sizes[facet] / total),
    domain.size.map(() => 0),
  )
  // Markers are saved with every figure of a run.
  const short = (point: Vector) => point.map((value) => roundToDigits(value, 6))
  const lines = rimOf(
    whole.map(({ corners }) => corners),
    scale,
  ).map((line) => withoutStraightPoints(line).map(short))
  const surface: MarkerSurface = { lines, centroid: short(centroid) }
  if (dimension === 3)
    surface.samples = spread(scattered(whole, total), centroid).map(({ at, normal }) => ({
      at: short(at),
      normal: short(normal),
    }))
  const bore = boreOf(at, domain)
  if (bore?.axis)
    bore.center = shifted(bore.center, bore.axis, dot(difference(centroid, bore.center), bore.axis))
  return bore ? { ...surface, bore } : surface
}

function findLocation(at: Place, domain: Domain): Location | undefined {
  const facets = facetsUnder(at, domain)
  const surface = surfaceOf(facets, at, domain)
  if (at.on === undefined) return { ranges: rangesOf(at, domain.size), surface, place: at }
  if (facets.length === 0) return undefined
  const ranges = domain.size.map((_, axis): [number, number] => {
    const values = facets.flatMap(({ corners }) => corners.map((corner) => corner[axis]))
    return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))]
  })
  return { ranges, surface, place: at }
}

/** Markers are made at every keystroke, so each drawing keeps the places that have been found on it. */
const found = new WeakMap<object, Map<string, Location | undefined>>()

/** A marker at a place. There is none for a place on a shape that is unknown, or borders no material. */
export function markersAt(at: Place, domain: Domain, marker: Omit<Marker, keyof Location>): Marker[] {
  const drawing = drawnSurface(domain)
  if (!found.has(drawing)) found.set(drawing, new Map())
  const [places, key] = [found.get(drawing)!, JSON.stringify(at)]
  if (!places.has(key)) places.set(key, findLocation(at, domain))
  const location = places.get(key)
  return location ? [{ ...marker, ...location }] : []
}
