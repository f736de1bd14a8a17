// The outlines of band gaps along a parameter: smooth through the computed edges, and pointed where a gap closes.
import type { Stroke } from '@/model/api/figure'
import type { Point } from '@/model/geometry/schema'
import type { Gap } from '@/model/sweep/measures'
import { joinRuns } from '../field/strokes'

/** One polarization's gaps at a value of the parameter. Without `gaps`, the point has no result. */
export interface GapSample {
  at: number
  gaps?: Gap[]
}

/** A gap by its middle and half its width, which keeps its edges from crossing when they are interpolated. */
interface Station {
  at: number
  middle: number
  half: number
}

const stepsPerInterval = 8

/**
 * Samples of the cubic through all points that adds no extremes between them (Fritsch and Butland, "A method for
 * constructing local monotone piecewise cubic interpolants").
 */
function monotoneCurve(xs: number[], ys: number[]): Point[] {
  const secants = xs.slice(1).map((x, i) => (ys[i + 1] - ys[i]) / (x - xs[i]))
  const slopes = xs.map((_, i) => {
    const [before, after] = [secants[i - 1] ?? secants[i], secants[i] ?? secants[i - 1]]
    return before * after > 0 ? (2 * before * after) / (before + after) : 0
  })
  const between = secants.flatMap((secant, i) =>
    Array.from({ length: stepsPerInterval }, (_, step): Point => {
      const [t, width] = [step / stepsPerInterval, xs[i + 1] - xs[i]]
      const bulge = (1 - t) * (slopes[i] - secant) - t * (slopes[i + 1] - secant)
      return [xs[i] + t * width, ys[i] + t * width * (secant + (1 - t) * bulge)]
    }),
  )
  return [...between, [xs.at(-1)!, ys.at(-1)!]]
}

/** Where a gap closes on the way to a point that lacks it: by the trend of its width, or else half way. */
function closingTip(end: Station, inner: Station | undefined, next?: GapSample): Station[] {
  if (!next?.gaps) return []
  const step = next.at - end.at
  const trend = (key: 'middle' | 'half') =>
    inner ? ((end[key] - inner[key]) * step) / (end.at - inner.at) : 0
  const share = trend('half') < 0 ? Math.min(1, -end.half / trend('half')) : 0.5
  return [{ at: end.at + share * step, middle: end.middle + share * trend('middle'), half: 0 }]
}

/** Each gap over neighbouring points, with the index of the first. The bands below a gap tell which it is. */
function traceGaps(samples: GapSample[]) {
  const traces: { below: number; first: number; stations: Station[] }[] = []
  samples.forEach(({ at, gaps = [] }, index) => {
    for (const { below, from, to } of gaps) {
      const station = { at, middle: (from + to) / 2, half: (to - from) / 2 }
      const open = traces.find(
        (trace) => trace.below === below && trace.first + trace.stations.length === index,
      )
      if (open) open.stations.push(station)
      else traces.push({ below, first: index, stations: [station] })
    }
  })
  return traces
}

/** One ring for each gap. The samples rise in the parameter. */
export function gapOutlines(samples: GapSample[]): Point[][] {
  return traceGaps(samples).map(({ first, stations }) => {
    const all = [
      ...closingTip(stations[0], stations[1], samples[first - 1]),
      ...stations,
      ...closingTip(stations.at(-1)!, stations.at(-2), samples[first + stations.length]),
    ]
    const [middles, halves] = (['middle', 'half'] as const).map((key) =>
      monotoneCurve(
        all.map(({ at }) => at),
        all.map((station) => station[key]),
      ),
    )
    const edge = (side: number) => middles.map(([x, y], i): Point => [x, y + side * halves[i][1]])
    return [...edge(-1), ...edge(1).reverse()]
  })
}

/** The gaps as filled outlines, with a dot on each computed edge. */
export function gapStrokes(samples: GapSample[], ink: number, label: string, opacity: number): Stroke[] {
  const outlines = gapOutlines(samples)
  if (outlines.length === 0) return []
  const points = joinRuns(outlines)
  const edges = samples.flatMap(({ at, gaps = [] }) => gaps.flatMap(({ from, to }) => [at, from, at, to]))
  return [
    { points, closed: true, nonzero: true, fill: ink, opacity, label },
    { points, closed: true, line: ink },
    { points: edges, dots: true, fill: ink, width: samples.length > 60 ? 1.5 : 2.5 },
  ]
}
