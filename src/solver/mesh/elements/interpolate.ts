import type { Point } from '@/model/geometry/schema'
import { withArena } from '../../numerics/heap'
import { frameCoordinates } from '../quads/drawing'
import { mapLength } from '../quads/mesh'
import { mapNodes } from '../quads/nodes'
import { interpolateElements } from './interpolate.wasm'
import type { ElementSpace } from './space'

/** The values of a function at each pair of `abscissae` in each element, in the order of `mapNodes`. */
export function interpolate(
  { basis, degree, nodes, mesh }: Pick<ElementSpace, 'basis' | 'degree' | 'mesh'> & { nodes: Int32Array },
  values: Float64Array,
  abscissae: Float64Array,
): Float64Array {
  const [from, to] = [degree + 1, abscissae.length]
  const weights = new Float64Array(to * from)
  abscissae.forEach((x, i) => basis.valuesAt(x, weights.subarray(i * from, (i + 1) * from)))
  return withArena((arena) => {
    const result = arena.doubles(mesh.quads.length * to * to)
    const given = [arena.doubles(weights), arena.integers(nodes), arena.doubles(values)] as const
    interpolateElements(mesh.quads.length, from, to, ...given, arena.doubles(from * to), result)
    return result.slice()
  })
}

/**
 * Functions on a regular grid over the mesh's frame, with `counts` intervals along its two sides: each has
 * (counts[1] + 1) rows of counts[0] + 1 values. Holes are NaN. For pictures: it is linear on small triangles.
 */
export function rasterize(space: ElementSpace, functions: Float64Array[], counts: Point): Float32Array[] {
  const { mesh } = space
  const steps = Math.max(4, Math.min(16, Math.ceil(Math.sqrt((counts[0] * counts[1]) / mesh.quads.length))))
  const width = steps + 1
  const abscissae = Float64Array.from({ length: width }, (_, i) => (2 * i) / steps - 1)
  const maps = mapNodes(mesh, abscissae)
  const samples = functions.map((values) => interpolate(space, values, abscissae))
  const grids = functions.map(() => new Float32Array((counts[0] + 1) * (counts[1] + 1)).fill(NaN))
  const places = Array.from(samples[0], (_, slot): Point => {
    const [s, t] = frameCoordinates(mesh.frame, [maps[mapLength * slot], maps[mapLength * slot + 1]])
    return [s * counts[0], t * counts[1]]
  })

  function paint(corner: number, next: number, last: number): void {
    const [[x, y], [nextX, nextY], [lastX, lastY]] = [places[corner], places[next], places[last]]
    const area = (nextX - x) * (lastY - y) - (nextY - y) * (lastX - x)
    for (
      let j = Math.max(0, Math.ceil(Math.min(y, nextY, lastY) - 1e-4));
      j <= Math.max(y, nextY, lastY) + 1e-4;
      j++
    ) {
      for (
        let i = Math.max(0, Math.ceil(Math.min(x, nextX, lastX) - 1e-4));
        i <= Math.max(x, nextX, lastX) + 1e-4;
        i++
      ) {
        const s = ((i - x) * (lastY - y) - (j - y) * (lastX - x)) / area
        const t = ((nextX - x) * (j - y) - (nextY - y) * (i - x)) / area
        if (!(Math.min(s, t, 1 - s - t) > -0.02)) continue
        samples.forEach((values, index) => {
          grids[index][j * (counts[0] + 1) + i] =
            (1 - s - t) * values[corner] + s * values[next] + t * values[last]
        })
      }
    }
  }

  for (let slot = 0; slot < places.length; slot++) {
    if (slot % width === steps || Math.floor(slot / width) % width === steps) continue
    paint(slot, slot + 1, slot + width)
    paint(slot + width + 1, slot + width, slot + 1)
  }
  return grids
}
