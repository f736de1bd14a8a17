// Loaded by `crystals.bench.js`.
import { growthSchema } from '@/model/kinds/crystal-growth/schema'
import solver from '@/solver/studies/crystals/crystal-growth/solver'

export { transformSeconds } from './fft-times'

/** The time of a step on 512² in a run of the paper's length, with its records: the least mean of 40 steps in a row. */
export function stepSeconds() {
  const solving = solver.solve(growthSchema.parse({ box: [256, 256], grid: 512 }), {})
  let least = Infinity
  for (let round = 0; round < 10; round++) {
    const start = performance.now()
    for (let step = 0; step < 40; step++) solving.next()
    least = Math.min(least, performance.now() - start)
  }
  solving.return()
  return least / 40_000
}
