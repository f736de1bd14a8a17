import type { Numbers, Stroke } from '@/model/api/figure'
import { node, type SvgNode } from '@/model/core/markup'
import type { Point } from '@/model/geometry/schema'
import type { LegendEntry } from '../axes'
import type { Palette } from '../colours'
import type { Projection } from '../projection'
import { label, pathThrough, pixel } from '../svg'
import { inkOf, type Theme } from '../theme'

/** The runs between the lifts of the pen. */
export function runsOf(points: Numbers): Point[][] {
  const runs: Point[][] = [[]]
  for (let i = 0; i + 1 < points.length; i += 2) {
    if (Number.isFinite(points[i]) && Number.isFinite(points[i + 1]))
      runs.at(-1)!.push([points[i], points[i + 1]])
    else runs.push([])
  }
  return runs.filter((run) => run.length > 0)
}

/** The inverse of `runsOf`. */
export function joinRuns(runs: readonly (readonly (readonly number[])[])[]): number[] {
  return runs.flatMap((run) => [...run.flat(), NaN, NaN])
}

export function arrowHead(from: readonly number[], tip: readonly number[], size = 9): string {
  const length = Math.hypot(tip[0] - from[0], tip[1] - from[1]) || 1
  const [x, y] = [0, 1].map((axis) => (size * (tip[axis] - from[axis])) / length)
  const barb = (side: number) => [tip[0] - x + 0.4 * side * y, tip[1] - y - 0.4 * side * x]
  return pathThrough([tip, barb(1), barb(-1)], true)
}

export function dotPath([x, y]: readonly number[], radius: number): string {
  const arc = `a${radius} ${radius} 0 1 0`
  return `M${pixel(x - radius)} ${pixel(y)}${arc} ${2 * radius} 0${arc} ${-2 * radius} 0Z`
}

function inksOf({ line, fill, value }: Stroke, theme: Theme, palette?: Palette) {
  const byValue = value === undefined ? undefined : palette?.colourOf(value)
  const inside = byValue ?? (fill === undefined ? undefined : inkOf(fill, theme))
  if (line !== undefined) return { fill: inside, line: inkOf(line, theme) }
  return { fill: inside, line: inside ? undefined : theme.ink }
}

export function drawStroke(
  stroke: Stroke,
  projection: Projection,
  theme: Theme,
  palette?: Palette,
): SvgNode[] {
  const { closed, opacity, width = 1.25 } = stroke
  const { fill, line } = inksOf(stroke, theme, palette)
  const runs = runsOf(stroke.points).map((run) => run.map((point) => projection.toScreen(point)))
  const nodes: SvgNode[] = []
  if (stroke.dots) {
    // Dots shrink with a small plot, so that they stay apart.
    const scale = Math.min(1, Math.max(projection.box.width, projection.box.height) / 400)
    const radius = Math.max(0.75, scale * (stroke.width ?? 3))
    const d = runs.flatMap((run) => run.map((point) => dotPath(point, radius))).join('')
    nodes.push(node('path', { d, fill: fill ?? line, opacity }))
  } else {
    nodes.push(
      node('path', {
        d: runs.map((run) => pathThrough(run, closed)).join(''),
        fill: fill ?? 'none',
        'fill-rule': stroke.nonzero ? 'nonzero' : 'evenodd',
        stroke: line,
        'stroke-width': width,
        'stroke-linejoin': 'round',
        'stroke-dasharray': stroke.dashed ? '5 4' : undefined,
        // The PNG renderer drops a translucent layer that is far larger than the picture.
        [line ? 'opacity' : 'fill-opacity']: opacity,
      }),
    )
  }
  if (stroke.arrow) {
    const heads = runs
      .filter((run) => run.length > 1)
      .map((run) => arrowHead(run.at(-2)!, run.at(-1)!, 5 + 2 * width))
    nodes.push(node('path', { d: heads.join(''), fill: line ?? fill, opacity }))
  }
  if (stroke.text && runs.length > 0) {
    nodes.push(
      label(stroke.text, runs[0][0][0] + 6, runs[0][0][1] - 6, { fill: line ?? theme.ink, 'font-size': 13 }),
    )
  }
  return nodes
}

export function strokeLegend(strokes: Stroke[], theme: Theme, palette?: Palette): LegendEntry[] {
  const entries = new Map<string, LegendEntry>()
  for (const stroke of strokes) {
    if (!stroke.label || entries.has(stroke.label)) continue
    const { fill, line } = inksOf(stroke, theme, palette)
    const sample = stroke.dots ? (fill ?? line) : fill
    entries.set(stroke.label, { text: stroke.label, fill: sample, line, dashed: stroke.dashed })
  }
  return [...entries.values()]
}
