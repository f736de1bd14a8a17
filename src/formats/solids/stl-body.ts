import type { Imported, Piece } from '@/model/api/imported'
import { Dropped, refuseImport } from '../reading'
import { decodeStl } from '../stl'
import { mendSurface, mostFacets, surfaceBounds } from './mending'

export function importStl(bytes: Uint8Array): Imported {
  const { positions, triangles } = decodeStl(bytes)
  if (triangles.length > 3 * mostFacets)
    refuseImport(`The surface has more than ${mostFacets} facets.`, 'Export it more coarsely.')
  const dropped = new Dropped()
  const mended = mendSurface({ vertices: Array.from(positions), triangles: Array.from(triangles) }, dropped)
  if ('fault' in mended) {
    refuseImport(
      `The surface does not enclose a solid: ${mended.fault}.`,
      'Repair it in a mesh tool, and export it again.',
    )
  }
  const { surface, volume } = mended
  const body: Piece = {
    shape: { type: 'surface', ...surface, role: 'design' },
    measure: volume,
    bounds: surfaceBounds(surface),
  }
  return { dimension: 3, pieces: [body], layers: [], dropped: dropped.lines() }
}
