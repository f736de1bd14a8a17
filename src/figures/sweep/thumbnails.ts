// The main figures of a sweep's runs side by side, as one figure.
import type { FieldFigure, Figure, Stroke } from '@/model/api/figure'
import { spansOf } from '@/model/geometry/bounds'
import { corners } from '@/model/geometry/shapes'
import type { SweepPoint } from '@/model/sweep/plan'
import { buildChart, panelsOf, type ChartFigure } from '../charts/chart-options'
import { frameOf, sliceOf, valueNear } from '../sampling'
import { lightTheme } from '../theme'
import { describeParameters, pickAmong } from './figures'

export const mostThumbnails = 24
/** In values of the sheet's grid. */
const [tileWidth, gap, captionHeight] = [160, 10, 22]

function asField(figure: Figure): FieldFigure | undefined {
  if (figure.type === 'volume') return sliceOf(figure, frameOf(figure, undefined), 2, 0.5)
  return figure.type === 'field' && figure.grid ? figure : undefined
}

function curveStrokes(figure: ChartFigure, left: number, bottom: number, height: number): Stroke[] {
  const [panel] = panelsOf(figure)
  const { view } = buildChart(panel, { width: 600, height: 400, theme: lightTheme, units: 'none' }).plots[0]
  const share = (value: number, axis: number) => {
    const scale = (axis ? panel.y : panel.x).log ? Math.log : Number
    const [from, to] = [scale(view.min[axis]), scale(view.max[axis])]
    return Math.max(0, Math.min(1, (scale(value) - from) / (to - from)))
  }
  const labels = [...new Set(panel.series.map(({ label }) => label))]
  return panel.series
    .filter(({ second }) => !second)
    .map(({ label, x, y, style }) => ({
      points: Array.from(x, (value, i) => [
        left + tileWidth * share(value, 0),
        bottom + height * share(y[i], 1),
      ]).flat(),
      line: labels.indexOf(label),
      width: 0.9,
      dots: style === 'points',
    }))
}

export function thumbnailSheet(entries: { point: SweepPoint; figure: Figure }[]): FieldFigure {
  const fields = entries.map(({ figure }) => asField(figure))
  const aspects = fields.map((field) =>
    field && !field.stretch ? spansOf(field.bounds)[1] / spansOf(field.bounds)[0] : 0.7,
  )
  const tileHeight = Math.round(tileWidth * Math.max(0.2, Math.min(1.2, Math.max(...aspects))))
  const [pitchX, pitchY] = [tileWidth + gap, tileHeight + captionHeight]
  const columns = Math.min(entries.length, Math.ceil(Math.sqrt((1.5 * entries.length * pitchY) / pitchX)), 6)
  const [width, height] = [columns * pitchX + gap, Math.ceil(entries.length / columns) * pitchY + gap]
  const values = new Float32Array(width * height).fill(NaN)
  const strokes: Stroke[] = []
  const places = entries.map(({ point, figure }, index): [number, number, string] => {
    const left = gap + (index % columns) * pitchX
    const bottom = height - (Math.floor(index / columns) + 1) * pitchY
    const field = fields[index]
    if (field) {
      const [spanX, spanY] = spansOf(field.bounds)
      const step = Math.max(spanX / tileWidth, spanY / tileHeight)
      const [stepX, stepY] = field.stretch ? [spanX / tileWidth, spanY / tileHeight] : [step, step]
      for (let i = 0; i < tileWidth * tileHeight; i++) {
        const [x, y] = [i % tileWidth, Math.floor(i / tileWidth)]
        const at = [field.bounds.min[0] + (x + 0.5) * stepX, field.bounds.min[1] + (y + 0.5) * stepY]
        values[(bottom + y) * width + left + x] = valueNear(field, frameOf(field, undefined), at) ?? NaN
      }
    } else if (figure.type === 'curves' || figure.type === 'panels') {
      strokes.push(...curveStrokes(figure, left, bottom, tileHeight))
    }
    strokes.push({
      points: corners(left, bottom, left + tileWidth, bottom + tileHeight).flat(),
      closed: true,
      line: 'faint',
      width: 0.6,
    })
    strokes.push({ points: [left - 4, bottom + tileHeight - 1], text: describeParameters(point.parameters) })
    return [left + tileWidth / 2, bottom + tileHeight / 2, point.name]
  })
  const colour = fields.find(Boolean)?.colour
  return {
    type: 'field',
    name: 'thumbnails',
    title: `${entries[0].figure.title}, point by point`,
    bounds: { min: [0, 0], max: [width, height] },
    x: { label: '', ticks: [] },
    y: { label: '', ticks: [] },
    ...(colour && { grid: { shape: [height, width], values }, colour }),
    strokes,
    onPick: pickAmong(places),
  }
}
