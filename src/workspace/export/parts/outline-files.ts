// Outlines at true scale, for a laser cutter or CAD.
import { boundsOf, spansOf } from '@/model/drawing/projection'
import { node, serialize } from '@/model/drawing/svg'
import type { Point } from '@/model/geometry/schema'

const lengthUnits: Record<string, { dxfCode: number; millimetres: number } | undefined> = {
  mm: { dxfCode: 4, millimetres: 1 },
  m: { dxfCode: 6, millimetres: 1000 },
  nm: { dxfCode: 12, millimetres: 1e-6 },
  µm: { dxfCode: 13, millimetres: 1e-3 },
}

const short = (value: number) => Number(value.toPrecision(9))

/** DXF release 12, which every reader takes, with one closed polyline for each ring. */
export function outlineDxf(rings: Point[][], unit: string): string {
  const header = [9, '$ACADVER', 1, 'AC1009', 9, '$INSUNITS', 70, lengthUnits[unit]?.dxfCode ?? 0]
  const entities = rings.flatMap((ring) => [
    ...[0, 'POLYLINE', 8, '0', 66, 1, 10, 0, 20, 0, 30, 0, 70, 1],
    ...ring.flatMap(([x, y]) => [0, 'VERTEX', 8, '0', 10, short(x), 20, short(y), 30, 0]),
    ...[0, 'SEQEND', 8, '0'],
  ])
  const section = (name: string, pairs: (string | number)[]) => [0, 'SECTION', 2, name, ...pairs, 0, 'ENDSEC']
  return `${[...section('HEADER', header), ...section('ENTITIES', entities), 0, 'EOF'].join('\n')}\n`
}

/** Coordinates stay in the project's units. Without units, one of them is a millimetre. */
export function outlineSvg(rings: Point[][], unit: string): string {
  const bounds = boundsOf(rings.flat())
  const [width, height] = spansOf(bounds)
  const size = (length: number) => `${short(length * (lengthUnits[unit]?.millimetres ?? 1))}mm`
  const d = rings.map((ring) => `M${ring.map(([x, y]) => `${short(x)} ${short(-y)}`).join('L')}Z`).join('')
  const viewBox = [bounds.min[0], -bounds.max[1], width, height].map(short).join(' ')
  const outline = node('path', {
    d,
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
  return `${serialize(node('svg', attributes, [outline]))}\n`
}
