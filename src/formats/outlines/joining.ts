// CAD programs often save an outline as loose lines and arcs, some doubled, some stray, some a little short or long.
import { outlineArea } from '@/model/geometry/arcs'
import { boxAround, boxSearch, enclosingBox, longestSide, type Box } from '@/model/geometry/box-tree'
import { segmentCrossing } from '@/model/geometry/crossing'
import { distance } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { PointSet } from '../point-set'
import { checkPointCount, type Dropped } from '../reading'
import { blocksOf, edgesLeaving, outerBorder, type Edge } from './graph'
import { arcBetween, closePath, distanceToSegment, pathBox, shareOfArc, sideBox, type Path } from './path'

/** Shares of the drawing's size: ends this near are one point, and free ends this near are joined, with a note. */
const [snapShare, gapShare] = [1e-5, 1e-3]

class Network {
  readonly rings: Path[] = []
  private readonly vertices: PointSet<Point>
  private readonly points: Point[]
  edges: Edge[]

  constructor(
    paths: Path[],
    private readonly tolerance: number,
  ) {
    this.vertices = new PointSet<Point>(tolerance)
    this.points = this.vertices.points
    this.edges = paths.flatMap(({ points, bulges }) => {
      const numbers = points.map((point) => this.vertices.add(point))
      return bulges.map((bulge, side) => ({ from: numbers[side], to: numbers[side + 1], bulge }))
    })
  }

  private boxOf = ({ from, to, bulge }: Edge): Box =>
    sideBox(this.points[from], this.points[to], bulge, this.tolerance)

  /** Returns how many there were. */
  dropDoubles(): number {
    const bulgesBetween = new Map<number, number[]>()
    const proper = this.edges.filter(({ from, to }) => from !== to)
    this.edges = proper.filter(({ from, to, bulge }) => {
      const key = Math.min(from, to) * this.points.length + Math.max(from, to)
      const [known, own] = [bulgesBetween.get(key) ?? [], from < to ? bulge : -bulge]
      if (known.some((other) => Math.abs(other - own) < 1e-3)) return false
      bulgesBetween.set(key, [...known, own])
      return true
    })
    return proper.length - this.edges.length
  }

  /** Takes out the loops that have no branch and some area. */
  takePlainLoops(): void {
    this.edges = blocksOf(this.edges).flatMap((block) => {
      if (block.length < 2 || edgesLeaving(block).size !== block.length) return block
      const { path } = outerBorder(block, this.points)
      const area = outlineArea({ ...path, points: path.points.slice(0, -1) })
      if (Math.abs(area) <= this.tolerance * longestSide(pathBox(path))) return block
      this.rings.push(path)
      return []
    })
  }

  /** Takes out the outer border of every tangle, and then of those that are left within. */
  takeBorders(): Path[] {
    const [borders, stray]: [Path[], Edge[]] = [[], []]
    const blocks = blocksOf(this.edges)
    for (const block of blocks) {
      const { path, inner } =
        block.length > 1 ? outerBorder(block, this.points) : { path: undefined, inner: [] }
      if (!path) stray.push(block[0])
      else if (path.points[0] === path.points.at(-1)) borders.push(path)
      else for (const edge of inner.splice(0)) stray.push(edge)
      for (const within of blocksOf(inner)) blocks.push(within)
    }
    this.edges = stray
    return borders
  }

  /** Splits each edge at the vertices that lie on it, so that overlaps become doubles. */
  splitAtVertices(extra: number[] = []): void {
    const { points, tolerance } = this
    const used = [...new Set([...edgesLeaving(this.edges).keys(), ...extra])]
    const verticesNear = boxSearch(used.map((vertex) => boxAround([points[vertex]])))
    this.edges = this.edges.flatMap((edge) => {
      const [from, to] = [points[edge.from], points[edge.to]]
      const arc = arcBetween(from, to, edge.bulge)
      const offsetOf = (point: Point) =>
        arc ? Math.abs(distance(point, arc.center) - arc.radius) : distanceToSegment(point, from, to)
      const shareOf = (point: Point) =>
        arc ? shareOfArc(arc, point) : distance(from, point) / distance(from, to)
      const cuts = verticesNear(this.boxOf(edge))
        .map((index) => used[index])
        .filter(
          (vertex) => vertex !== edge.from && vertex !== edge.to && offsetOf(points[vertex]) <= tolerance,
        )
        .map((vertex) => ({ vertex, share: shareOf(points[vertex]) }))
        .filter(({ share }) => share < 1)
        .sort((a, b) => a.share - b.share)
      const stops = [{ vertex: edge.from, share: 0 }, ...cuts, { vertex: edge.to, share: 1 }]
      return stops.slice(1).map(({ vertex, share }, i) => ({
        from: stops[i].vertex,
        to: vertex,
        bulge: Math.tan((share - stops[i].share) * Math.atan(edge.bulge)),
      }))
    })
  }

  /** Moves each free end to the nearest other one within reach. Returns how many gaps that closed. */
  closeGaps(reach: number): number {
    const { points } = this
    const ends = [...edgesLeaving(this.edges).values()].filter(({ length }) => length === 1).flat()
    const endsNear = boxSearch(ends.map(({ from }) => boxAround([points[from]])))
    const moves = new Map<number, number>()
    for (const { from, to } of ends) {
      const gapTo = (other: number) => distance(points[from], points[other])
      const [nearest] = endsNear(boxAround([points[from]], reach))
        .map((index) => ends[index].from)
        .filter((other) => other !== from && other !== to && !moves.has(other))
        .sort((a, b) => gapTo(a) - gapTo(b))
      if (nearest !== undefined && !moves.has(from)) moves.set(from, nearest).set(nearest, nearest)
    }
    this.edges = this.edges.map(({ from, to, bulge }) => ({
      from: moves.get(from) ?? from,
      to: moves.get(to) ?? to,
      bulge,
    }))
    return moves.size / 2
  }

  /** Adds a vertex wherever two straight edges cross. */
  addCrossings(): number[] {
    const lines = this.edges.filter(({ bulge }) => !bulge)
    const linesNear = boxSearch(lines.map(this.boxOf))
    const endsOf = ({ from, to }: Edge): [Point, Point] => [this.points[from], this.points[to]]
    return lines.flatMap((line, index) => {
      checkPointCount(this.points.length)
      return linesNear(this.boxOf(line)).flatMap((other) => {
        const crossing = other > index && segmentCrossing(...endsOf(line), ...endsOf(lines[other]))
        return crossing ? [this.vertices.add(crossing)] : []
      })
    })
  }
}

/** Trimming is for a few untrimmed sides; among more lines than this, the crossings are those of a hatching. */
const mostUntrimmed = 500

const encloses = (outer: Box, inner: Box) =>
  outer[0] < inner[0] && outer[1] < inner[1] && outer[2] > inner[2] && outer[3] > inner[3]

/** The closed paths, and those that the open ones form. */
export function joinPaths(paths: Path[], dropped: Dropped): Path[] {
  const size = longestSide(enclosingBox(paths.map(pathBox)))
  if (!(size > 0)) return []
  const isClosed = (path: Path) =>
    distance(path.points[0], path.points.at(-1)!) <= snapShare * longestSide(pathBox(path))
  const closed = paths
    .filter(isClosed)
    .map((path) => closePath({ ...path, points: [...path.points], bulges: [...path.bulges] }))
  const network = new Network(
    paths.filter((path) => !isClosed(path)),
    snapShare * size,
  )
  // Plain loops go first, before a centre line that ends on them can tie them together.
  dropped.add('doubled line', network.dropDoubles())
  network.takePlainLoops()
  network.splitAtVertices()
  dropped.add('doubled line', network.dropDoubles())
  dropped.add('small gap between two ends, now closed', network.closeGaps(gapShare * size))
  network.dropDoubles()
  const rings = [...closed, ...network.rings, ...network.takeBorders()]
  const strayCount = network.edges.length
  if (strayCount > 2 && strayCount <= mostUntrimmed) {
    // Centre lines cross too, so lines that overshoot their corners count only if they enclose all else.
    const others = enclosingBox(rings.map(pathBox))
    network.splitAtVertices(network.addCrossings())
    const trimmed = network.takeBorders().find((ring) => encloses(pathBox(ring), others))
    if (trimmed) {
      dropped.add('stray line, or end that overshoots its corner', network.edges.length)
      return [...rings, trimmed]
    }
  }
  dropped.add('line that is part of no closed outline', strayCount)
  return rings
}
