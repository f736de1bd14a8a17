import { expect, it } from 'vitest'
import { withArena } from '@/solver/numerics/heap'
import { Lbfgs } from '@/solver/numerics/optimize/lbfgs'

it("follows Rosenbrock's valley to its minimum, and never climbs", () => {
  function rosenbrock([a, b], gradient) {
    gradient.set([2 * (a - 1) - 400 * a * (b - a * a), 200 * (b - a * a)])
    return (1 - a) ** 2 + 100 * (b - a * a) ** 2
  }
  withArena((arena) => {
    const x = arena.doubles([-1.2, 1])
    const search = new Lbfgs(arena, rosenbrock, (input, output) => output.set(input), x, 5)
    for (let step = 0; step < 100 && search.value > 1e-20; step++) {
      const before = search.value
      search.step()
      expect(search.value).toBeLessThan(before)
    }
    expect([...x]).toEqual([expect.closeTo(1, 8), expect.closeTo(1, 8)])
  })
})
