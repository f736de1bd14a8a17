import { InputError } from '@/model/core/problem'
import { decodeText } from '@/model/core/text-encoding'
import type { TriangleMesh } from '@/model/geometry/triangle-mesh'

/** The nine coordinates of each facet in turn. A binary file may start with "solid" too, so its length decides. */
function cornersOf(bytes: Uint8Array): Float32Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  const count = bytes.length >= 84 ? view.getUint32(80, true) : -1
  const spare = bytes.length - 84 - 50 * count
  if (count >= 0 && spare >= 0 && spare < 50) {
    return new Float32Array(9 * count).map((_, i) =>
      view.getFloat32(96 + 50 * Math.floor(i / 9) + 4 * (i % 9), true),
    )
  }
  const vertices = decodeText(bytes).matchAll(/vertex\s+(\S+)\s+(\S+)\s+(\S+)/gi)
  return Float32Array.from(
    [...vertices].flatMap((match) => match.slice(1).map((text) => Number(text.replace(',', '.')))),
  )
}

/** Reads text or binary STL, and joins the corners that lie at exactly the same point. */
export function decodeStl(bytes: Uint8Array): TriangleMesh {
  const corners = cornersOf(bytes).map((value) => value + 0)
  if (corners.length === 0 || corners.length % 9 || !corners.every(Number.isFinite)) {
    const problem = 'This is not a whole STL file: its facets cannot be read.'
    throw new InputError({
      field: '',
      problem,
      remedy: 'It may be cut short. Export it again, as text or binary STL.',
    })
  }
  const compare = (a: number, b: number) =>
    corners[3 * a] - corners[3 * b] ||
    corners[3 * a + 1] - corners[3 * b + 1] ||
    corners[3 * a + 2] - corners[3 * b + 2]
  const order = Array.from({ length: corners.length / 3 }, (_, corner) => corner).sort(compare)
  const positions: number[] = []
  const triangles = new Uint32Array(order.length)
  order.forEach((corner, rank) => {
    if (rank === 0 || compare(corner, order[rank - 1]) !== 0)
      positions.push(...corners.subarray(3 * corner, 3 * corner + 3))
    triangles[corner] = positions.length / 3 - 1
  })
  return { positions: Float32Array.from(positions), triangles }
}
