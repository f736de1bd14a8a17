// The paths of SVG's shapes, in their own coordinates.
import svgPath from 'svgpath'
import { flattenOutline, outlineArea } from '@/model/geometry/arcs'
import { boxSearch } from '@/model/geometry/box-tree'
import { angleBetween, between, distance, minus } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { outlineContains, rotate } from '@/model/geometry/shapes'
import {
  arcPath,
  bezierAt,
  closePath,
  extend,
  extendByCurve,
  pathBox,
  startPath,
  transformed,
  type Path,
} from '../outlines/path'
import { checkPointCount } from '../reading'
import { lengthOf } from './coordinates'
import type { Style } from './styles'

function rectangleData(x: number, y: number, width: number, height: number, radii: Point): string {
  const [rx, ry] = radii.every((radius) => radius > 0)
    ? [Math.min(radii[0], width / 2), Math.min(radii[1], height / 2)]
    : [0, 0]
  const arc = (dx: number, dy: number) => (rx ? `a${rx} ${ry} 0 0 1 ${dx * rx} ${dy * ry}` : '')
  const [across, down] = [width - 2 * rx, height - 2 * ry]
  return `M${x + rx} ${y}h${across}${arc(1, 1)}v${down}${arc(-1, 1)}h${-across}${arc(-1, -1)}v${-down}${arc(1, -1)}Z`
}

/** The path data of a drawn element, or undefined if it has no outline. Percentages are of the viewport. */
export function pathData(name: string, style: Style, [width, height]: Point): string | undefined {
  const [across, down, diagonal] = [width, height, Math.hypot(width, height) / Math.SQRT2].map(
    (whole) => (key: string) => lengthOf(style[key], whole, style) ?? 0,
  )
  const given = [lengthOf(style.rx, width, style), lengthOf(style.ry, height, style)]
  const [rx, ry] =
    name === 'circle'
      ? [diagonal('r'), diagonal('r')]
      : [given[0] ?? given[1] ?? 0, given[1] ?? given[0] ?? 0]
  switch (name) {
    case 'path':
      return (style.d ?? '').replace(/^path\(\s*["']|["']\s*\)$/g, '')
    case 'rect':
      return across('width') > 0 && down('height') > 0
        ? rectangleData(across('x'), down('y'), across('width'), down('height'), [rx, ry])
        : ''
    case 'circle':
    case 'ellipse':
      return rx > 0 && ry > 0
        ? `M${across('cx') + rx} ${down('cy')}a${rx} ${ry} 0 0 1 ${-2 * rx} 0a${rx} ${ry} 0 0 1 ${2 * rx} 0Z`
        : ''
    case 'polygon':
    case 'polyline':
      return `M${style.points ?? ''}${name === 'polygon' ? 'Z' : ''}`
    case 'line':
      return `M${across('x1')} ${down('y1')}L${across('x2')} ${down('y2')}`
    default:
      return undefined
  }
}

/** Appendix B.2 of SVG 2. In axes where the ellipse is the unit circle, the chord fixes the centre. */
function extendByArc(path: Path, [givenX, givenY, degrees, isLarge, isPositive, x, y]: number[]): void {
  const [from, to]: Point[] = [path.points.at(-1)!, [x, y]]
  if (distance(from, to) === 0) return
  if (!givenX || !givenY) return void extend(path, to)
  const half = rotate(minus(from, between(from, to, 0.5)), -degrees)
  const growth = Math.max(1, Math.hypot(half[0] / givenX, half[1] / givenY))
  const [rx, ry] = [growth * Math.abs(givenX), growth * Math.abs(givenY)]
  const start: Point = [half[0] / rx, half[1] / ry]
  const lengthSquared = start[0] ** 2 + start[1] ** 2
  // The root would turn the rounding in a half circle's ends into a visible shift of its centre.
  const offset =
    lengthSquared > 1 - 1e-12 ? 0 : (isLarge === isPositive ? -1 : 1) * Math.sqrt(1 / lengthSquared - 1)
  const center: Point = [offset * start[1], -offset * start[0]]
  const minor = 2 * Math.acos(Math.abs(offset) * Math.sqrt(lengthSquared))
  const sweep = (isPositive ? 1 : -1) * (isLarge ? 2 * Math.PI - minor : minor)
  const arc = arcPath({ center, radius: 1, start: angleBetween([1, 0], minus(start, center)), sweep })
  const { points, bulges } = transformed(arc, [
    ...rotate([rx, 0], degrees),
    ...rotate([0, ry], degrees),
    ...between(from, to, 0.5),
  ])
  bulges.forEach((bulge, side) => extend(path, side === bulges.length - 1 ? to : points[side + 1], bulge))
}

export function subpathsOf(data: string): Path[] {
  const paths: Path[] = []
  let count = 0
  svgPath(data)
    .abs()
    .unshort()
    .iterate((segment, _index, x, y) => {
      const [command, ...values] = segment as [string, ...number[]]
      const points = values.flatMap((value, i): Point[] => (i % 2 ? [] : [[value, values[i + 1]]]))
      if (command === 'M') return void paths.push(startPath(points[0]))
      const path = paths.at(-1)!
      const before = path.points.length
      if (command.toUpperCase() === 'Z') paths.push(startPath(closePath(path).points[0]))
      else if (command === 'A') extendByArc(path, values)
      else if (command === 'H' || command === 'V')
        extend(path, command === 'H' ? [values[0], y] : [x, values[0]])
      else if (points.length === 1) extend(path, points[0])
      else extendByCurve(path, (t) => bezierAt([[x, y], ...points], t))
      checkPointCount((count += path.points.length - before))
    })
  return paths.filter(({ bulges }) => bulges.length > 0)
}

/** By the nonzero rule, a closed subpath that is painted on both sides is no border. */
export function nonzeroBorders(rings: Path[]): Path[] {
  if (rings.length < 2) return rings
  const areas = rings.map((ring) => outlineArea(ring))
  const boxes = rings.map(pathBox)
  const ringsNear = boxSearch(boxes)
  return rings.filter((ring, index) => {
    const { points } = flattenOutline(ring, () => 8)
    const samples = points.filter((_, i) => i % Math.ceil(points.length / 16) === 0)
    const isAround = (other: number) =>
      Math.abs(areas[other]) > Math.abs(areas[index]) &&
      samples.every((point) => outlineContains(rings[other], point))
    const outside = ringsNear(boxes[index])
      .filter(isAround)
      .reduce((winding, other) => winding + Math.sign(areas[other]), 0)
    return outside === 0 || outside + Math.sign(areas[index]) === 0
  })
}
