// The ladder of discretizations. Each step raises the degree by two and grades the corners further.
import type { Point } from '@/model/geometry/schema'
import type { Polarization } from '@/model/kinds/bands/schema'
import type { Seed } from './basis'
import type { Crystal, Selection } from './crystal'
import { BandModel, type Working } from './model'
import type { Level } from './operator'

export interface Accuracy {
  tolerance: number
  /** These fix the last level. */
  degree?: number
  grading?: number
}

/** The automatic ladder stops at these. */
const mostDegree = 20
const mostLayers = 14
export const mostBytes = 1.5e9

export function elementsAt({ mesh }: Crystal, layers: number): number {
  return (
    mesh.quads.length + 2 * layers * mesh.quads.filter(({ vertices }) => mesh.corners.has(vertices[0])).length
  )
}

/** The memory of a model with `count` modes: element matrices, the skeleton's factor, the basis and work space. */
export function modelBytes(elements: number, degree: number, count: number): number {
  const unknowns = elements * degree ** 2
  return 8 * (elements * (degree + 1) ** 4 + unknowns * (90 + 6 * count + 330) + 14 * (6 * count + 70) ** 2)
}

/** About how many modes lie at or below the selected ones, by Weyl's law. */
export function modeCount(area: number, meanEpsilon: number, { bands, near = 0 }: Selection): number {
  return Math.ceil(bands + Math.PI * near ** 2 * meanEpsilon * area)
}

export function levelBytes(crystal: Crystal, selection: Selection, { degree, layers }: Level): number {
  const [[ax, ay], [bx, by]] = crystal.mesh.frame.sides
  return modelBytes(
    elementsAt(crystal, layers),
    degree,
    modeCount(ax * by - ay * bx, crystal.meanEpsilon, selection),
  )
}

/** The levels to try, in order: always two or more. The first is a guess at the lowest that meets the tolerance. */
export function ladderOf(
  crystal: Crystal,
  polarization: Polarization,
  selection: Selection,
  accuracy: Accuracy,
): Level[] {
  const digits = Math.min(11, -Math.log10(accuracy.tolerance))
  const { quads, corners } = crystal.mesh
  const isSingular = polarization === 'TE' && corners.size > 0
  // Smaller elements reach the same digits at a lower degree, unless many bands made them small.
  const byMesh = quads.length > 40 ? -1 : quads.length > 20 || corners.size > 0 ? 0 : 2
  const byBands = selection.bands > 60 && corners.size === 0 ? 0.7 * digits : selection.bands > 20 ? 1 : -1
  const extra = isSingular ? -0.5 : Math.max(byMesh, byBands)
  const layerStep = polarization === 'TE' ? 2 : 1
  const firstDegree = accuracy.degree
    ? Math.max(2, accuracy.degree - 2)
    : Math.max(3, Math.round(digits + extra))
  const firstLayers = isSingular ? Math.max(1, Math.round(digits - 2.9)) : Math.round(digits / 2 - 3.5)
  const levelAt = (step: number): Level => ({
    degree: Math.max(2, Math.min(firstDegree + 2 * step, accuracy.degree ?? Infinity)),
    layers:
      corners.size === 0
        ? 0
        : (accuracy.grading ?? Math.max(0, Math.min(mostLayers, firstLayers + layerStep * step))),
  })
  if (accuracy.degree) return [levelAt(0), levelAt(1)]
  const fits = (step: number) =>
    levelAt(step).degree <= mostDegree && levelBytes(crystal, selection, levelAt(step)) <= mostBytes
  let step = 0
  while (!fits(step + 1) && levelAt(step).degree > 2) step--
  const levels = [levelAt(step), levelAt(step + 1)]
  for (step += 2; fits(step); step++) levels.push(levelAt(step))
  return levels
}

export interface Climb {
  /** At the level that was taken. The caller disposes of it. */
  model: BandModel
  /** The estimated error of that level. */
  error: number
  /** For each level after the first, the largest change of a frequency from the level before. */
  changes: { degree: number; change: number }[]
}

/** The share of the tolerance that is left to the reduced basis. */
export const basisShare = 0.25

type Trend = 'spectral' | 'graded' | 'algebraic'

/**
 * If each step shrinks the error by ρ, what is left is ρ/(1 − ρ) times the last change. ρ is taken as 1/5 for
 * smooth interfaces and 1/2 for graded corners, both far above what is seen, or as observed if that is more.
 */
function errorOf(changes: Climb['changes'], trend: Trend): number {
  const { degree, change } = changes.at(-1)!
  const ratio = Math.min(0.9, change / (changes.at(-2)?.change || Infinity))
  return change * Math.max({ spectral: 0.25, graded: 1, algebraic: degree / 2 }[trend], ratio / (1 - ratio))
}

/** The largest change of a selected frequency at the probes. */
function changeOf(model: BandModel, spectra: number[][], previous: number[][]): number {
  const differences = spectra.flatMap((spectrum, probe) => {
    const first = model.firstOf(spectrum)
    return spectrum
      .slice(first, first + model.selection.bands)
      .map((value, i) => Math.abs(value - (previous[probe][first + i] ?? 0)))
  })
  return Math.max(...differences)
}

/**
 * Raises the level until the frequencies at the probes settle. `margin` covers the wave vectors between them.
 * With `mayStepBack`, the level before the last is taken if the last shows that it is good enough.
 */
export function* climb(
  create: (level: Level, seed?: Seed) => BandModel,
  levels: Level[],
  probes: Point[],
  { tolerance, margin, mayStepBack }: { tolerance: number; margin: number; mayStepBack: boolean },
): Working<Climb> {
  const changes: Climb['changes'] = []
  const allowed = (1 - basisShare) * tolerance
  const held = new Set<BandModel>()
  let previous: number[][] = []
  let seed: Seed | undefined
  try {
    for (let step = 0; ; step++) {
      const [before] = held
      const model = create(levels[step], seed)
      held.add(model)
      for (const note of model.train(probes, Math.max(basisShare * tolerance, 1e-14)))
        yield `degree ${levels[step].degree}, ${note}`
      const spectra = probes.map((k) => model.pencil.frequenciesAt(k))
      if (step > 0) {
        const change = changeOf(model, spectra, previous)
        changes.push({ degree: levels[step].degree, change })
        const { polarization, crystal } = model.operator
        const isUngraded = polarization === 'TE' && levels[step].layers === levels[step - 1].layers
        const trend = crystal.mesh.corners.size === 0 ? 'spectral' : isUngraded ? 'algebraic' : 'graded'
        const error = margin * errorOf(changes, trend)
        const errorBefore = margin * change + Math.max(margin * change, error)
        if (before && errorBefore <= allowed && held.delete(before))
          return { model: before, error: errorBefore, changes }
        // Changes as small as rounding will not shrink.
        if ((error <= allowed || step + 1 === levels.length || change < 3e-13) && held.delete(model))
          return { model, error, changes }
      }
      previous = spectra
      const isSameMesh = levels[step + 1].layers === levels[step].layers
      if (isSameMesh) model.compress()
      seed = isSameMesh ? model.basis.toSeed() : undefined
      // Only the first level is kept, which is the smallest: a climb that goes on seldom overshoots.
      if (mayStepBack && step === 0) continue
      held.forEach((each) => each.dispose())
      held.clear()
    }
  } finally {
    held.forEach((each) => each.dispose())
  }
}
