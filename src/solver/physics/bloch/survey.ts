// The bands over the whole zone, on a grid, from a coarsened model.
import { between, combine, times } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { foldIntoZone, type Zone } from '@/model/geometry/zone'
import { generateWithArena } from '@/solver/numerics/heap'
import type { BandModel, Working } from './model'

/** A multiple of 6, so that the grid holds the points of high symmetry. */
export const surveySteps = 12
/** The error of a survey. */
export const surveyError = 1e-3

/** For each band, its frequency at (i, j) / `surveySteps` in the zone's shortest basis, at index j · steps + i. */
export type Survey = number[][]

export function surveyPoint(zone: Zone, index: number): Point {
  const coordinates = [index % surveySteps, Math.floor(index / surveySteps)] as Point
  const centred = coordinates.map((step) => (2 * step > surveySteps ? step - surveySteps : step)) as Point
  return foldIntoZone(zone, combine(zone.shortest, times(centred, 1 / surveySteps)))
}

/** Γ and half of the zone's outline; the other half follows by time reversal. */
export function outlinePoints({ polygon }: Zone): Point[] {
  const half = polygon.slice(0, polygon.length / 2)
  return [...half, ...half.map((corner, i) => between(corner, polygon.at(i - 1)!, 0.5)), [0, 0]]
}

/** `count` is the number of bands to survey. */
export function surveyZone(model: BandModel, count: number): Working<Survey> {
  const { zone } = model.operator.crystal
  return generateWithArena(function* (arena) {
    yield* model.solveAt(outlinePoints(zone), surveyError / 4)
    const pencil = model.coarsened(arena, surveyError / 4)
    const spectra: number[][] = []
    for (let index = 0; index < surveySteps ** 2; index++) {
      const [i, j] = [index % surveySteps, Math.floor(index / surveySteps)].map(
        (step) => (surveySteps - step) % surveySteps,
      )
      spectra.push(spectra[j * surveySteps + i] ?? pencil.frequenciesAt(surveyPoint(zone, index)))
      if (index % surveySteps === 0) yield 'surveying the zone'
    }
    return Array.from({ length: count }, (_, band) => spectra.map((spectrum) => spectrum[band]))
  })
}

/** The weight of a sample at this distance in Catmull–Rom interpolation. */
function cubicWeight(offset: number): number {
  const x = Math.abs(offset)
  return x < 1 ? 1 + x * x * (1.5 * x - 2.5) : 2 - x * (4 - x * (2.5 - 0.5 * x))
}

/** A surveyed band at any coordinates in the shortest basis. f² is interpolated, since f has a cone at Γ. */
export function bandSurface(band: number[]): (first: number, second: number) => number {
  const [low, high] = [Math.min(...band), Math.max(...band)]
  return (first, second) => {
    const x = surveySteps * (first - Math.floor(first) + 1)
    const y = surveySteps * (second - Math.floor(second) + 1)
    let square = 0
    for (let j = Math.floor(y) - 1; j <= Math.floor(y) + 2; j++) {
      for (let i = Math.floor(x) - 1; i <= Math.floor(x) + 2; i++) {
        const sample = band[(j % surveySteps) * surveySteps + (i % surveySteps)]
        square += cubicWeight(x - i) * cubicWeight(y - j) * sample * sample
      }
    }
    return Math.min(high, Math.sqrt(Math.max(low * low, square)))
  }
}

/** States per cell and unit of frequency, in even bins from 0 to `top`. Bands are linear on small triangles. */
export function densityOfStates(survey: Survey, top: number, bins: number): Float64Array {
  const steps = 2 * surveySteps
  const density = new Float64Array(bins)
  const weight = bins / top / steps ** 2

  function addTriangle(first: number, second: number, third: number): void {
    const low = Math.min(first, second, third)
    const high = Math.max(first, second, third) + 1e-9
    const middle = first + second + third - low - high + 1.5e-9
    for (let bin = Math.floor(low), below = 0; bin < Math.min(high, bins); bin++) {
      const edge = Math.min(bin + 1, high)
      const share =
        edge < middle
          ? (edge - low) ** 2 / ((middle - low) * (high - low))
          : 1 - (high - edge) ** 2 / ((high - middle) * (high - low))
      density[bin] += weight * (share - below)
      below = share
    }
  }

  for (const band of survey) {
    const surface = bandSurface(band)
    // Half of the zone is enough, by time reversal.
    const values = new Float64Array((steps + 1) * (steps / 2 + 1))
    for (let i = 0; i < values.length; i++)
      values[i] = (bins / top) * surface((i % (steps + 1)) / steps, Math.floor(i / (steps + 1)) / steps)
    for (let i = 0; i + steps + 2 < values.length; i++) {
      if (i % (steps + 1) === steps) continue
      addTriangle(values[i], values[i + 1], values[i + steps + 2])
      addTriangle(values[i], values[i + steps + 1], values[i + steps + 2])
    }
  }
  return density
}
