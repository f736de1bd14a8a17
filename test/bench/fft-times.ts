// Loaded by `fft.bench.js`.
import { RealFft } from '@/solver/numerics/fft/fft'
import { withArena } from '@/solver/numerics/heap'
import { seededRandom } from '@/solver/numerics/random'

/** The least time of one real transform, as the mean of a forward and an inverse one. */
export function transformSeconds(shape) {
  return withArena((arena) => {
    const fft = new RealFft(arena, shape)
    const values = arena.doubles(Float64Array.from({ length: fft.size }, seededRandom(1)))
    const spectrum = arena.doubles(2 * fft.spectrumSize)
    let least = Infinity
    for (const end = performance.now() + 1000; performance.now() < end;) {
      const start = performance.now()
      fft.forward(values, spectrum)
      fft.inverse(spectrum, values, spectrum)
      least = Math.min(least, performance.now() - start)
    }
    return least / 2000
  })
}
