import { formatNumber } from '@/model/core/format'
import { growthGrid, type GrowthInput } from '@/model/kinds/crystal-growth/schema'
import { cooledEnergy, symbolAt } from '@/model/kinds/shared/phase-field/energy'
import { isDisordered } from '@/solver/physics/phase-field/disorder'
import { boxLattice } from './box'
import { patternWarnings, startIn } from './start'

/** Waves below these are noise: where they could still grow, and where they cannot. A crystal's are near 0.1. */
const roundingNoise = 1e-14
const dyingNoise = 1e-6

/** F″ of the uniform state. */
const curvatureAt = ({ epsilon, alpha }: GrowthInput, mean: number) =>
  -epsilon - 2 * alpha * mean + 3 * mean * mean

/** Whether any wave that fits the box grows out of the uniform state. */
export function canGrow(input: GrowthInput, mean: number): boolean {
  const curvature = curvatureAt(input, mean)
  const [stiffness] = cooledEnergy(input).fields
  const isUnstable = (square: number) => square > 0 && symbolAt(stiffness, square) + curvature < 0
  return curvature < 0 && boxLattice(input).squaredLengths().some(isUnstable)
}

/** Whether nothing is left of the waves, whose root mean square is `spread`, but noise. */
export function hasMelted(
  input: GrowthInput,
  { spread, mean, energy, isSteady }: { spread: number; mean: number; energy: number; isSteady: boolean },
): boolean {
  if (!isSteady) return spread < (canGrow(input, mean) ? roundingNoise : dyingNoise)
  const quadratic = symbolAt(cooledEnergy(input).fields[0], 0) - input.epsilon
  const uniformEnergy = (quadratic * mean ** 2) / 2 - (input.alpha * mean ** 3) / 3 + mean ** 4 / 4
  return isDisordered([spread], input.tolerance, uniformEnergy - energy)
}

function noiseWarnings(input: GrowthInput): string[] {
  const start = startIn(input)
  const mean = input.mean ?? 0
  if (typeof start === 'string' || start.type !== 'noise' || canGrow(input, mean)) return []
  const curvature = curvatureAt(input, mean)
  if (curvature < 0)
    return [
      'The noise cannot grow: no wave that fits the box is near enough to a favoured one. Make the sides multiples of 2π.',
    ]
  return [
    `The noise cannot grow: F″ at the mean density is ${formatNumber(curvature, 4)}, and must be negative. Raise "Undercooling ε" (epsilon), change "Mean density" (mean), or start from a pattern.`,
  ]
}

/** What can be told before the run. */
export function inputWarnings(input: GrowthInput): string[] {
  const spacing = Math.max(...growthGrid(input).map((length, axis) => input.box[axis] / length))
  const widest = Math.PI / (2 * Math.max(1, input.q))
  return [
    ...noiseWarnings(input),
    ...patternWarnings(input),
    ...(spacing > 1.001 * widest
      ? [
          `The grid's spacing is ${formatNumber(spacing, 3)}, and the waves need ${formatNumber(widest, 3)} or less. Use a finer grid.`,
        ]
      : []),
  ]
}
