// Measures a part in the bytes of its STL file.
import { expect } from 'vitest'
import { examineSolid } from '@/model/geometry/solid'

/** As a slicer reads it: corners are one vertex only if their bytes are the same. */
export function readStl(bytes) {
  const file = Buffer.from(bytes)
  const numbers = new Map()
  const positions = []
  const triangles = Array.from({ length: 3 * file.readUInt32LE(80) }, (_, slot) => {
    const start = 96 + 50 * Math.floor(slot / 3) + 12 * (slot % 3)
    const key = file.toString('latin1', start, start + 12)
    if (!numbers.has(key)) {
      numbers.set(key, numbers.size)
      positions.push(...[0, 4, 8].map((offset) => file.readFloatLE(start + offset)))
    }
    return numbers.get(key)
  })
  const mesh = { positions: Float32Array.from(positions), triangles: Uint32Array.from(triangles) }
  return { ...mesh, ...examineSolid(mesh) }
}

/** The diameter of the largest pin along an axis that passes at a point of the other two: twice the distance to the nearest edge. */
export function clearDiameter({ positions, triangles }, [x, y], axis = 2) {
  const [first, second] = [0, 1, 2].filter((other) => other !== axis)
  let nearest = Infinity
  triangles.forEach((from, slot) => {
    const to = triangles[slot % 3 === 2 ? slot - 2 : slot + 1]
    const [u, v] = [positions[3 * from + first] - x, positions[3 * from + second] - y]
    const [du, dv] = [positions[3 * to + first] - x - u, positions[3 * to + second] - y - v]
    const share = Math.max(0, Math.min(1, -(u * du + v * dv) / (du * du + dv * dv) || 0))
    nearest = Math.min(nearest, Math.hypot(u + share * du, v + share * dv))
  })
  return 2 * nearest
}

/** True to 0.1 %, and never tight. */
export function expectBore(solid, centre, diameter, axis = 2) {
  expect(solid.fault).toBeUndefined()
  expect(clearDiameter(solid, centre, axis) / diameter).toBeGreaterThanOrEqual(1)
  expect(clearDiameter(solid, centre, axis) / diameter).toBeLessThan(1.001)
}
