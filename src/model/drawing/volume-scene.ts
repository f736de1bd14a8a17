// A 3D figure drawn without a graphics card, for exports and reports: orthographic, with y pointing up.
import type { Bounds, Marker, VolumeFigure } from '../figures/figure'
import { withUnit } from '../units'
import { colourBarWidth, drawColourBar } from './axes'
import { channelsOf, Palette } from './colours'
import { areaNormal, isosurface, type Isosurface } from './isosurface'
import { arrowPath, markerColour } from './markers'
import { boundsOf, fitBounds, Projection, spansOf } from './projection'
import { emptyRaster, visitTriangle, type Raster } from './raster'
import { frameBounds, frameOf, frameValues } from './sampling'
import type { Scene, SceneOptions } from './scene'
import { dotPath } from './strokes'
import { label, node, pathThrough, type SvgNode } from './svg'
import type { Theme } from './theme'
import { tickText } from './ticks'

const [turn, tilt] = [0.55, 0.42]
const right = [Math.cos(turn), 0, -Math.sin(turn)]
const up = [-Math.sin(tilt) * Math.sin(turn), Math.cos(tilt), -Math.sin(tilt) * Math.cos(turn)]
export const towardViewer = [Math.cos(tilt) * Math.sin(turn), Math.sin(tilt), Math.cos(tilt) * Math.cos(turn)]
const towardLight = [0.24, 0.72, 0.65]
export const plainSurfaceColour = '#8fa9c4'

const dot = (a: ArrayLike<number>, b: ArrayLike<number>) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
const flatten = (point: ArrayLike<number>) => [dot(point, right), dot(point, up)]

/** The corners of a box, numbered by the bits z y x. */
export function boxCorners({ min, max }: Bounds): number[][] {
  return Array.from({ length: 8 }, (_, bits) =>
    [0, 1, 2].map((axis) => ((bits >> axis) & 1 ? max : min)[axis]),
  )
}

/** Its twelve edges, as pairs of those numbers. */
export const boxEdges = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((from) =>
  [1, 2, 4].filter((bit) => !(from & bit)).map((bit) => [from, from | bit]),
)

export function markerBounds({ ranges }: Marker): Bounds {
  return { min: ranges.map(([from]) => from), max: ranges.map(([, to]) => to) }
}

/** A marker's outline as segments: the edges of its place, or for a port the circle within them. */
export function markerLines(marker: Marker): number[][][] {
  const bounds = markerBounds(marker)
  const spans = spansOf(bounds)
  const along = [0, 1, 2].filter((axis) => spans[axis] > 0)
  if ((marker.type !== 'inlet' && marker.type !== 'outlet') || along.length !== 2) {
    return boxEdges.map((edge) => edge.map((corner) => boxCorners(bounds)[corner]))
  }
  const pointAt = (step: number) =>
    bounds.min.map(
      (low, axis) =>
        low +
        (spans[axis] * (1 + Math.cos((Math.PI * step) / 24 + (axis === along[0] ? 0 : Math.PI / 2)))) / 2,
    )
  return Array.from({ length: 48 }, (_, step) => [pointAt(step), pointAt(step + 1)])
}

/** Undefined for plain material. */
export function volumePalette({ colour, paint, grid }: VolumeFigure, theme: Theme): Palette | undefined {
  return colour.map === 'material' && !colour.categories
    ? undefined
    : new Palette(colour, paint ?? grid.values, theme)
}

/** A volume's surface in one frame, and its palette unless it is plain material. */
export function surfaceOf(figure: VolumeFigure, frame: number, theme: Theme, level = figure.level) {
  const { grid, paint } = figure
  const values = frameValues(grid.values, grid, frame)
  const surface = isosurface(
    { ...grid, values },
    frameBounds(figure, frame),
    level,
    paint && frameValues(paint, grid, frame),
  )
  return { surface, palette: volumePalette(figure, theme) }
}

function shade(surface: Isosurface, raster: Raster, view: Bounds, palette?: Palette): void {
  const { positions, normals, values, triangles } = surface
  const projection = new Projection({ left: 0, top: 0, width: raster.width, height: raster.height }, view)
  const [xs, ys, depths, lights] = [0, 1, 2, 3].map(() => new Float32Array(values.length))
  for (let vertex = 0; vertex < values.length; vertex++) {
    const position = positions.subarray(3 * vertex, 3 * vertex + 3)
    const [x, y] = projection.toScreen(flatten(position))
    xs[vertex] = x
    ys[vertex] = y
    depths[vertex] = dot(position, towardViewer)
    lights[vertex] = dot(normals.subarray(3 * vertex, 3 * vertex + 3), towardLight)
  }
  const nearest = new Float32Array(raster.width * raster.height).fill(-Infinity)
  const table = palette?.table ?? channelsOf(plainSurfaceColour)
  for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
    const [a, b, c] = triangles.subarray(3 * triangle, 3 * triangle + 3)
    const normal = triangle >= surface.firstCap ? areaNormal(surface, triangle) : undefined
    const capLight = normal && dot(normal, towardLight) / Math.hypot(...normal)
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

function drawMarker(marker: Marker, toScreen: (point: number[]) => number[], theme: Theme): SvgNode {
  const corners = boxCorners(markerBounds(marker)).map(toScreen)
  const centre = [0, 1].map((axis) => (corners[0][axis] + corners[7][axis]) / 2)
  const [x, y] = marker.type === 'support' || !marker.vector ? [0, 0] : flatten(marker.vector)
  const reach = 38 / Math.hypot(x, y)
  const symbol =
    x || y ? arrowPath(centre, [centre[0] + reach * x, centre[1] - reach * y]) : dotPath(centre, 3)
  const colour = markerColour(marker, theme)
  return node('path', {
    d:
      markerLines(marker)
        .map((line) => pathThrough(line.map(toScreen)))
        .join('') + symbol,
    stroke: colour,
    fill: colour,
    'stroke-width': 2,
  })
}

export function drawVolume(figure: VolumeFigure, options: SceneOptions): Scene {
  const { theme, units, bare, pixelRatio = 1 } = options
  const { bounds, markers = [] } = figure
  const { surface, palette } = surfaceOf(figure, frameOf(figure, options.frame), theme)
  const hasBar = palette && !bare && !figure.colour.categories
  const area = {
    left: 0,
    top: 0,
    width: options.width - (hasBar ? colourBarWidth : 0),
    height: options.height,
  }
  const projection = fitBounds(area, boundsOf(boxCorners(bounds).map(flatten)), { margin: bare ? 6 : 44 })
  const { box, view } = projection
  const raster = emptyRaster(pixelRatio * box.width, pixelRatio * box.height)
  shade(surface, raster, view, palette)
  const toScreen = (point: number[]) => projection.toScreen(flatten(point))
  const corners = boxCorners(bounds).map(toScreen)
  // The edges at corner 0 lie behind the part.
  const visible = boxEdges.filter(([from]) => from !== 0)
  const nodes = [
    node('path', { d: wireBox(corners, visible), stroke: theme.faint, fill: 'none', 'stroke-width': 0.8 }),
    ...markers.map((marker) => drawMarker(marker, toScreen, theme)),
  ]
  const captions = [
    { edge: [4, 5], shift: [-10, 20], anchor: 'end' },
    { edge: [4, 6], shift: [-10, 0], anchor: 'middle', angle: -90 },
    { edge: [1, 5], shift: [6, 20], anchor: 'start' },
  ]
  for (const [axis, { edge, shift, anchor, angle = 0 }] of (bare ? [] : captions).entries()) {
    const [x, y] = shift.map((offset, i) => offset + (corners[edge[0]][i] + corners[edge[1]][i]) / 2)
    const [from, to] = [bounds.min, bounds.max].map((end) => tickText(Number(end[axis].toPrecision(4))))
    const text = `${withUnit('xyz'[axis], 'length', units)}: ${from} to ${to}`
    const transform = `translate(${x} ${y}) rotate(${angle})`
    nodes.push(label(text, 0, 0, { fill: theme.muted, 'text-anchor': anchor, transform }))
  }
  if (hasBar) nodes.push(...drawColourBar(palette, box, options))
  return { nodes, picture: { box, raster } }
}
