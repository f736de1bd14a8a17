// Outlines at true scale, with true arcs, for a laser cutter or CAD.
import { node, serialize } from '@/model/core/markup'
import { arcOfSide, flattenOutline, type Arc, type Outline } from '@/model/geometry/arcs'
import { boundsOf, spansOf } from '@/model/geometry/bounds'
import { distance } from '@/model/geometry/plane'
import { lengthUnits } from './length-units'

/** Arcs whose centres are nearer than this share of their radius belong to one circle. */
const sameCentre = 1e-5
/** The picture's frame is found from this many chords to a circle. */
const chordsForBounds = 1024

const short = (value: number) => Number(value.toPrecision(9))

/** The circle that an outline is, if it is one. */
function circleOf(outline: Outline): Pick<Arc, 'center' | 'radius'> | undefined {
  const arcs = outline.points.map((_, side) => arcOfSide(outline, side))
  const [first] = arcs
  if (!first || !arcs.every((arc) => arc && distance(arc.center, first.center) < sameCentre * first.radius))
    return undefined
  // The centre is found from rounded points, so its digits beyond those of the radius are noise.
  const step = 10 ** (Math.floor(Math.log10(first.radius)) - 6)
  const rounded = (value: number) => step * Math.round(value / step)
  return { center: [rounded(first.center[0]), rounded(first.center[1])], radius: rounded(first.radius) }
}

function dxfEntity(outline: Outline): (string | number)[] {
  const circle = circleOf(outline)
  const place = ([x, y]: number[]) => [10, short(x), 20, short(y), 30, 0]
  if (circle) return [0, 'CIRCLE', 8, '0', ...place(circle.center), 40, short(circle.radius)]
  const vertices = outline.points.flatMap((point, side) => {
    const bulge = outline.bulges?.[side]
    return [0, 'VERTEX', 8, '0', ...place(point), ...(bulge ? [42, short(bulge)] : [])]
  })
  return [0, 'POLYLINE', 8, '0', 66, 1, ...place([0, 0]), 70, 1, ...vertices, 0, 'SEQEND', 8, '0']
}

/** DXF release 12, which every reader takes: a circle, or a closed polyline with bulges, for each outline. */
export function outlineDxf(outlines: Outline[], unit: string): string {
  const header = [9, '$ACADVER', 1, 'AC1009', 9, '$INSUNITS', 70, lengthUnits[unit]?.dxfCode ?? 0]
  const section = (name: string, pairs: (string | number)[]) => [0, 'SECTION', 2, name, ...pairs, 0, 'ENDSEC']
  const pairs = [...section('HEADER', header), ...section('ENTITIES', outlines.flatMap(dxfEntity)), 0, 'EOF']
  return `${pairs.join('\n')}\n`
}

/** In SVG, y points down, so an anticlockwise arc has the sweep flag 0. */
function svgPath(outline: Outline): string {
  const { points } = outline
  const place = ([x, y]: number[]) => `${short(x)} ${short(-y)}`
  const steps = points.map((_, side) => {
    const arc = arcOfSide(outline, side)
    const end = place(points[(side + 1) % points.length])
    if (!arc) return side === points.length - 1 ? '' : `L${end}`
    const radius = Number(arc.radius.toPrecision(7))
    return `A${radius} ${radius} 0 ${Number(Math.abs(arc.sweep) > Math.PI)} ${Number(arc.sweep < 0)} ${end}`
  })
  return `M${place(points[0])}${steps.join('')}Z`
}

/** Coordinates stay in the project's units. Without units, one of them is a millimetre. */
export function outlineSvg(outlines: Outline[], unit: string): string {
  const bounds = boundsOf(
    outlines.flatMap((outline) => flattenOutline(outline, () => chordsForBounds).points),
  )
  const [width, height] = spansOf(bounds)
  const size = (length: number) => `${short(length * (lengthUnits[unit]?.millimetres ?? 1))}mm`
  const viewBox = [bounds.min[0], -bounds.max[1], width, height].map(short).join(' ')
  const path = node('path', {
    d: outlines.map(svgPath).join(''),
    fill: 'none',
    stroke: '#000',
    'stroke-width': short(Math.max(width, height) / 1000),
  })
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width: size(width),
    height: size(height),
    viewBox,
  }
  return `${serialize(node('svg', attributes, [path]))}\n`
}
