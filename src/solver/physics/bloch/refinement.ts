// Raises the level of discretization until the frequencies settle, and estimates the error that is left.
import type { Point } from '@/model/geometry/schema'
import type { NodalBasis } from './basis'
import type { BandModel, Working } from './model'
import type { Level } from './operator'
import { firstSelected } from './selection'

/** A change of frequency as small as this is rounding, and will not shrink. */
const roundingChange = 3e-13

/** The share of the tolerance that is left to the reduced basis. The discretization has the rest. */
export const basisShare = 0.25
/** The basis is never asked for less than rounding. */
export const basisTolerance = (tolerance: number): number => Math.max(basisShare * tolerance, 1e-14)

export interface Refinement {
  /** At the level that was taken. The caller disposes of it. */
  model: BandModel
  /** The estimated error of that level. */
  error: number
  /** For each level after the first, the largest change of a frequency from the level before. */
  changes: { degree: number; change: number }[]
}

/** How the error falls: at smooth interfaces, at graded corners, or at singular corners that are not graded further. */
type Trend = 'spectral' | 'graded' | 'algebraic'

/** Changes that do not fall are taken to fall by this ratio, which keeps the estimate finite. */
const slowestRatio = 0.9

/**
 * If each step shrinks the error by ρ, what is left is ρ/(1 − ρ) times the last change. ρ is taken as 1/5 for
 * smooth interfaces and 1/2 for graded corners, both far above what is seen, or as observed if that is more.
 */
function remainingError(changes: Refinement['changes'], trend: Trend): number {
  const { degree, change } = changes.at(-1)!
  const ratio = Math.min(slowestRatio, change / (changes.at(-2)?.change || Infinity))
  return change * Math.max({ spectral: 0.25, graded: 1, algebraic: degree / 2 }[trend], ratio / (1 - ratio))
}

/** The largest change of a selected frequency at the probes. */
function largestChange(model: BandModel, spectra: number[][], previous: number[][]): number {
  const differences = spectra.flatMap((spectrum, probe) => {
    const first = firstSelected(model.selection, spectrum)
    return spectrum
      .slice(first, first + model.selection.bands)
      .map((value, i) => Math.abs(value - (previous[probe][first + i] ?? 0)))
  })
  return Math.max(...differences)
}

interface RefinementOptions {
  levels: Level[]
  /** The wave vectors at which levels are compared. */
  probes: Point[]
  tolerance: number
  /** A factor on the error, for the wave vectors between the probes. */
  margin: number
  /** Take the level before the last if the last shows that it is good enough. */
  mayStepBack: boolean
}

export function* refineDiscretization(
  create: (level: Level, start?: NodalBasis) => BandModel,
  { levels, probes, tolerance, margin, mayStepBack }: RefinementOptions,
): Working<Refinement> {
  const changes: Refinement['changes'] = []
  const allowed = (1 - basisShare) * tolerance
  const held = new Set<BandModel>()
  let previous: number[][] = []
  let start: NodalBasis | undefined
  try {
    for (let step = 0; ; step++) {
      const [before] = held
      const model = create(levels[step], start)
      held.add(model)
      for (const note of model.solveAt(probes, basisTolerance(tolerance)))
        yield `degree ${levels[step].degree}, ${note}`
      const spectra = probes.map((k) => model.pencil.frequenciesAt(k))
      if (step > 0) {
        const change = largestChange(model, spectra, previous)
        changes.push({ degree: levels[step].degree, change })
        const { polarization, crystal } = model.operator
        const isUngraded = polarization === 'TE' && levels[step].layers === levels[step - 1].layers
        const trend = crystal.mesh.corners.size === 0 ? 'spectral' : isUngraded ? 'algebraic' : 'graded'
        const error = margin * remainingError(changes, trend)
        const errorBefore = margin * change + Math.max(margin * change, error)
        if (before && errorBefore <= allowed && held.delete(before))
          return { model: before, error: errorBefore, changes }
        if ((error <= allowed || step + 1 === levels.length || change < roundingChange) && held.delete(model))
          return { model, error, changes }
      }
      previous = spectra
      const isSameMesh = levels[step + 1].layers === levels[step].layers
      if (isSameMesh) model.compress()
      start = isSameMesh ? model.basis.toNodal() : undefined
      // Only the first level is kept, which is the smallest: a refinement that goes on seldom overshoots.
      if (mayStepBack && step === 0) continue
      held.forEach((each) => each.dispose())
      held.clear()
    }
  } finally {
    held.forEach((each) => each.dispose())
  }
}
