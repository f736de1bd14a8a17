import { areaNormal, type TriangleMesh } from '@/model/geometry/triangle-mesh'

/** Binary STL: 80 bytes of text, a count, and for each facet its normal, its corners and two spare bytes. */
export function encodeStl(mesh: TriangleMesh, unit: string): Uint8Array {
  const count = mesh.triangles.length / 3
  const file = new Uint8Array(84 + 50 * count)
  const numbers = new DataView(file.buffer)
  const title = `Fieldform part${unit ? `, lengths in ${unit.replace('µ', 'u')}` : ''}`
  file.set(new TextEncoder().encode(title.padEnd(80)))
  numbers.setUint32(80, count, true)
  for (let facet = 0; facet < count; facet++) {
    const normal = areaNormal(mesh, facet)
    const length = Math.hypot(...normal) || 1
    for (let axis = 0; axis < 3; axis++) {
      const start = 84 + 50 * facet + 4 * axis
      numbers.setFloat32(start, normal[axis] / length, true)
      for (let corner = 0; corner < 3; corner++) {
        // Adding 0 turns −0 into 0, for readers that match corners by their bytes.
        const coordinate = mesh.positions[3 * mesh.triangles[3 * facet + corner] + axis] + 0
        numbers.setFloat32(start + 12 * (corner + 1), coordinate, true)
      }
    }
  }
  return file
}
