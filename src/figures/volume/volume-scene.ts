// A 3D figure drawn without a graphics card, for exports and reports: orthographic, with y pointing up.
import type { Bounds, VolumeFigure } from '@/model/api/figure'
import type { Camera, FigureView } from '@/model/api/figure-view'
import type { Raster } from '@/model/api/raster'
import { roundToDigits } from '@/model/core/format'
import { node, type SvgNode } from '@/model/core/markup'
import { withUnit } from '@/model/core/units'
import { boundsOf } from '@/model/geometry/bounds'
import { areaNormal } from '@/model/geometry/triangle-mesh'
import { drawLegend, legendHeight } from '../axes'
import { colourBarRoom, drawColourBar } from '../colour-bar'
import { channelsOf, Palette } from '../colours'
import { markedExtreme } from '../markers/extreme'
import { drawPeak } from '../markers/peak'
import { drawSpaceMarkers } from '../markers/space-markers'
import { fitBounds, Projection, type Box } from '../projection'
import { emptyRaster, visitTriangle } from '../raster'
import { frameBounds, frameOf, frameValues } from '../sampling'
import type { Scene, SceneOptions } from '../scene'
import { clippedTo, label, pathThrough } from '../svg'
import type { Theme } from '../theme'
import { tickText } from '../ticks'
import { boxCorners, boxEdges } from './box'
import { dot, drawTriad, standardViews, triadMargin, viewAxes } from './camera'
import { cellSurface } from './cell-surface'
import { isosurface, type Isosurface } from './isosurface'
import { cutBlock } from './section'
import { shadedSurface } from './smooth-surface'

export const towardViewer = standardViews.Oblique.toward
/** To the right, upward and toward the viewer. */
const towardLight = [-0.135, 0.38, 0.915]
export const plainSurfaceColour = '#8fa9c4'

/** Undefined for plain material. */
export function volumePalette({ colour, paint, grid }: VolumeFigure, theme: Theme): Palette | undefined {
  return colour.map === 'material' && !colour.categories
    ? undefined
    : new Palette(colour, paint ?? grid.values, theme)
}

/** A volume's surface as it is looked at, and its palette unless it is plain material. */
export function surfaceOf(figure: VolumeFigure, theme: Theme, view: FigureView = {}) {
  const { grid, paint } = figure
  const { level = figure.level, section } = view
  const palette = volumePalette(figure, theme)
  // A section is cut from the grid, since a part's own surface has no values inside.
  if (figure.surface && !section) return { surface: shadedSurface(figure.surface), palette }
  const frame = frameOf(figure, view.frame)
  const whole = {
    grid: { ...grid, values: frameValues(grid.values, grid, frame) },
    bounds: frameBounds(figure, frame),
    paint: paint && frameValues(paint, grid, frame),
  }
  const block = section ? cutBlock(whole, section) : whole
  const surface = figure.tiles
    ? cellSurface(block, level)
    : isosurface(block.grid, block.bounds, level, block.paint)
  return { surface, palette }
}

function shade(surface: Isosurface, raster: Raster, view: Bounds, axes: number[][], palette?: Palette): void {
  const [right, up, toward] = axes
  const lamp = [0, 1, 2].map((i) => dot(towardLight, [right[i], up[i], toward[i]]))
  const { positions, normals, values, triangles } = surface
  const projection = new Projection({ left: 0, top: 0, width: raster.width, height: raster.height }, view)
  const [xs, ys, depths, lights] = [0, 1, 2, 3].map(() => new Float32Array(values.length))
  for (let vertex = 0; vertex < values.length; vertex++) {
    const position = positions.subarray(3 * vertex, 3 * vertex + 3)
    const [x, y] = projection.toScreen([dot(position, right), dot(position, up)])
    xs[vertex] = x
    ys[vertex] = y
    depths[vertex] = dot(position, toward)
    lights[vertex] = dot(normals.subarray(3 * vertex, 3 * vertex + 3), lamp)
  }
  const nearest = new Float32Array(raster.width * raster.height).fill(-Infinity)
  const table = palette?.table ?? channelsOf(plainSurfaceColour)
  for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
    const [a, b, c] = triangles.subarray(3 * triangle, 3 * triangle + 3)
    const normal = triangle >= surface.firstCap ? areaNormal(surface, triangle) : undefined
    const capLight = normal && dot(normal, lamp) / Math.hypot(...normal)
    visitTriangle(raster, xs, ys, [a, b, c], (index, first, second, third) => {
      const depth = first * depths[a] + second * depths[b] + third * depths[c]
      if (depth <= nearest[index]) return
      nearest[index] = depth
      const light = 0.62 + 0.5 * (capLight ?? first * lights[a] + second * lights[b] + third * lights[c])
      const step = palette?.stepOf(first * values[a] + second * values[b] + third * values[c]) ?? 0
      for (let channel = 0; channel < 3; channel++)
        raster.pixels[4 * index + channel] = light * table[3 * step + channel]
      raster.pixels[4 * index + 3] = 255
    })
  }
}

function wireBox(corners: number[][], edges: number[][]): string {
  return edges.map((edge) => pathThrough(edge.map((corner) => corners[corner]))).join('')
}

/** What surrounds a volume, in the window and in exports, and the area that is left for it. */
export function volumeFurniture(figure: VolumeFigure, options: SceneOptions) {
  const { theme, bare, width, height } = options
  const palette = bare ? undefined : volumePalette(figure, theme)
  const bar = figure.colour.categories ? undefined : palette
  const legend = (palette?.scale.categories ?? []).map((text, value) => ({
    text,
    fill: palette?.colourOf(value),
  }))
  const top = legend.length ? legendHeight(legend, width) + 8 : 0
  const area = { left: 0, top, width: width - (bar ? colourBarRoom(bar, options) : 0), height: height - top }
  const peak = bare ? undefined : markedExtreme(figure, frameOf(figure, options.frame), bar, options.units)

  /** `box` is what the volume fills of the area. */
  function draw(box: Box, toScreen: (point: number[]) => number[], camera?: Camera): SvgNode[] {
    if (bare) return []
    return [
      ...drawTriad(camera ?? standardViews.Oblique, [triadMargin, height - triadMargin], theme),
      ...drawLegend(legend, area, options),
      ...(peak ? drawPeak(toScreen(peak.point), peak.text, box, theme) : []),
      ...(bar ? drawColourBar(bar, box, options) : []),
    ]
  }
  return { area, draw }
}

/** The extent along each axis: beside its edge of the box in the usual view, and else in one line. */
function drawExtents({ min, max }: Bounds, corners: number[][], options: SceneOptions): SvgNode[] {
  const { theme, units, width, height } = options
  const texts = [...'xyz'].map((name, axis) => {
    const [from, to] = [min, max].map((end) => tickText(roundToDigits(end[axis], 4)))
    return `${withUnit(name, 'length', units)}: ${from} to ${to}`
  })
  if (options.camera)
    return [label(texts.join(', '), width / 2, height - 6, { fill: theme.muted, 'text-anchor': 'middle' })]
  const captions = [
    { edge: [4, 5], shift: [-10, 20], anchor: 'end' },
    { edge: [4, 6], shift: [-10, 0], anchor: 'middle', angle: -90 },
    { edge: [1, 5], shift: [6, 20], anchor: 'start' },
  ]
  return captions.map(({ edge, shift, anchor, angle = 0 }, axis) => {
    const [x, y] = shift.map((offset, i) => offset + (corners[edge[0]][i] + corners[edge[1]][i]) / 2)
    const transform = `translate(${x} ${y}) rotate(${angle})`
    return label(texts[axis], 0, 0, { fill: theme.muted, 'text-anchor': anchor, transform })
  })
}

export function drawVolume(figure: VolumeFigure, options: SceneOptions): Scene {
  const { theme, bare, camera, pixelRatio = 1 } = options
  const { bounds, markers = [] } = figure
  const { surface, palette } = surfaceOf(figure, theme, options)
  const axes = viewAxes(camera ?? standardViews.Oblique)
  const flatten = (point: number[]) => [dot(point, axes[0]), dot(point, axes[1])]
  const furniture = volumeFurniture(figure, options)
  const seen = camera
    ? [-0.5, 0.5].map((side) => flatten(camera.target).map((middle, i) => middle + side * camera.size[i]))
    : boxCorners(bounds).map(flatten)
  const projection = fitBounds(furniture.area, boundsOf(seen), { margin: camera ? 0 : bare ? 6 : 44 })
  const { box, view } = projection
  // A part is drawn at twice the size, unless it is large already, which smooths its silhouette.
  const fineness = figure.surface && pixelRatio < 2 ? 2 * pixelRatio : pixelRatio
  const raster = emptyRaster(fineness * box.width, fineness * box.height)
  shade(surface, raster, view, axes, palette)
  const toScreen = (point: number[]) => projection.toScreen(flatten(point))
  const corners = boxCorners(bounds).map(toScreen)
  // The edges at the farthest corner lie behind the part.
  const farthest = axes[2].reduce((bits, part, axis) => bits | (Number(part < 0) << axis), 0)
  const visible = boxEdges.filter((edge) => !edge.includes(farthest))
  const overlaid = [
    node('path', { d: wireBox(corners, visible), stroke: theme.faint, fill: 'none', 'stroke-width': 0.8 }),
    ...drawSpaceMarkers(markers, bounds, toScreen, options),
  ]
  const nodes = [
    ...(camera ? clippedTo(box, overlaid) : overlaid),
    ...(bare ? [] : drawExtents(bounds, corners, options)),
    ...furniture.draw(box, toScreen, camera),
  ]
  return { nodes, picture: { box, raster } }
}
