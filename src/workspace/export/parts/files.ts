// Writes a part's outlines or its solid, and says what was written.
import { encode3mf } from '@/formats/writers/3mf'
import { outlineDxf, outlineSvg } from '@/formats/writers/outlines'
import { encodeStl } from '@/formats/writers/stl'
import { formatNumber } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import { outlineArea, type Outline } from '@/model/geometry/arcs'
import { examineSolid } from '@/model/geometry/solid'
import type { TriangleMesh } from '@/model/geometry/triangle-mesh'
import { coincidentVertices } from './apart'

export type PartFormat = 'stl' | '3mf' | 'dxf' | 'svg'

export interface Exported {
  data: Uint8Array | string
  /** What was written, and warnings about it, as sentences. */
  notes: string[]
}

/** A part in its final place, made in the form that a format asks for. */
export interface Writable {
  unit: string
  /** Of a 2D part. */
  outlines?(): Outline[]
  solid(): TriangleMesh
}

const withPower = (value: number, unit: string, power: string) =>
  `${formatNumber(value, 5)}${unit && ` ${unit}${power}`}`
const piecesNote = (pieces: number) =>
  pieces > 1
    ? [`It is in ${pieces} pieces: ${pieces === 2 ? 'one is an island' : `${pieces - 1} are islands`}.`]
    : []

function outlineFile(outlines: Outline[], format: 'dxf' | 'svg', unit: string): Exported {
  const areas = outlines.map(outlineArea)
  const area = areas.reduce((a, b) => a + b, 0)
  return {
    data: (format === 'dxf' ? outlineDxf : outlineSvg)(outlines, unit),
    notes: [
      `The outline encloses ${withPower(area, unit, '²')}.`,
      ...piecesNote(areas.filter((each) => each > 0).length),
    ],
  }
}

/** The mesh is in single precision already, so what is checked is what is written. */
function solidFile(mesh: TriangleMesh, format: 'stl' | '3mf', unit: string): Exported {
  const report = examineSolid(mesh)
  const fault = coincidentVertices(mesh.positions).size > 0 ? 'two vertices coincide' : report.fault
  if (fault) throw new Error(`The part was not written, because its surface is faulty: ${fault}.`)
  const summary = `The solid is closed, with ${mesh.triangles.length / 3} facets and a volume of ${withPower(report.volume, unit, '³')}.`
  return {
    data: (format === 'stl' ? encodeStl : encode3mf)(mesh, unit),
    notes: [summary, ...piecesNote(report.pieces)],
  }
}

export function partFile({ unit, outlines, solid }: Writable, format: PartFormat): Exported {
  if (format === 'stl' || format === '3mf') return solidFile(solid(), format, unit)
  if (outlines) return outlineFile(outlines(), format, unit)
  throw new InputError({
    field: '--to',
    problem: 'A 3D part has no flat outline.',
    remedy: 'Export it as .stl or .3mf.',
  })
}
