import type { Objective } from '@/model/kinds/mechanism/schema'
import type { Interpolation } from '@/solver/mesh/cell-material'
import { combination } from '@/solver/numerics/arrays'
import type { Response } from '@/solver/numerics/optimize/mma'
import type { Analysis } from '@/solver/optimize/layout-problem'
import { excess, type Guard } from '@/solver/optimize/problem'
import type { Ports } from '@/solver/physics/elasticity/contacts'
import type { ElasticAnalyser } from '../layout/elastic-analyser'
import type { Linkage } from './linkage'

export interface MechanismAnalysis extends Analysis {
  /** Of the input. */
  stroke: Response
}

export interface MechanismAnalyser extends ElasticAnalyser {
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

/** A broken hinge gives no gradient to mend it by, so a step that halves the gain of a working mechanism is undone. */
const workingGuard: Guard = {
  isSound: ({ objective, scale, constraints }) =>
    objective.value < -scale / 2 &&
    constraints.every((constraint) => excess(constraint) < (constraint.name === 'volume' ? 0.02 : 0.1)),
  isWrecked: ({ objective, constraints }, soundObjective) =>
    objective.value >= soundObjective / 2 ||
    constraints.some((constraint) => constraint.name !== 'volume' && excess(constraint) >= 1),
}

export function mechanismAnalyser(linkage: Linkage, ports: Ports, objective: Objective): MechanismAnalyser {
  const { force, outputSpring, maxStroke } = ports
  return {
    shares: linkage.shares,
    guess: linkage.guess,
    fields: linkage.fields,
    guard: workingGuard,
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
        constraints: maxStroke ? [{ ...input, name: 'stroke', limit: maxStroke }] : [],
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
