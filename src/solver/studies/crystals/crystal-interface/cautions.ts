import { formatNumber } from '@/model/core/format'
import { cutoffOf, type Frequencies } from '@/model/kinds/crystal-interface/frequencies'
import { degreeOf, sideNames, type InterfaceInput } from '@/model/kinds/crystal-interface/schema'
import { nodesAlong } from '@/solver/physics/quasiperiodic/wave-figures'
import type { Grain } from './grain'
import type { Slab } from './slab'
import { profilesAt, type Solution } from './window'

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
          `The ${name} crystal melts at these parameters. Raise "Undercooling ε" (epsilon) or "Cubic coefficient α" (alpha), or set its scale to 1 or q.`,
        ]
      : [],
  )
  if (healingLength(input) > halfLength)
    warnings.push(
      `The interface is wider than its box: the crystals’ healing length is about ${formatNumber(healingLength(input), 2)}, and "Half length L" (halfLength) is ${formatNumber(halfLength, 3)}. The interfacial energy then depends on it. Raise it, or compare with Check convergence, which doubles it.`,
    )
  const lowest = Math.min(...frequencies.generators.map((generator) => Math.hypot(...generator)))
  if (lowest * halfLength < 1)
    warnings.push(
      `The interface is wider than its box: it varies along itself over a length of ${formatNumber((2 * Math.PI) / lowest, 2)}, and its strain reaches a sixth as far into the crystals. Raise "Half length L" (halfLength) well beyond ${formatNumber(1 / lowest, 2)}.`,
    )
  if (degreeOf(input) < 3 * halfLength)
    warnings.push(
      `The degree is too low to resolve the waves well. Raise "Polynomial degree" (degree) to ${Math.ceil(3 * halfLength)} or more.`,
    )
  const lengths = frequencies.generators.reduce((sum, generator) => sum + Math.hypot(...generator), 0)
  const reach = cutoffOf(input, frequencies) * lengths
  if (lengths > 0 && reach < q)
    warnings.push(
      `The waves along the boundary reach only the wavenumber ${formatNumber(reach, 3)}, short of q. Raise "Tangential modes" (tangentialModes) to ${Math.ceil((1.5 * q) / lengths)}.`,
    )
  return warnings
}

export function grainWarnings(grains: Grain[]): string[] {
  const warnings = sideNames.flatMap((name, side) =>
    grains[side].isConverged
      ? []
      : [`The ${name} crystal did not converge on its own. Give it another initial bulk state.`],
  )
  if (!haveOneEnergy(grains))
    warnings.push(
      `The crystals have different energies, ${grains.map(({ energy }) => formatNumber(energy, 4)).join(' and ')}, so one tends to grow into the other. The interfacial energy then depends on "Half length L" (halfLength), and is not that of a boundary alone.`,
    )
  return warnings
}

/**
 * How unlike its crystal the field is between 0.6 L and 0.9 L: the change in the modes' amplitudes over their size.
 * A crystal that has only slid or stretched keeps them.
 */
function strangeness({ modes, input }: Slab, solution: Solution, grain: Grain, sign: number): number {
  const points = nodesAlong(0.6 * sign, 0.9 * sign, 48)
  const field = profilesAt(solution, [...modes.indices.keys()], points)
  const crystal = new Float64Array(field.length)
  for (const { tangential, vector, re, im } of grain.waves) {
    const mode = modes.placeOf(tangential)
    if (mode === undefined) continue
    points.forEach((point, i) => {
      const phase = vector[0] * point * input.halfLength
      const [entry, factor] = [2 * (i * modes.count + mode), mode === 0 ? 1 : 2]
      crystal[entry] += factor * (re * Math.cos(phase) - im * Math.sin(phase))
      crystal[entry + 1] += factor * (re * Math.sin(phase) + im * Math.cos(phase))
    })
  }
  const [found, wanted] = [field, crystal].map((profiles) => {
    const powers = new Float64Array(modes.count)
    profiles.forEach((part, i) => (powers[(i >> 1) % modes.count] += part * part))
    return powers
  })
  const change = found.reduce(
    (sum, power, mode) => sum + (Math.sqrt(power) - Math.sqrt(wanted[mode])) ** 2,
    0,
  )
  return Math.sqrt(change / wanted.reduce((sum, power) => sum + power))
}

export function spreadWarnings(slab: Slab, solution: Solution, grains: Grain[]): string[] {
  const lost = sideNames.filter(
    (_, side) => !grains[side].isMelted && strangeness(slab, solution, grains[side], side ? 1 : -1) > 0.25,
  )
  if (lost.length === 0 || healingLength(slab.input) > slab.input.halfLength) return []
  return [
    `The interface is wider than its box: ${lost.length > 1 ? 'both crystals are' : `the ${lost[0]} crystal is`} disturbed even near the end of the slab. Another phase may have grown from the boundary. The interfacial energy then depends on "Half length L" (halfLength); SAV with an end time shows the earlier state.`,
  ]
}
