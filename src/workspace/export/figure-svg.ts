import zlib from 'node:zlib'
import { SVGRenderer } from 'echarts/renderers'
import { buildChart, type ChartFigure } from '@/figures/charts/chart-options'
import { init, use } from '@/figures/charts/echarts'
import { tableText } from '@/figures/charts/table-text'
import { drawField, naturalHeight } from '@/figures/field/field-scene'
import { frameOf, sliceOf } from '@/figures/sampling'
import type { Scene, SceneOptions } from '@/figures/scene'
import { label, pixel } from '@/figures/svg'
import { textWidth } from '@/figures/text'
import { lightTheme } from '@/figures/theme'
import { drawVolume } from '@/figures/volume/volume-scene'
import { encodePng } from '@/formats/png'
import type { ExportOptions } from '@/model/api/export-options'
import type { Figure, TableFigure } from '@/model/api/figure'
import { node, serialize, withoutControls } from '@/model/core/markup'
import type { UnitSystem } from '@/model/core/units'

use([SVGRenderer])

export interface Drawing {
  svg: string
  width: number
  height: number
}

export type DrawingOptions = Partial<SceneOptions> & { units: UnitSystem; note?: string }

/** How an export's figure is drawn, but for its size. */
export function drawingOptions({ view = {}, frame, bare }: ExportOptions, units: UnitSystem): DrawingOptions {
  const { zoom, ...rest } = view
  return { ...rest, view: zoom, frame: frame ?? view.frame, bare, units }
}

const mostTableRows = 60

function chartSvg(figure: ChartFigure, options: SceneOptions): string {
  const { width, height } = options
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height })
  try {
    chart.setOption({ ...buildChart(figure, options).option, backgroundColor: options.theme.paper })
    return withoutControls(chart.renderToSVGString()).replace(/<style[^]*<\/style>/, '')
  } finally {
    chart.dispose()
  }
}

function drawTable(figure: TableFigure, { units, theme }: SceneOptions) {
  const { header, rows, numeric } = tableText(figure, units)
  const lines = [header, ...rows.slice(0, mostTableRows)]
  const edges = [12]
  for (const column of header.keys()) {
    edges.push(edges[column] + 24 + Math.max(...lines.map((line) => textWidth(line[column] ?? ''))))
  }
  const nodes = lines.flatMap((line, row) =>
    line.map((text, column) => {
      const anchor = {
        'text-anchor': numeric[column] ? 'end' : 'start',
        'font-weight': row ? undefined : 'bold',
      }
      const x = numeric[column] ? edges[column + 1] - 12 : edges[column] + 6
      return label(text, x, 24 + 22 * row, { ...anchor, fill: theme.ink })
    }),
  )
  const left = rows.length - mostTableRows
  const footnote = left > 0 ? `and ${left} more rows` : rows.length ? '' : (figure.empty ?? 'No rows.')
  nodes.push(label(footnote, 18, 24 + 22 * lines.length, { fill: theme.muted }))
  nodes.push(node('path', { d: `M12 30H${edges.at(-1)}`, stroke: theme.faint }))
  const width = Math.ceil(Math.max(edges.at(-1)!, textWidth(footnote) + 18) + 12)
  return { nodes, width, height: 22 * lines.length + (footnote ? 36 : 14) }
}

function sceneSvg({ picture, nodes }: Scene, { width, height, theme }: SceneOptions): string {
  const ground = [node('rect', { width, height, fill: theme.paper })]
  if (picture) {
    const { box, raster } = picture
    const href = `data:image/png;base64,${Buffer.from(encodePng(raster, zlib)).toString('base64')}`
    const place = {
      x: pixel(box.left),
      y: pixel(box.top),
      width: pixel(box.width),
      height: pixel(box.height),
    }
    ground.push(node('image', { ...place, preserveAspectRatio: 'none', 'xlink:href': href }))
  }
  const namespaces = { xmlns: 'http://www.w3.org/2000/svg', 'xmlns:xlink': 'http://www.w3.org/1999/xlink' }
  const size = { width, height, viewBox: `0 0 ${width} ${height}` }
  return serialize(node('svg', { ...namespaces, ...size, 'font-family': theme.font }, [...ground, ...nodes]))
}

/** Any figure as a self-contained SVG. Without a height, it takes the one that suits it. */
export function drawFigure(figure: Figure, wanted: DrawingOptions): Drawing {
  if (figure.type === 'volume' && wanted.slice) {
    const { axis, share } = wanted.slice
    return drawFigure(sliceOf(figure, frameOf(figure, wanted.frame), axis, share), wanted)
  }
  const width = wanted.width ?? 720
  const options = {
    theme: lightTheme,
    pixelRatio: 2,
    isCropped: true,
    ...wanted,
    width,
    height: wanted.height ?? Math.round(0.6 * width),
  }
  if (figure.type === 'curves' || figure.type === 'panels')
    return { ...options, svg: chartSvg(figure, options) }
  if (figure.type === 'table') {
    const { nodes, ...size } = drawTable(figure, options)
    return { ...size, svg: sceneSvg({ nodes }, { ...options, ...size }) }
  }
  if (figure.type === 'field' && !wanted.height) options.height = naturalHeight(figure, options)
  const scene = figure.type === 'field' ? drawField(figure, options) : drawVolume(figure, options)
  if (wanted.note) {
    scene.nodes.push(
      label(wanted.note, width - 10, options.height - 8, { 'text-anchor': 'end', fill: options.theme.ink }),
    )
  }
  return { width, height: options.height, svg: sceneSvg(scene, options) }
}
