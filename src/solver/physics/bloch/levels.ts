// The sequence of discretizations, and their memory. Each step raises the degree by two and grades the corners further.
import type { Polarization } from '@/model/kinds/bands/schema'
import type { Crystal } from './crystal'
import type { Level } from './operator'
import type { Selection } from './selection'

export interface Accuracy {
  tolerance: number
  /** These fix the last level. */
  degree?: number
  grading?: number
}

/** Automatic refinement stops at these. */
const maxDegree = 20
const maxLayers = 14
export const maxModelBytes = 1.5e9

/** Rounding leaves about this many digits in a frequency. */
const maxDigits = 11

export const digitsFor = (tolerance: number): number => Math.min(maxDigits, -Math.log10(tolerance))

/** Each layer of grading cuts an element at a corner into three. */
export function elementsAt({ mesh }: Crystal, layers: number): number {
  return (
    mesh.quads.length + 2 * layers * mesh.quads.filter(({ vertices }) => mesh.corners.has(vertices[0])).length
  )
}

/**
 * The basis holds about `vectorsPerMode` · modes + `leastBasis` vectors. The `otherVectors` stand for the fixed part of
 * it, the skeleton's factor and the batches of work. The `denseMatrices` are the four terms of the pencil, their
 * successors while it grows, and the work space of its eigenproblems.
 */
const memory = { vectorsPerMode: 6, leastBasis: 70, otherVectors: 420, denseMatrices: 14 }

/** The memory of a model with `count` modes: element matrices, the skeleton's factor, the basis and work space. */
export function modelBytes(elements: number, degree: number, count: number): number {
  const unknowns = elements * degree ** 2
  const doubles = {
    elementMatrices: elements * (degree + 1) ** 4,
    vectors: unknowns * (memory.vectorsPerMode * count + memory.otherVectors),
    denseMatrices: memory.denseMatrices * (memory.vectorsPerMode * count + memory.leastBasis) ** 2,
  }
  return 8 * (doubles.elementMatrices + doubles.vectors + doubles.denseMatrices)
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

/**
 * A guess at the lowest level that meets the tolerance: about one degree for each digit. The numbers are empirical. A
 * poor guess costs time alone, since the change to the next level decides.
 */
function guessLevel(
  { mesh }: Crystal,
  polarization: Polarization,
  { bands }: Selection,
  digits: number,
): Level {
  const elements = mesh.quads.length
  const hasCorners = mesh.corners.size > 0
  // TE fields are singular at corners. There it is the grading that gains digits: one with each layer, after three.
  if (hasCorners && polarization === 'TE')
    return { degree: Math.round(digits - 0.5), layers: Math.max(1, Math.round(digits - 2.9)) }
  // Smaller elements reach the same digits at a lower degree, unless many bands made them small.
  const forMesh = elements > 40 ? -1 : elements > 20 || hasCorners ? 0 : 2
  const forBands = bands > 60 && !hasCorners ? 0.7 * digits : bands > 20 ? 1 : -1
  // TM fields are smoother at corners: seven digits need no grading, and each layer gains two.
  return { degree: Math.round(digits + Math.max(forMesh, forBands)), layers: Math.round((digits - 7) / 2) }
}

/** The levels to try, in order: always two or more. */
export function refinementLevels(
  crystal: Crystal,
  polarization: Polarization,
  selection: Selection,
  accuracy: Accuracy,
): Level[] {
  const { corners } = crystal.mesh
  const guess = guessLevel(crystal, polarization, selection, digitsFor(accuracy.tolerance))
  const layerStep = polarization === 'TE' ? 2 : 1
  const firstDegree = accuracy.degree ? Math.max(2, accuracy.degree - 2) : Math.max(3, guess.degree)
  const levelAt = (step: number): Level => ({
    degree: Math.max(2, Math.min(firstDegree + 2 * step, accuracy.degree ?? Infinity)),
    layers:
      corners.size === 0
        ? 0
        : (accuracy.grading ?? Math.max(0, Math.min(maxLayers, guess.layers + layerStep * step))),
  })
  if (accuracy.degree) return [levelAt(0), levelAt(1)]
  const fits = (step: number) =>
    levelAt(step).degree <= maxDegree && levelBytes(crystal, selection, levelAt(step)) <= maxModelBytes
  let step = 0
  while (!fits(step + 1) && levelAt(step).degree > 2) step--
  const levels = [levelAt(step), levelAt(step + 1)]
  for (step += 2; fits(step); step++) levels.push(levelAt(step))
  return levels
}
