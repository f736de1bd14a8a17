import type { Axis, Bounds, FieldFigure } from '@/model/api/figure'
import { spansOf } from '@/model/geometry/bounds'
import { drawAxes, drawGridLines, drawLegend, legendHeight, sideAxisRoom } from '../axes'
import { colourBarRoom, drawColourBar } from '../colour-bar'
import { Palette } from '../colours'
import { markedExtreme } from '../markers/extreme'
import { drawMarker, markerMargin } from '../markers/markers'
import { drawMark, drawPeak } from '../markers/peak'
import { fitBounds, type Box, type Projection } from '../projection'
import { frameCount, frameOf } from '../sampling'
import type { Scene, SceneOptions } from '../scene'
import { clippedTo } from '../svg'
import { multiplesWithin, roundStep } from '../ticks'
import { drawOutline } from './field-outline'
import { defaultMagnification, deformedBounds, displacementAt, rasterizeField } from './field-raster'
import { drawStroke, strokeLegend } from './strokes'

export interface FieldScene extends Scene {
  projection: Projection
  /** All the room for the plot, which it fills once it is zoomed. */
  area: Box
}

export function axesOf({ x, y }: FieldFigure): [Axis, Axis] {
  return [x ?? { label: 'x', unit: 'length' }, y ?? { label: 'y', unit: 'length' }]
}

/** The spacing of an editor's grid lines, to which it snaps. */
export const gridStep = (projection: Projection): number => roundStep(14 / projection.scaleX)

function furnitureOf(figure: FieldFigure, options: SceneOptions) {
  const { theme, bare, width } = options
  const { grid, colour, strokes = [] } = figure
  const values = grid?.values ?? strokes.map(({ value }) => value ?? NaN)
  const scale = colour ?? (grid && { label: '', map: 'sequential' as const })
  const palette = scale && new Palette(scale, values, theme)
  const categories = (scale?.categories ?? []).map((text, value) => ({
    text,
    fill: palette?.colourOf(value),
  }))
  const legend = [...categories, ...strokeLegend(strokes, theme, palette)]
  const bar = colour && !colour.categories && !colour.hidden && !figure.outline?.fill ? palette : undefined
  const [left, right, top, bottom] = [
    62,
    bar ? colourBarRoom(bar, options) : 16,
    12 + legendHeight(legend, width),
    42,
  ]
  const margins = bare ? { left: 0, right: 0, top: 0, bottom: 0 } : { left, right, top, bottom }
  const inner = figure.markers?.length ? markerMargin : grid && !figure.outline ? 0 : 14
  return { palette, legend, bar, margins, inner: bare ? Math.min(inner, 34) : inner }
}

function contentBounds(figure: FieldFigure, magnification: number): Bounds {
  const { grid, displacement } = figure
  if (!grid || !displacement || magnification === 0) return figure.bounds
  const last = frameCount(figure) - 1
  return deformedBounds({ ...figure, grid }, [...new Set([0, last >> 1, last])], magnification)
}

/** The height at which a figure of this width has no room to spare. */
export function naturalHeight(figure: FieldFigure, options: SceneOptions): number {
  if (figure.stretch) return options.height
  const { margins, inner } = furnitureOf(figure, options)
  const [width, height] = spansOf(
    options.view ?? contentBounds(figure, options.magnification ?? defaultMagnification(figure)),
  )
  const plot = ((options.width - margins.left - margins.right - 2 * inner) * height) / width + 2 * inner
  return Math.round(Math.min(1.15 * options.height, Math.max(170, plot + margins.top + margins.bottom)))
}

/** Places the plot, with a wider margin where the labels of its y axis are long. */
function placePlot(figure: FieldFigure, options: SceneOptions, furniture: ReturnType<typeof furnitureOf>) {
  const { view, canvas, bare, isCropped, magnification = defaultMagnification(figure) } = options
  const { margins, inner } = furniture
  const bounds = view ?? contentBounds(figure, magnification)
  const fitting = view
    ? { margin: 0, fill: !isCropped }
    : { margin: canvas ? markerMargin : inner, fill: canvas }
  for (let left = margins.left; ;) {
    const area = {
      left,
      top: margins.top,
      width: Math.max(20, options.width - left - margins.right),
      height: Math.max(20, options.height - margins.top - margins.bottom),
    }
    const projection = fitBounds(area, bounds, { ...fitting, stretch: figure.stretch })
    const needed = bare ? 0 : sideAxisRoom(projection, axesOf(figure)[1], options)
    if (needed <= left) return { area, projection }
    left = needed
  }
}

export function drawField(figure: FieldFigure, options: SceneOptions): FieldScene {
  const { theme, canvas, pixelRatio = 1 } = options
  const { grid, strokes = [], markers = [] } = figure
  const furniture = furnitureOf(figure, options)
  const { palette, legend, bar } = furniture
  const magnification = options.magnification ?? defaultMagnification(figure)
  const frame = frameOf(figure, options.frame)
  const { area, projection } = placePlot(figure, options, furniture)
  const { box } = projection
  const plotted = strokes
    .filter((stroke) => stroke.frame === undefined || stroke.frame === frame)
    .flatMap((stroke) => drawStroke(stroke, projection, theme, palette))
  plotted.unshift(...drawOutline(figure, projection, magnification, theme))
  if (canvas) {
    const { min, max } = projection.view
    const lines = [0, 1].map((axis) => multiplesWithin(min[axis], max[axis], gridStep(projection)))
    plotted.push(drawGridLines(projection, lines, theme.faint))
  }
  plotted.push(...markers.map((marker) => drawMarker(marker, figure.bounds, projection, options)))
  const peak = options.bare ? undefined : markedExtreme(figure, frame, bar, options.units)
  if (peak) {
    const shift = grid && figure.displacement ? displacementAt({ ...figure, grid }, peak.point) : [0, 0]
    const [x, y] = projection.toScreen(peak.point.map((value, axis) => value + magnification * shift[axis]))
    plotted.push(...drawPeak([x, y], peak.text, box, theme))
  }
  if (options.mark) plotted.push(...drawMark(projection.toScreen(options.mark.point), theme))
  const nodes = clippedTo(box, plotted)
  if (!options.bare) {
    nodes.push(...drawAxes(projection, axesOf(figure), options), ...drawLegend(legend, box, options))
    if (bar) nodes.push(...drawColourBar(bar, box, options))
  }
  const painting =
    palette && !figure.outline?.fill ? { frame, palette, magnification, pixelRatio } : undefined
  const picture = grid &&
    painting && { box, raster: rasterizeField({ ...figure, grid }, projection, painting) }
  return { nodes, picture, projection, area }
}
