import { formatNumber } from '@/model/format'
import { cutoffOf, type Frequencies } from '@/model/kinds/crystal-interface/frequencies'
import { degreeOf, sideNames, type InterfaceInput } from '@/model/kinds/crystal-interface/schema'
import type { Grain } from './grain'

/** How far a disturbance reaches into a crystal: (q² − 1)√(4c/ε), where the cubic term may stand in for ε. */
function healingLength({ c, q, epsilon, alpha }: InterfaceInput): number {
  return Math.abs(q * q - 1) * Math.sqrt((4 * c) / Math.max(Math.abs(epsilon), alpha ** 2 / 15, 1e-9))
}

const haveOneEnergy = ([left, right]: Grain[]) =>
  Math.abs(left.energy - right.energy) <= 1e-4 * Math.abs(left.energy) + 1e-12

/** What can be told before the run. */
export function inputWarnings(input: InterfaceInput, frequencies: Frequencies, grains: Grain[]): string[] {
  const { halfLength, q } = input
  const warnings = sideNames.flatMap((name, side) =>
    grains[side].isMelted
      ? [
          `The ${name} crystal melts at these parameters. Raise "epsilon" or "alpha", or set its scale to 1 or q.`,
        ]
      : [],
  )
  if (healingLength(input) > halfLength)
    warnings.push(
      `The interface is wider than its box: the crystals heal over about ${formatNumber(healingLength(input), 2)}, and "halfLength" is ${formatNumber(halfLength, 3)}. The excess energy then depends on it. Raise it, or compare with Check convergence, which doubles it.`,
    )
  if (degreeOf(input) < 3 * halfLength)
    warnings.push(
      `The degree is too low to resolve the waves well. Raise "degree" to ${Math.ceil(3 * halfLength)} or more.`,
    )
  const lengths = frequencies.generators.reduce((sum, generator) => sum + Math.hypot(...generator), 0)
  const reach = cutoffOf(input, frequencies) * lengths
  if (lengths > 0 && reach < q)
    warnings.push(
      `The waves along the boundary reach only the wavenumber ${formatNumber(reach, 3)}, short of q. Raise "tangentialModes" to ${Math.ceil((1.5 * q) / lengths)}.`,
    )
  return warnings
}

export function grainWarnings(grains: Grain[]): string[] {
  const warnings = sideNames.flatMap((name, side) =>
    grains[side].isConverged ? [] : [`The ${name} crystal did not settle on its own. Give it another start.`],
  )
  if (!haveOneEnergy(grains))
    warnings.push(
      `The crystals have different energies, ${grains.map(({ energy }) => formatNumber(energy, 4)).join(' and ')}, so one tends to grow into the other. The excess energy then depends on "halfLength", and is not that of a boundary alone.`,
    )
  return warnings
}
