// Formulas in the phases x1 … xn, after `expandWaves`, sampled on the torus or on a window of space.
import type { Bounds } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import type { Projection } from '@/model/kinds/shared/quasiperiodic/projection'
import { torusVariables } from '@/model/kinds/shared/quasiperiodic/torus-formula'
import { ComplexFft } from '@/solver/numerics/fft/fft'
import { withArena } from '@/solver/numerics/heap'
import { alongAxis, rangeOf, sampleComplex, sampleReal, type SampleGrid } from './sampling'

export { isRealFormula } from './sampling'

/** `count` values from 0, a `step` apart. */
export function multiplesOf(step: number, count: number): Float64Array {
  return new Float64Array(count).map((_, i) => step * i)
}

/** The grid x_j = 2π i / N_j, in C order with x1 slowest. */
export function torusGrid(shape: readonly number[], time = 0): SampleGrid {
  const phases = shape.map((length, j) => [
    torusVariables[j],
    alongAxis(j, multiplesOf((2 * Math.PI) / length, length)),
  ])
  return { shape, variables: { ...Object.fromEntries(phases), t: { offset: time } } }
}

/** The phases Pᵀr at the nodes of a window, with x fastest. */
export function windowGrid(projection: Projection, { min, max }: Bounds, counts: number[]): SampleGrid {
  const phases = projection[0].map((_, j) => {
    const offset = projection.reduce((sum, row, axis) => sum + row[j] * min[axis], 0)
    const terms = counts.map((count, axis) =>
      projection[axis][j]
        ? multiplesOf((projection[axis][j] * (max[axis] - min[axis])) / (count - 1), count)
        : undefined,
    )
    return [torusVariables[j], { offset, terms: terms.reverse() }]
  })
  return { shape: [...counts].reverse(), variables: Object.fromEntries(phases) }
}

/** A real formula in x1 … xn and t. `field` names it if it is refused. */
export function sampleOnTorus(text: string, shape: readonly number[], field: string, time = 0): Float64Array {
  return sampleReal(text, torusGrid(shape, time), field)
}

/** The same for a formula that may be complex, with re and im in turn. */
export function sampleComplexOnTorus(
  text: string,
  shape: readonly number[],
  field: string,
  time = 0,
): Float64Array {
  return sampleComplex(text, torusGrid(shape, time), field)
}

function transformedCopy(
  array: Float64Array,
  shape: readonly number[],
  direction: 'forward' | 'inverse',
): Float64Array {
  return withArena((arena) => {
    const copy = arena.doubles(array)
    new ComplexFft(arena, shape)[direction](copy)
    return copy.slice()
  })
}

/** The Fourier coefficients of complex grid values, for work that is done once. */
export function spectrumOf(values: Float64Array, shape: readonly number[]): Float64Array {
  return transformedCopy(values, shape, 'forward')
}

export function gridValuesOf(spectrum: Float64Array, shape: readonly number[]): Float64Array {
  return transformedCopy(spectrum, shape, 'inverse')
}

/** Refuses a material property that is not positive everywhere. */
export function checkPositive(values: Float64Array, field: string, name: string): Float64Array {
  const [least, most] = rangeOf(values)
  if (least > 1e-12 * most && least > 0) return values
  throw new InputError({
    field,
    problem: `${name} must be positive everywhere, but it falls to ${formatNumber(least, 4)}.`,
    remedy: 'Raise its mean, or weaken its waves.',
  })
}

/** A grid on which to look at a formula quickly: as fine as `points` allow, and no finer than `most`. */
export function quickShape(rank: number, points = 21_000, most = 64): number[] {
  return Array<number>(rank).fill(Math.min(most, 2 * Math.floor(points ** (1 / rank) / 2)))
}
