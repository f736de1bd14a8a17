// A smallest hinge width: the design must also work with half that width worn off every edge.
import { cellMeans, type Interpolation } from '@/solver/mesh/cell-material'
import { combination } from '@/solver/numerics/arrays'
import { coneFilter } from '@/solver/numerics/filters/cone'
import { erode } from '@/solver/numerics/filters/erosion'
import { projectTanh } from '@/solver/numerics/filters/projection'
import type { Arena } from '@/solver/numerics/heap'
import type { Design } from '@/solver/optimize/design'
import type { Analysis } from '@/solver/optimize/layout-problem'
import { chain, nonlinearMap, passiveCells, type DesignMap } from '@/solver/optimize/maps'
import type { Body } from '@/solver/physics/elasticity/body'
import type { ElasticAnalyser } from '../layout/elastic-analyser'
import type { MechanismAnalysis, MechanismAnalyser } from './objective'

// The harmonic mean alone would let a faint haze round a hinge pass for material, so a step follows it.
const softness = 0.03
const threshold = 0.7
/** The step sharpens in stages, for a hinge that is already broken gives no gradient to mend it by. */
const sharpnesses = [1, 2, 3, 4, 5, 6, 7, 8]
const stageLength = 15
/** The worn copy's input stroke may be this many times the design's. A broken hinge would make it far longer. */
const mostSoftening = 3

/** The design, with at least as many stages as the worn copy needs. */
export function withErosionStages(design: Design): Design {
  const last = design.stageLengths.length - 1
  if (last >= sharpnesses.length - 1) return design
  return {
    ...design,
    stageLengths: sharpnesses.map((_, stage) =>
      stage < last ? design.stageLengths[stage] : stage < sharpnesses.length - 1 ? stageLength : Infinity,
    ),
    resolution: (stage) => design.resolution?.(Math.min(stage, last)) ?? 1,
    realize: (variables, stage) => design.realize(variables, Math.min(stage, last)),
  }
}

/** Optimizes the worse of the design and its worn copy. The measures are those of the design itself. */
export function withErodedCopy(
  arena: Arena,
  { grid, roles }: Body,
  analyser: MechanismAnalyser,
  hingeWidth: number,
): ElasticAnalyser {
  const filter = coneFilter(arena, { ...grid, radius: 0.7 * (hingeWidth + Math.max(...grid.spacing)) })
  const { shares } = analyser
  const ones = shares.map(() => 1)
  const spread = (values: Float64Array, factors: number[]) =>
    new Float64Array(values.length * factors.length).map(
      (_, point) => factors[point % factors.length] * values[Math.floor(point / factors.length)],
    )
  const toCells: DesignMap = {
    apply: (density) => cellMeans(density, analyser),
    pullBack: (gradient) => spread(gradient, shares),
  }
  const toPoints: DesignMap = {
    apply: (values) => spread(values, ones),
    pullBack: (gradient) => cellMeans(gradient, { shares: ones }),
  }
  const guess = new Float64Array(2 * analyser.guess.length)

  function analyseWith(
    slot: number,
    density: Float64Array,
    interpolation: Interpolation,
  ): MechanismAnalysis | undefined {
    const own = guess.subarray(slot * analyser.guess.length, (slot + 1) * analyser.guess.length)
    analyser.guess.set(own)
    const analysis = analyser.analyse(density, interpolation)
    own.set(analyser.guess)
    return analysis
  }

  function analyse(
    density: Float64Array,
    interpolation: Interpolation,
    stage = Infinity,
  ): Analysis | undefined {
    const sharpness = sharpnesses[Math.min(stage, sharpnesses.length - 1)]
    const { apply, pullBack } = chain(
      toCells,
      nonlinearMap((values) => erode(filter, values, softness)),
      nonlinearMap((values) => projectTanh(values, sharpness, threshold)),
      passiveCells(roles),
      toPoints,
    )
    const worn = analyseWith(1, apply(density), interpolation)
    const whole = analyseWith(0, density, interpolation)
    if (!worn || !whole) return undefined

    // max(a, b), with its corner rounded off. The rounding follows the objective's scale, so it has a gradient too.
    const [a, b] = [whole.objective.value, worn.objective.value]
    const gap = Math.hypot(b - a, 0.1 * a) || 1e-300
    const objective = {
      value: (a + b + gap) / 2,
      gradient: combination([
        [(1 + (1.01 * a - b) / gap) / 2, whole.objective.gradient],
        [(1 + (b - a) / gap) / 2, pullBack(worn.objective.gradient)],
      ]),
    }
    const softening = {
      name: 'softening',
      limit: 1,
      value: 1 + Math.log(worn.stroke.value / (mostSoftening * whole.stroke.value)),
      gradient: combination([
        [1 / worn.stroke.value, pullBack(worn.stroke.gradient)],
        [-1 / whole.stroke.value, whole.stroke.gradient],
      ]),
    }
    const measures = { ...whole.measures, erodedOutputStroke: worn.measures.outputStroke }
    return { ...whole, objective, constraints: [...whole.constraints, softening], measures }
  }

  return { ...analyser, guess, analyse }
}
