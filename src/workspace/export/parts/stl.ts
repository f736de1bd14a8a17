import { areaNormal, type TriangleMesh } from '@/model/drawing/isosurface'

/** Binary STL: 80 bytes of text, a count, and for each facet its normal, its corners and two spare bytes. */
export function encodeStl(mesh: TriangleMesh, unit: string): Uint8Array {
  const count = mesh.triangles.length / 3
  const file = Buffer.alloc(84 + 50 * count)
  file.write(`Fieldform part${unit ? `, lengths in ${unit.replace('µ', 'u')}` : ''}`.padEnd(80), 'latin1')
  file.writeUInt32LE(count, 80)
  for (let facet = 0; facet < count; facet++) {
    const normal = areaNormal(mesh, facet)
    const length = Math.hypot(...normal) || 1
    for (let axis = 0; axis < 3; axis++) {
      const start = 84 + 50 * facet + 4 * axis
      file.writeFloatLE(normal[axis] / length, start)
      for (let corner = 0; corner < 3; corner++) {
        file.writeFloatLE(
          mesh.positions[3 * mesh.triangles[3 * facet + corner] + axis] + 0,
          start + 12 * (corner + 1),
        )
      }
    }
  }
  return file
}
