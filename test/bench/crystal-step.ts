// Loaded by `crystals.bench.js`.
import { growthSchema } from '@/model/kinds/crystal-growth/schema'
import solver from '@/solver/studies/crystals/crystal-growth/solver'

export { transformSeconds } from './fft-times'

/** The least time of a step on 512², as `transformSeconds` is the least of a transform. */
export function stepSeconds() {
  const solving = solver.solve(growthSchema.parse({ box: [256, 256], grid: 512 }), {})
  const times = Array.from({ length: 400 }, () => {
    const start = performance.now()
    solving.next()
    return performance.now() - start
  })
  solving.return()
  // The first calls set up, and take the damped steps.
  return Math.min(...times.slice(5)) / 1000
}
