import { sumWaves } from '@/solver/physics/quasiperiodic/plane-waves'
import { sampleComplex } from '@/solver/physics/quasiperiodic/sampling'
import { gridValuesOf } from '@/solver/physics/quasiperiodic/torus'
import type { Propagator } from './propagator'
import type { Window } from './window'

export type Errors = { error: number; relativeError: number; largestError: number }

function errorsBetween(values: Float64Array, reference: Float64Array, window: Window): Errors {
  let [sum, largestError] = [0, 0]
  for (let i = 0; i < values.length; i += 2) {
    const distance = Math.hypot(values[i] - reference[i], values[i + 1] - reference[i + 1])
    sum += distance ** 2
    largestError = Math.max(largestError, distance)
  }
  const error = Math.sqrt(sum * window.spacing ** window.dimension)
  return { error, relativeError: error / (Math.sqrt(window.massOf(reference).mass) || 1), largestError }
}

/** Against a formula, on a window so wide that it counts what has left the run's own. */
export function errorsAgainstFormula({ window, values }: Propagator, text: string, time: number): Errors {
  const growth = window.dimension === 1 ? 4 : window.size <= 2 ** 20 ? 2 : 1
  const wide = window.scaled(growth, growth)
  return errorsBetween(window.carry(values, wide), sampleComplex(text, wide.grid(time), 'reference'), wide)
}

/** A run's solution at the nodes of another window: its own plane waves inside its window, and zero outside. */
function solutionOn(other: Window, { window, spectrum, values }: Propagator): Float64Array {
  if (Math.abs(other.spacing / window.spacing - 1) < 1e-12) return window.carry(values, other)
  if (other.halfWidth === window.halfWidth && other.points > window.points)
    return gridValuesOf(window.carry(spectrum, other), other.shape)
  const reach = Math.min(Math.floor(window.halfWidth / other.spacing), (other.points - 1) >> 1)
  const each = (value: number) => other.shape.map(() => value)
  const count = 2 * reach + 1
  const waves = window.lattice.waves(spectrum, { floor: 1e-14, most: Infinity })
  const { re, im } = sumWaves(
    waves,
    { min: each(-reach * other.spacing), max: each(reach * other.spacing) },
    each(count),
  )
  const solution = new Float64Array(2 * other.size)
  re.forEach((value, i) => {
    const node = [Math.floor(i / count) - reach, (i % count) - reach].slice(2 - other.dimension)
    solution.set([value, im[i]], 2 * other.lattice.wrappedPosition(node))
  })
  return solution
}

export function errorsAgainstRun(run: Propagator, reference: Propagator): Errors {
  const growth = Math.ceil(run.window.halfWidth / reference.window.halfWidth)
  const wide = reference.window.scaled(growth, growth)
  return errorsBetween(solutionOn(wide, run), solutionOn(wide, reference), wide)
}
