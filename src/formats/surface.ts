import { examineSolid } from '@/model/geometry/solid'
import { refuseImport, type Imported } from './drawing'
import { decodeStl } from './stl'

const mostFacets = 200_000

export function importSurface(bytes: Uint8Array): Imported {
  const mesh = decodeStl(bytes)
  if (mesh.triangles.length > 3 * mostFacets)
    refuseImport(`The surface has more than ${mostFacets} facets.`, 'Export it more coarsely.')
  const { fault } = examineSolid(mesh)
  if (fault)
    refuseImport(
      `The surface does not enclose a solid: ${fault}.`,
      'Repair it in a mesh tool, and export it again.',
    )
  const vertices = Array.from(mesh.positions)
  const extreme = (pick: typeof Math.min) =>
    [0, 1, 2].map((axis) => vertices.filter((_, i) => i % 3 === axis).reduce((a, b) => pick(a, b)))
  const shape = { type: 'surface', vertices, triangles: Array.from(mesh.triangles) }
  return {
    shapes: [{ shape, isHole: false }],
    bounds: { min: extreme(Math.min), max: extreme(Math.max) },
    dropped: [],
  }
}
