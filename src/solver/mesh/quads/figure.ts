import type { FieldFigure, Stroke } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import type { Quantity } from '@/model/core/units'
import type { Point } from '@/model/geometry/schema'
import { arrange, frameOutline, interfaceLines } from './arrangement'
import type { Drawing } from './drawing'
import { qualityOf, type QuadMesh } from './mesh'
import { quadOutline } from './nodes'

const shades = 20

const joined = (lines: Point[][]) => Float64Array.from(lines.flatMap((line) => [...line.flat(), NaN, NaN]))

/** A mesh with its elements coloured by quality, under the drawing's interfaces. */
export function meshFigure(drawing: Drawing, mesh: QuadMesh, unit: Quantity): FieldFigure {
  const outline = frameOutline(mesh.frame)
  const extreme = (pick: typeof Math.min) =>
    [0, 1].map((axis) => pick(...outline.map((corner) => corner[axis])))
  const qualities = mesh.quads.map((quad) => qualityOf(mesh.points, quad))
  const groups = Array.from({ length: shades + 1 }, (): Point[][] => [])
  qualities.forEach((quality, element) =>
    groups[Math.max(0, Math.round(quality * shades))].push(quadOutline(mesh, element)),
  )
  const elements = groups.flatMap((group, shade): Stroke[] =>
    group.length > 0
      ? [{ points: joined(group), closed: true, value: shade / shades, line: 'ink', width: 0.5 }]
      : [],
  )
  return {
    type: 'field',
    name: 'mesh',
    title: 'Mesh',
    caption: `${mesh.quads.length} curved elements. Quality is the sine of an element's worst angle; the lowest is ${formatNumber(
      qualities.reduce((a, b) => Math.min(a, b)),
      2,
    )}.`,
    bounds: { min: extreme(Math.min), max: extreme(Math.max) },
    x: { label: 'x', unit },
    y: { label: 'y', unit },
    colour: { label: 'Element quality', map: 'sequential', range: [0, 1] },
    strokes: [...elements, { points: joined(interfaceLines(arrange(drawing))), line: 'ink', width: 2 }],
  }
}
