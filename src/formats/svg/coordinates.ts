// Lengths, viewports and transforms, as in chapter 8 of SVG 2 and in CSS Transforms.
import type { Box } from '@/model/geometry/box-tree'
import type { Point } from '@/model/geometry/schema'
import type { Affine } from '../outlines/path'
import type { Style } from './styles'

export const millimetresPerPixel = 25.4 / 96
const pixelsIn: Record<string, number | undefined> = {
  '': 1,
  px: 1,
  in: 96,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
  q: 96 / 101.6,
  pt: 96 / 72,
  pc: 16,
}
const radiansIn: Record<string, number | undefined> = {
  '': Math.PI / 180,
  deg: Math.PI / 180,
  rad: 1,
  grad: Math.PI / 200,
  turn: 2 * Math.PI,
}
const keywordShares: Record<string, string | undefined> = {
  left: '0%',
  top: '0%',
  center: '50%',
  right: '100%',
  bottom: '100%',
}
const quantity = /[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?[a-z%]*/gi
const defaultFontSize = 16

export const unitIn = (text: string): string => /[a-z%]*$/.exec(text.toLowerCase())![0]

/** A length in user units. `whole` is what 100 % stands for. */
export function lengthOf(text: string | undefined, whole: number, style: Style = {}): number | undefined {
  if (!text || text === 'auto') return undefined
  const unit = unitIn(text)
  const em = () => lengthOf(style['font-size'], defaultFontSize) ?? defaultFontSize
  if (unit === 'em' || unit === 'ex') return parseFloat(text) * em() * (unit === 'em' ? 1 : 0.5)
  return parseFloat(text) * (unit === '%' ? whole / 100 : (pixelsIn[unit] ?? NaN))
}

export const translation = (x: number, y: number): Affine => [1, 0, 0, 1, x, y]

/** The map that applies the last of these first. */
export function product(...maps: Affine[]): Affine {
  return maps.reduce(
    ([a, b, c, d, e, f], [g, h, i, j, k, l]) => [
      a * g + c * h,
      b * g + d * h,
      a * i + c * j,
      b * i + d * j,
      a * k + c * l + e,
      b * k + d * l + f,
    ],
    translation(0, 0),
  )
}

const about = (map: Affine, x: number, y: number) => product(translation(x, y), map, translation(-x, -y))

function transformFunction(name: string, values: string[], size: Point): Affine {
  const length = (index: number, axis = index) => lengthOf(values[index], size[axis]) ?? 0
  const angle = (index: number) =>
    values[index] ? parseFloat(values[index]) * (radiansIn[unitIn(values[index])] ?? NaN) : 0
  const [a, b = a, c, d, e, f] = values.map((value) => parseFloat(value) / (value.endsWith('%') ? 100 : 1))
  const [cos, sin] = [Math.cos(angle(0)), Math.sin(angle(0))]
  const maps: Record<string, Affine | undefined> = {
    matrix: [a, b, c, d, e, f],
    translate: translation(length(0), length(1)),
    translatex: translation(length(0), 0),
    translatey: translation(0, length(0, 1)),
    scale: [a, 0, 0, b, 0, 0],
    scalex: [a, 0, 0, 1, 0, 0],
    scaley: [1, 0, 0, a, 0, 0],
    rotate: about([cos, sin, -sin, cos, 0, 0], length(1, 0), length(2, 1)),
    skew: [1, Math.tan(angle(1)), Math.tan(angle(0)), 1, 0, 0],
    skewx: [1, 0, Math.tan(angle(0)), 1, 0, 0],
    skewy: [1, Math.tan(angle(0)), 0, 1, 0, 0],
  }
  // One that is unknown makes its element unreadable, which is then reported.
  return (
    maps[name.toLowerCase().replace(/^(translate|scale)3d$|^(rotate)z$/, '$1$2')] ?? translation(NaN, NaN)
  )
}

/** An element's transform, about its `transform-origin` in the reference box. */
export function transformOf(style: Style, [left, top, right, bottom]: Box): Affine {
  const size: Point = [right - left, bottom - top]
  const calls = [...(style.transform ?? '').matchAll(/\b(\w+)\s*\(([^()]*)\)/g)]
  const map = product(
    ...calls.map(([, name, values]) => transformFunction(name, values.match(quantity) ?? [], size)),
  )
  const [first, second = 'center'] = (style['transform-origin'] ?? '0 0').toLowerCase().split(/\s+/)
  const words = /top|bottom/.test(first) || /left|right/.test(second) ? [second, first] : [first, second]
  const [x, y] = words.map((word, axis) => lengthOf(keywordShares[word] ?? word, size[axis]) ?? 0)
  return about(map, left + x, top + y)
}

export function viewBoxOf(style: Style): number[] | undefined {
  const numbers = style.viewBox?.match(quantity)?.map(Number)
  return numbers?.length === 4 && numbers[2] > 0 && numbers[3] > 0 ? numbers : undefined
}

/** From a `viewBox` to a viewport of this size at the origin, by `preserveAspectRatio`. */
export function viewportMap(style: Style, [width, height]: Point): Affine {
  const [x, y, across, down] = viewBoxOf(style) ?? [0, 0, width, height]
  const fit = style.preserveAspectRatio ?? ''
  const stretches = [width / across, height / down]
  const uniform = fit.includes('slice') ? Math.max(...stretches) : Math.min(...stretches)
  const [scaleX, scaleY] = fit.includes('none') ? stretches : [uniform, uniform]
  const shareOf = (axis: string) => (fit.includes(`${axis}Min`) ? 0 : fit.includes(`${axis}Max`) ? 1 : 0.5)
  const left = shareOf('x') * (width - scaleX * across) - scaleX * x
  const top = shareOf('Y') * (height - scaleY * down) - scaleY * y
  return [scaleX, 0, 0, scaleY, left, top]
}
