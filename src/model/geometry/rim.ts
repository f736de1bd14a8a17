// The lines round a set of facets, whose corners need not meet.
import type { Convex } from './convex'
import { difference, dot, magnitude, normalized, shifted } from './space'

/** Lengths below this share of the drawing's size count as none. */
const resolution = 1e-5
/** Keeps round numbers away from the borders between keys. */
const offBorder = 0.2371

const keyOf = (values: number[], unit: number) =>
  values.map((value) => Math.floor(value / unit + offBorder)).join()

interface Line {
  origin: number[]
  along: number[]
  /** Where along it an edge starts (+1) or ends (−1). */
  steps: [distance: number, step: number][]
}

/** The edges of polygons in space, less all that a neighbour runs along the other way. */
function unsharedEdges(polygons: Convex[], unit: number): Convex[] {
  const lines = new Map<string, Line>()
  for (const polygon of polygons) {
    polygon.forEach((from, index) => {
      const to = polygon[(index + 1) % polygon.length]
      if (magnitude(difference(to, from)) < unit / 100) return
      const isForward = dot(difference(to, from), [1, Math.SQRT2, Math.PI]) > 0
      const along = normalized(isForward ? difference(to, from) : difference(from, to))
      const origin = shifted(from, along, -dot(from, along))
      const key = `${keyOf(along, resolution)} ${keyOf(origin, unit)}`
      if (!lines.has(key)) lines.set(key, { origin, along, steps: [] })
      const line = lines.get(key)!
      line.steps.push([dot(from, line.along), 1], [dot(to, line.along), -1])
    })
  }
  return [...lines.values()].flatMap(({ origin, along, steps }) => {
    const edges: Convex[] = []
    let cover = 0
    steps.sort((a, b) => a[0] - b[0])
    steps.slice(0, -1).forEach(([distance, step], index) => {
      cover += step
      const ends = [distance, steps[index + 1][0]]
      if (cover === 0 || ends[1] - ends[0] < unit) return
      edges.push((cover > 0 ? ends : ends.reverse()).map((end) => shifted(origin, along, end)))
    })
    return edges
  })
}

/** Joins segments, each from the end of the last, into as few lines as it can. `scale` is the drawing's size. */
export function chained(segments: Convex[], scale: number): Convex[] {
  const key = (point: number[]) => keyOf(point, resolution * scale)
  const leaving = new Map<string, Convex[]>()
  for (const segment of segments)
    leaving.set(key(segment[0]), [...(leaving.get(key(segment[0])) ?? []), segment])
  const reached = new Set(segments.map(([, to]) => key(to)))
  const starts = [...leaving.keys()].sort((a, b) => Number(reached.has(a)) - Number(reached.has(b)))
  const lines: Convex[] = []
  for (const start of starts) {
    while (leaving.get(start)!.length) {
      const line = [...leaving.get(start)!.pop()!]
      for (let next; (next = leaving.get(key(line.at(-1)!))?.pop());) line.push(next[1])
      lines.push(line)
    }
  }
  return lines
}

/** In 3D, the lines round facets that all turn the same way. In 2D, the segments themselves, joined. */
export function rimOf(facets: Convex[], scale: number): Convex[] {
  return chained(facets[0]?.length === 2 ? facets : unsharedEdges(facets, resolution * scale), scale)
}
