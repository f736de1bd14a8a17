// A 3D figure drawn without a graphics card, for exports and reports: orthographic, with y pointing up.
import type { Bounds, VolumeFigure } from '@/model/api/figure'
import type { Raster } from '@/model/api/raster'
import { roundToDigits } from '@/model/core/format'
import { node } from '@/model/core/markup'
import { withUnit } from '@/model/core/units'
import { boundsOf } from '@/model/geometry/bounds'
import { areaNormal } from '@/model/geometry/triangle-mesh'
import { colourBarWidth, drawColourBar } from '../axes'
import { channelsOf, Palette } from '../colours'
import { drawPeak } from '../markers/peak'
import { drawSpaceMarkers } from '../markers/space-markers'
import { fitBounds, Projection } from '../projection'
import { emptyRaster, visitTriangle } from '../raster'
import { frameBounds, frameOf, frameValues } from '../sampling'
import type { Scene, SceneOptions } from '../scene'
import { label, pathThrough } from '../svg'
import type { Theme } from '../theme'
import { tickText } from '../ticks'
import { boxCorners, boxEdges } from './box'
import { isosurface, type Isosurface } from './isosurface'
import { shadedSurface } from './smooth-surface'

const [turn, tilt] = [0.55, 0.42]
const right = [Math.cos(turn), 0, -Math.sin(turn)]
const up = [-Math.sin(tilt) * Math.sin(turn), Math.cos(tilt), -Math.sin(tilt) * Math.cos(turn)]
export const towardViewer = [Math.cos(tilt) * Math.sin(turn), Math.sin(tilt), Math.cos(tilt) * Math.cos(turn)]
const towardLight = [0.24, 0.72, 0.65]
export const plainSurfaceColour = '#8fa9c4'

const dot = (a: ArrayLike<number>, b: ArrayLike<number>) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
const flatten = (point: ArrayLike<number>) => [dot(point, right), dot(point, up)]

/** Undefined for plain material. */
export function volumePalette({ colour, paint, grid }: VolumeFigure, theme: Theme): Palette | undefined {
  return colour.map === 'material' && !colour.categories
    ? undefined
    : new Palette(colour, paint ?? grid.values, theme)
}

/** A volume's surface in one frame, and its palette unless it is plain material. */
export function surfaceOf(figure: VolumeFigure, frame: number, theme: Theme, level = figure.level) {
  const { grid, paint } = figure
  if (figure.surface) return { surface: shadedSurface(figure.surface), palette: volumePalette(figure, theme) }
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
  // A part is drawn at twice the size, unless it is large already, which smooths its silhouette.
  const fineness = figure.surface && pixelRatio < 2 ? 2 * pixelRatio : pixelRatio
  const raster = emptyRaster(fineness * box.width, fineness * box.height)
  shade(surface, raster, view, palette)
  const toScreen = (point: number[]) => projection.toScreen(flatten(point))
  const corners = boxCorners(bounds).map(toScreen)
  // The edges at corner 0 lie behind the part.
  const visible = boxEdges.filter(([from]) => from !== 0)
  const nodes = [
    node('path', { d: wireBox(corners, visible), stroke: theme.faint, fill: 'none', 'stroke-width': 0.8 }),
    ...drawSpaceMarkers(markers, bounds, toScreen, options),
  ]
  const captions = [
    { edge: [4, 5], shift: [-10, 20], anchor: 'end' },
    { edge: [4, 6], shift: [-10, 0], anchor: 'middle', angle: -90 },
    { edge: [1, 5], shift: [6, 20], anchor: 'start' },
  ]
  for (const [axis, { edge, shift, anchor, angle = 0 }] of (bare ? [] : captions).entries()) {
    const [x, y] = shift.map((offset, i) => offset + (corners[edge[0]][i] + corners[edge[1]][i]) / 2)
    const [from, to] = [bounds.min, bounds.max].map((end) => tickText(roundToDigits(end[axis], 4)))
    const text = `${withUnit('xyz'[axis], 'length', units)}: ${from} to ${to}`
    const transform = `translate(${x} ${y}) rotate(${angle})`
    nodes.push(label(text, 0, 0, { fill: theme.muted, 'text-anchor': anchor, transform }))
  }
  if (figure.peak && !bare) nodes.push(...drawPeak(toScreen(figure.peak.point), figure.peak.text, box, theme))
  if (hasBar) nodes.push(...drawColourBar(palette, box, options))
  return { nodes, picture: { box, raster } }
}
