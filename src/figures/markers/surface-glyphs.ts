// The symbols of a support or load that lies on a drawn surface. They stand on its empty side.
import type { Marker, MarkerSurface } from '@/model/api/figure'
import { between, cross, distance, inner, minus, times } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { dot } from '@/model/geometry/space'
import { dotPath } from '../field/strokes'
import type { Projection } from '../projection'
import { pathThrough } from '../svg'
import { along, arrowLength, arrowPath, momentGlyphs, supportSymbol, type Glyphs } from './marker-glyphs'

/** A point of the surface on the screen, and the way out of the material. */
interface Station {
  at: Point
  out: Point
}

const mostStations = 240
const up: Point = [0, -1]

/** On the screen, the direction of a vector, or undefined if it points along z. */
function onScreen([x, y, z = 0]: readonly number[]): Point | undefined {
  const length = Math.hypot(x, y)
  return length > 0.2 * Math.abs(z) ? [x / length, -y / length] : undefined
}

function stationsAlong(lines: Point[][], spacing: number): Station[] {
  const sides = lines.flatMap((line) => line.slice(1).map((to, index) => [line[index], to]))
  const total = sides.reduce((sum, [from, to]) => sum + distance(from, to), 0)
  const step = total / Math.max(1, Math.min(mostStations, Math.round(total / spacing)))
  const stations: Station[] = []
  let walked = 0
  for (const [from, to] of sides) {
    const length = distance(from, to)
    const [x, y] = times(minus(to, from), 1 / length)
    while ((stations.length + 0.5) * step < walked + length)
      stations.push({
        at: between(from, to, ((stations.length + 0.5) * step - walked) / length),
        out: [-y, x],
      })
    walked += length
  }
  return stations
}

const circle = (centre: Point, radius: number) =>
  Array.from({ length: 49 }, (_, step) =>
    along(centre, [Math.cos((step * Math.PI) / 24), Math.sin((step * Math.PI) / 24)], radius),
  )

/** A surface as it lies on the screen. */
class Seen {
  readonly centre: Point
  /** The radius of a bore that is seen along its axis. */
  readonly radius?: number

  constructor(
    private readonly surface: MarkerSurface,
    private readonly projection: Projection,
  ) {
    const { bore, centroid } = surface
    const isRound = bore && !(bore.axis && onScreen(bore.axis))
    this.centre = projection.toScreen(isRound ? bore.center : centroid)
    this.radius = isRound ? bore.radius * projection.scaleX : undefined
  }

  stations(spacing: number): Station[] {
    const { samples, lines } = this.surface
    if (!samples)
      return stationsAlong(
        lines.map((line) => line.map((point) => this.projection.toScreen(point))),
        spacing,
      )
    if (this.radius) return stationsAlong([circle(this.centre, this.radius)], spacing)
    const out = onScreen(samples[0].normal)
    if (
      out &&
      samples.every(({ normal }) => Math.abs(normal[2]) < 1e-6 && dot(normal, samples[0].normal) > 1 - 1e-5)
    ) {
      // A flat face that is seen edge-on is a line.
      const points = lines.flat().map((point) => this.projection.toScreen(point))
      points.sort((a, b) => cross(minus(a, b), out))
      return stationsAlong([[points[0], points.at(-1)!]], spacing)
    }
    const stations: Station[] = []
    for (const { at, normal } of samples) {
      const [point, out] = [this.projection.toScreen(at), onScreen(normal)]
      if (out && stations.every((other) => distance(other.at, point) > spacing))
        stations.push({ at: point, out })
    }
    return stations
  }

  /** A length that leaves the middle of a bore free. */
  fitting(length: number): number {
    return Math.min(length, 0.5 * (this.radius ?? Infinity))
  }

  /** Where a label stands: above a bore, or else beyond the symbols in the middle of the surface. */
  labelPlace(clearance: number): Pick<Glyphs, 'end' | 'away'> {
    if (this.radius) return { end: along(this.centre, up, this.radius + 3), away: up }
    const stations = this.stations(10)
    const { at, out } = stations[this.surface.samples ? 0 : stations.length >> 1] ?? {
      at: this.centre,
      out: up,
    }
    return { end: along(at, out, clearance), away: out }
  }
}

function supportGlyphs({ symbol, vector = [1, 1] }: Marker, seen: Seen): Glyphs {
  const place = seen.labelPlace(17)
  const isClamp = symbol !== 'normal' && vector[0] !== 0 && vector[1] !== 0
  if (isClamp && seen.stations(7).length > 2) {
    const hatches = seen
      .stations(7)
      .map(({ at, out: [x, y] }) => pathThrough([at, along(at, [x - 0.7 * y, y + 0.7 * x], seen.fitting(8))]))
    return { d: '', open: hatches.join(''), ...place }
  }
  const held: Point = vector[0] ? [-1, 0] : [0, 1]
  if (seen.radius || seen.stations(30).length === 0) {
    const scale = Math.max(0.55, Math.min(1.3, (seen.radius ?? 20) / 20))
    const isPinned = isClamp || symbol === 'normal'
    const symbols = supportSymbol(seen.centre, isPinned ? [0, 1] : held, isPinned, scale)
    return { d: symbols + dotPath(seen.centre, 3 * scale), ...place }
  }
  if (isClamp) return { d: supportSymbol(seen.centre, place.away, true), ...place }
  const rollers = seen
    .stations(30)
    .map(({ at, out }) =>
      supportSymbol(at, symbol === 'normal' ? out : times(held, inner(held, out) < -1e-6 ? -1 : 1), false),
    )
  return { d: rollers.join(''), ...place }
}

function pressureGlyphs({ magnitude }: Marker, seen: Seen): Glyphs {
  const length = seen.fitting(20)
  const arrows = seen.stations(17).map(({ at, out }) => {
    const [tail, tip] =
      magnitude && magnitude.value < 0 ? [at, along(at, out, length)] : [along(at, out, length), at]
    return arrowPath(tail, tip, Math.min(6, 0.5 * length))
  })
  return { d: arrows.join('') || dotPath(seen.centre, 4), ...seen.labelPlace(length + 2) }
}

/** One arrow from the centre. A bearing load has its cosine pressure too, on the half that it pushes. */
function boreForceGlyphs({ symbol }: Marker, seen: Seen, radius: number, direction: Point): Glyphs {
  const tip = along(seen.centre, direction, radius + 24)
  const fan = (symbol === 'bearing' ? seen.stations(Math.max(9, radius / 2.5)) : []).flatMap(
    ({ at, out }) => {
      const length = -inner(out, direction) * seen.fitting(26)
      return length > 3 ? [arrowPath(along(at, out, length), at, Math.min(4, length / 2))] : []
    },
  )
  return {
    d: arrowPath(seen.centre, tip, 9) + dotPath(seen.centre, 1.5) + fan.join(''),
    end: tip,
    away: direction,
  }
}

function forceGlyphs(marker: Marker, seen: Seen): Glyphs {
  const direction = onScreen(marker.vector ?? [0, 0])
  if (!direction) return { d: dotPath(seen.centre, 4), ...seen.labelPlace(8) }
  if (seen.radius) return boreForceGlyphs(marker, seen, seen.radius, direction)
  const isGrazing = seen.stations(22).every(({ out }) => Math.abs(inner(out, direction)) < 0.3)
  const stations = seen.stations(isGrazing ? arrowLength + 8 : 22)
  const arrows = (stations.length ? stations : [{ at: seen.centre, out: direction }]).map(({ at, out }) => {
    const outward = inner(out, direction)
    // An arrow that points into the material ends on it, and one along the surface runs beside it.
    const tail = isGrazing
      ? along(along(at, out, 7), direction, -arrowLength / 2)
      : along(at, direction, outward < 0 ? -arrowLength : 0)
    return [tail, along(tail, direction, arrowLength)]
  })
  const d = arrows.map(([tail, tip]) => arrowPath(tail, tip)).join('')
  // The label stands beyond the highest or lowest end, where it crosses no arrow.
  const { away } = seen.labelPlace(0)
  const isBelow = away[1] > 0.7 || (Math.abs(away[1]) <= 0.7 && direction[1] > 0.7)
  const ends = arrows.flat()
  const heights = ends.map(([, y]) => y)
  const x = ends.reduce((sum, [each]) => sum + each, 0) / ends.length
  const end = [
    x + (isGrazing ? 18 * away[0] : 0),
    isBelow ? Math.max(...heights) + 2 : Math.min(...heights) - 4,
  ]
  return { d, end, away: [0, isBelow ? 1 : -1] }
}

export function surfaceGlyphs(marker: Marker, surface: MarkerSurface, projection: Projection): Glyphs {
  const seen = new Seen(surface, projection)
  if (marker.type === 'support') return supportGlyphs(marker, seen)
  if (marker.symbol === 'pressure') return pressureGlyphs(marker, seen)
  if (marker.symbol !== 'moment') return forceGlyphs(marker, seen)
  const direction = onScreen(marker.vector!)
  if (!direction) {
    const radius = seen.radius && seen.radius > 16 ? 0.62 * seen.radius : 18
    const glyphs = momentGlyphs(seen.centre, radius, marker.vector![2])
    return radius < (seen.radius ?? 0) ? { ...glyphs, ...seen.labelPlace(0) } : glyphs
  }
  // A moment about an axis in the page has two heads.
  const [first, end] = [arrowLength - 7, arrowLength].map((length) => along(seen.centre, direction, length))
  return { d: arrowPath(seen.centre, first) + arrowPath(first, end), end, away: direction }
}
