import { combine, inner, lengthOf } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { nodePositions } from '@/solver/mesh/elements/space'
import { rowOf, zeroMatrix, type Matrix } from '@/solver/numerics/dense/matrix'
import type { Arena } from '@/solver/numerics/heap'
import { rowsAtOnce } from './basis'
import { type BlochOperator } from './operator'

/** At least `count` cosines and sines of the shortest reciprocal lattice vectors, in batches. */
export function* planeWaves(operator: BlochOperator, count: number): Generator<(arena: Arena) => Matrix> {
  const { shortest } = operator.crystal.zone
  const lengths = shortest.map(lengthOf)
  const radius = Math.sqrt(count * lengths[0] * lengths[1])
  const [across, up] = lengths.map((length) => Math.min(count, Math.ceil(radius / length)))
  const waves: Point[] = []
  for (let j = 0; j <= up; j++) {
    for (let i = j > 0 ? -across : 1; i <= across; i++) waves.push(combine(shortest, [i, j]))
  }
  waves.sort((a, b) => inner(a, a) - inner(b, b))
  const [x, y] = nodePositions(operator.space)
  for (let first = 0; 2 * first < count; first += rowsAtOnce / 2) {
    const some = waves.slice(first, Math.min(first + rowsAtOnce / 2, Math.ceil(count / 2)))
    yield (arena) => {
      const rows = zeroMatrix(arena, 2 * some.length, x.length)
      some.forEach(([gx, gy], index) => {
        const [cosine, sine] = [rowOf(rows, 2 * index), rowOf(rows, 2 * index + 1)]
        for (let node = 0; node < x.length; node++) {
          const phase = 2 * Math.PI * (gx * x[node] + gy * y[node])
          cosine[node] = operator.rootMass[node] * Math.cos(phase)
          sine[node] = operator.rootMass[node] * Math.sin(phase)
        }
      })
      return rows
    }
  }
}
