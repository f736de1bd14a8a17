// A smallest hinge width: the design must also work with half that width worn off every edge.
import { coneFilter } from '@/solver/numerics/filters/cone'
import { erode } from '@/solver/numerics/filters/erosion'
import { projectTanh } from '@/solver/numerics/filters/projection'
import type { Arena } from '@/solver/numerics/heap'
import type { Body } from '../elasticity/body'
import type { Interpolation } from '../elasticity/elastic-grid'
import { cellMeans, combination, type Analysis, type Design, type Physics } from '../layout/contracts'
import { overrideDrawn } from '../layout/starts'
import type { MechanismAnalysis, MechanismPhysics } from './objective'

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
  physics: MechanismPhysics,
  hingeWidth: number,
): Physics {
  const filter = coneFilter(arena, { ...grid, radius: 0.7 * (hingeWidth + Math.max(...grid.spacing)) })
  const { shares } = physics
  const cellOf = (point: number) => Math.floor(point / shares.length)
  const guess = new Float64Array(2 * physics.guess.length)

  function analyseWith(
    slot: number,
    density: Float64Array,
    interpolation: Interpolation,
  ): MechanismAnalysis | undefined {
    const own = guess.subarray(slot * physics.guess.length, (slot + 1) * physics.guess.length)
    physics.guess.set(own)
    const analysis = physics.analyse(density, interpolation)
    own.set(physics.guess)
    return analysis
  }

  function analyse(
    density: Float64Array,
    interpolation: Interpolation,
    stage = Infinity,
  ): Analysis | undefined {
    const thinned = erode(filter, cellMeans(density, physics), softness)
    const eroded = projectTanh(
      thinned.values,
      sharpnesses[Math.min(stage, sharpnesses.length - 1)],
      threshold,
    )
    overrideDrawn(eroded.values, roles)
    function pullBack(gradient: Float64Array): Float64Array {
      const sums = cellMeans(gradient.slice(), { shares: shares.map(() => 1) })
      const byCell = thinned.pullBack(eroded.pullBack(overrideDrawn(sums, roles, 0, 0)))
      return density.map((_, point) => shares[point % shares.length] * byCell[cellOf(point)])
    }
    const worn = analyseWith(
      1,
      density.map((_, point) => eroded.values[cellOf(point)]),
      interpolation,
    )
    const whole = analyseWith(0, density, interpolation)
    if (!worn || !whole) return undefined

    // max(a, b), with its corner rounded off. The rounding follows the objective's scale, so it has a gradient too.
    const [a, b] = [whole.objective.value, worn.objective.value]
    const spread = Math.hypot(b - a, 0.1 * a) || 1e-300
    const objective = {
      value: (a + b + spread) / 2,
      gradient: combination([
        [(1 + (1.01 * a - b) / spread) / 2, whole.objective.gradient],
        [(1 + (b - a) / spread) / 2, pullBack(worn.objective.gradient)],
      ]),
    }
    const softening = {
      value: Math.log(worn.stroke.value / (mostSoftening * whole.stroke.value)),
      gradient: combination([
        [1 / worn.stroke.value, pullBack(worn.stroke.gradient)],
        [-1 / whole.stroke.value, whole.stroke.gradient],
      ]),
    }
    const measures = { ...whole.measures, erodedOutputStroke: worn.measures.outputStroke }
    return { ...whole, objective, constraints: [...whole.constraints, softening], measures }
  }

  return { ...physics, guess, analyse }
}
