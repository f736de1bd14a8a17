import type { Objective } from '@/model/kinds/mechanism/schema'
import type { Response } from '@/solver/numerics/optimize/mma'
import type { Interpolation } from '../elasticity/elastic-grid'
import { combination, type Analysis, type Physics } from '../layout/contracts'
import type { Linkage, Ports } from './linkage'

export interface MechanismAnalysis extends Analysis {
  /** Of the input. */
  stroke: Response
}

export interface MechanismPhysics extends Physics {
  analyse(density: Float64Array, interpolation: Interpolation): MechanismAnalysis | undefined
}

/** What is to be made large: its value, its slopes in the two strokes, and a size below which it counts as small. */
interface Gain {
  value: number
  byInput: number
  byOutput: number
  small: number
}

function gainOf(objective: Objective, { force, outputSpring }: Ports, input: number, output: number): Gain {
  if (objective === 'compliance') return { value: -input, byInput: -1, byOutput: 0, small: 0 }
  if (objective === 'geometric-advantage')
    return { value: output / input, byInput: -output / input ** 2, byOutput: 1 / input, small: 0.05 }
  // The mechanical advantage is a fixed multiple of the output stroke.
  if (objective !== 'efficiency') return { value: output, byInput: 0, byOutput: 1, small: 0.05 * input }
  // The efficiency is m |m|, which is flat where the output changes its direction. Its root m is not.
  const factor = Math.sqrt(outputSpring / (force * input))
  return { value: factor * output, byInput: (-factor * output) / (2 * input), byOutput: factor, small: 0.05 }
}

export function mechanismPhysics(linkage: Linkage, ports: Ports, objective: Objective): MechanismPhysics {
  const { force, outputSpring, maxStroke } = ports
  return {
    shares: linkage.shares,
    guess: linkage.guess,
    fields: linkage.fields,
    analyse(density, interpolation) {
      const strokes = linkage.strokes(density, interpolation)
      if (!strokes) return undefined
      const { input, output, converged } = strokes
      const gain = gainOf(objective, ports, input.value, output.value)
      const geometricAdvantage = output.value / input.value
      const mechanicalAdvantage = (outputSpring * output.value) / force
      return {
        objective: {
          value: -gain.value,
          gradient: combination([
            [-gain.byInput, input.gradient],
            [-gain.byOutput, output.gradient],
          ]),
        },
        scale: Math.max(Math.abs(gain.value), gain.small),
        constraints: maxStroke
          ? [{ value: input.value / maxStroke - 1, gradient: combination([[1 / maxStroke, input.gradient]]) }]
          : [],
        measures: {
          inputStroke: input.value,
          outputStroke: output.value,
          efficiency: Math.abs(geometricAdvantage) * mechanicalAdvantage,
          geometricAdvantage,
          mechanicalAdvantage,
        },
        stroke: input,
        converged,
      }
    },
  }
}
