import { expect, it } from 'vitest'
import { BandSystems } from '@/solver/numerics/band'
import { withArena } from '@/solver/numerics/heap'
import { seededRandom } from '@/solver/numerics/random'

it('solves band systems with pivots of both signs, side by side', () => {
  withArena((arena) => {
    const [size, width, count] = [11, 3, 5]
    const random = seededRandom(1)
    const systems = new BandSystems(arena, size, width, count)
    const solution = Float64Array.from({ length: 2 * size * count }, random)
    const vectors = arena.doubles(solution.length)
    const add = (row, column, system, entry) =>
      [0, 1].forEach(
        (part) =>
          (vectors[2 * (row * count + system) + part] +=
            entry * solution[2 * (column * count + system) + part]),
      )
    for (let row = 0; row < size; row++) {
      for (let offset = 0; offset <= Math.min(width, row); offset++) {
        for (let system = 0; system < count; system++) {
          const entry = (systems.entries(row, offset)[system] = random() + (offset ? 0 : 8 * (-1) ** row))
          add(row, row - offset, system, entry)
          if (offset) add(row - offset, row, system, entry)
        }
      }
    }
    systems.factor()
    systems.solve(vectors)
    vectors.forEach((entry, i) => expect(entry).toBeCloseTo(solution[i], 13))
  })
})
