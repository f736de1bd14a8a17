// Where a drawn figure's texts lie, measured with the font that PNG and PDF embed.
import { panelsOf } from '@/figures/charts/chart-options'
import { axesOf } from '@/figures/field/field-scene'
import { lightTheme } from '@/figures/theme'
import { withUnit } from '@/model/core/units'
import { drawFigure } from '@/workspace/export/figure-svg'
import { bundledFont } from '@/workspace/export/fonts'

const entities = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" }

/** The transforms that our figures and ECharts write, as a function of a point. */
function transformOf(written = '') {
  const steps = [...written.matchAll(/(\w+)\(([^)]*)\)/g)].map(([, name, list]) => {
    const numbers = list.split(/[ ,]+/).map(Number)
    const [cos, sin] = [Math.cos, Math.sin].map((of) => of((numbers[0] * Math.PI) / 180))
    return { matrix: numbers, translate: [1, 0, 0, 1, ...numbers], rotate: [cos, sin, -sin, cos, 0, 0] }[name]
  })
  return (point) =>
    steps.reduceRight(([x, y], [a, b, c, d, e, f]) => [a * x + c * y + e, b * x + d * y + f], point)
}

export function textBoxes(svg) {
  const font = bundledFont()
  return [...svg.matchAll(/<text ([^>]*)>([^<]+)<\/text>/g)].map(([, written, escaped]) => {
    const attributes = Object.fromEntries(
      [...written.matchAll(/([\w-]+)="([^"]*)"/g)].map((match) => match.slice(1)),
    )
    const text = escaped.replace(/&(\w+|#39);/g, (_, name) => entities[name])
    const size = Number(attributes['font-size'] ?? /([\d.]+)px/.exec(attributes.style)[1])
    const width = (size * font.layout(text).advanceWidth) / font.unitsPerEm
    const left = Number(attributes.x ?? 0) - width * ({ middle: 0.5, end: 1 }[attributes['text-anchor']] ?? 0)
    // The em box has 0.76 of its height above the baseline.
    const top =
      Number(attributes.y ?? 0) - size * (attributes['dominant-baseline'] === 'central' ? 0.5 : 0.76)
    const ends = [
      [left, top],
      [left + width, top + size],
    ].map(transformOf(attributes.transform))
    const [min, max] = [Math.min, Math.max].map((pick) =>
      [0, 1].map((axis) => pick(ends[0][axis], ends[1][axis])),
    )
    return { text, min, max, fill: attributes.fill }
  })
}

/** Whether two different boxes come within a pixel of each other. */
export const overlaps = (box, other) =>
  other !== box && [0, 1].every((i) => other.min[i] < box.max[i] + 1 && box.min[i] < other.max[i] + 1)

function axisTitles(figure, units) {
  const axes =
    {
      field: () => [...axesOf(figure), figure.colour],
      volume: () => [figure.colour],
    }[figure.type]?.() ?? panelsOf(figure).flatMap(({ x, y, secondY }) => [x, y, secondY, ...(y.twins ?? [])])
  return axes.filter(Boolean).map(({ label, unit }) => withUnit(label, unit, units))
}

/** A report's page, an exported SVG, and the window's pane with and without an answer beside it. */
const sizes = [{ width: 660, height: 340 }, {}, { width: 400, height: 440 }, { width: 700, height: 240 }]

/** Every axis title that comes within a pixel of another text, or leaves the picture, at any of the usual sizes. */
export function titleFaults(figure, units) {
  if (figure.type === 'table') return []
  const titles = axisTitles(figure, units)
  return sizes.flatMap((size) => {
    // The picture under the text does not matter, so it is drawn coarsely.
    const { svg, width, height } = drawFigure(figure, { units, ...size, pixelRatio: 0.05 })
    const boxes = textBoxes(svg)
    const isTitle = ({ text, fill }) =>
      fill === lightTheme.ink && titles.some((title) => ` ${title} `.includes(` ${text} `))
    const isTitled = figure.type !== 'volume' && titles[0]
    if (isTitled && !boxes.some(isTitle)) return [`${figure.name} shows no axis title`]
    return boxes.filter(isTitle).flatMap((box) => {
      const touches = (other) => overlaps(box, other)
      const leaves = box.min.some((value) => value < 0) || box.max[0] > width || box.max[1] > height
      const faults = [
        ...boxes.filter(touches).map(({ text }) => `touches "${text}"`),
        ...(leaves ? ['is cut off'] : []),
      ]
      return faults.map((fault) => `${figure.name} at ${width} × ${height}: "${box.text}" ${fault}`)
    })
  })
}
