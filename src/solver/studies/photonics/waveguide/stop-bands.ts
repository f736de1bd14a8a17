import type { Complex } from '@/model/core/complex'
import type { WaveguideInput } from '@/model/kinds/waveguide/schema'
import { generateWithArena, withArena } from '@/solver/numerics/heap'
import { isTravelling } from '@/solver/physics/scattering/band-lines'
import { withInterpolants } from '@/solver/physics/scattering/helmholtz-cell'
import { buildCells, largestKSquared } from './cells'
import { cellPhases, solveCell } from './chain'

export type CellBands = { levels: number[]; phases: Complex[][]; stopBands: { from: number; to: number }[] }

const steps = 90

/** The same waves travel at two samples, with nearly the same phases. */
function areClose(...samples: Complex[][]): boolean {
  const [first, second] = samples.map((phases) =>
    phases
      .filter(isTravelling)
      .map(([phase]) => Math.abs(phase))
      .sort((a, b) => a - b),
  )
  return first.length === second.length && first.every((phase, i) => Math.abs(phase - second[i]) < 0.5)
}

/**
 * Scans k² for a cell's Bloch waves, and bisects where they begin or cease to travel. Between two samples of a
 * stop band at which the slowest wave has changed its sign, a narrow pass band is sought too.
 */
export function findBands(
  input: WaveguideInput,
  block: number,
  degree: number,
): Generator<void, CellBands, void> {
  return generateWithArena(function* (arena) {
    const cell = buildCells({ input, degree })[block]
    const top = 1.2 * largestKSquared(input)
    const interpolant = yield* cell.interpolate(arena, [0, top], 1e-9, 50)
    const found = new Map<number, Complex[]>()
    function stateAt(kSquared: number): number {
      if (!found.has(kSquared))
        found.set(
          kSquared,
          withInterpolants([cell], [interpolant], () =>
            withArena((scratch) => cellPhases(solveCell(scratch, input, cell, kSquared))),
          ),
        )
      const phases = found.get(kSquared)!
      return phases.some(isTravelling) ? 0 : Math.sign(Math.cos(phases[0]?.[0] ?? 0))
    }
    const edges: number[] = []
    function* search(low: number, high: number): Generator<void, void, void> {
      const isAlike = stateAt(low) === stateAt(high)
      // Where a band is flat or ends, a few more samples show its shape, and may show a narrow gap.
      if (isAlike && (areClose(found.get(low)!, found.get(high)!) || high - low < top / (20 * steps))) return
      const middle = (low + high) / 2
      if (high - low > 2e-6 * top) {
        yield* search(low, middle)
        yield* search(middle, high)
      } else if (stateAt(low) * stateAt(high) === 0) edges.push(middle)
      yield
    }
    const levels = Array.from({ length: steps + 1 }, (_, i) => (top * Math.max(i, 0.01)) / steps)
    for (let i = 0; i < steps; i++) {
      yield* search(levels[i], levels[i + 1])
      yield
    }
    const ends = [...(stateAt(levels[0]) ? [0] : []), ...edges, top]
    const stopBands = ends.flatMap((from, i) =>
      i % 2 === 0 && i + 1 < ends.length ? [{ from, to: ends[i + 1] }] : [],
    )
    const all = [...found.keys()].sort((a, b) => a - b)
    return { levels: all, phases: all.map((level) => found.get(level)!), stopBands }
  })
}
