// The 3D Manufacturing Format, core specification: a zip that holds one mesh, with its unit.
import { strToU8, zipSync } from 'fflate'
import { node, serialize, type SvgNode } from '@/model/core/markup'
import type { TriangleMesh } from '@/model/geometry/triangle-mesh'
import { lengthUnits } from './length-units'

const modelPath = '3D/3dmodel.model'
const packageSchemas = 'http://schemas.openxmlformats.org/package/2006'

const contentTypes = node('Types', { xmlns: `${packageSchemas}/content-types` }, [
  node('Default', {
    Extension: 'rels',
    ContentType: 'application/vnd.openxmlformats-package.relationships+xml',
  }),
  node('Default', {
    Extension: 'model',
    ContentType: 'application/vnd.ms-package.3dmanufacturing-3dmodel+xml',
  }),
])

const relationships = node('Relationships', { xmlns: `${packageSchemas}/relationships` }, [
  node('Relationship', {
    Id: 'model',
    Target: `/${modelPath}`,
    Type: 'http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel',
  }),
])

const declaration = '<?xml version="1.0" encoding="UTF-8"?>\n'
const fileOf = (root: SvgNode) => strToU8(declaration + serialize(root))

/** Nanometres are written as microns. Without units, one of them is a millimetre. */
export function encode3mf({ positions, triangles }: TriangleMesh, unit: string): Uint8Array {
  const written = lengthUnits[unit === 'nm' ? 'µm' : unit] ?? lengthUnits.mm!
  const scale = (lengthUnits[unit]?.millimetres ?? 1) / written.millimetres
  const lines = [
    `<model unit="${written.modelName}" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">`,
    '<metadata name="Application">Fieldform</metadata>',
    '<resources><object id="1" type="model"><mesh><vertices>',
  ]
  for (let first = 0; first < positions.length; first += 3) {
    // Nine digits tell any two numbers of single precision apart.
    const [x, y, z] = [0, 1, 2].map((axis) => Number((scale * positions[first + axis]).toPrecision(9)))
    lines.push(`<vertex x="${x}" y="${y}" z="${z}"/>`)
  }
  lines.push('</vertices><triangles>')
  for (let first = 0; first < triangles.length; first += 3)
    lines.push(
      `<triangle v1="${triangles[first]}" v2="${triangles[first + 1]}" v3="${triangles[first + 2]}"/>`,
    )
  lines.push('</triangles></mesh></object></resources>', '<build><item objectid="1"/></build></model>')
  return zipSync({
    '[Content_Types].xml': fileOf(contentTypes),
    '_rels/.rels': fileOf(relationships),
    [modelPath]: strToU8(declaration + lines.join('\n')),
  })
}
