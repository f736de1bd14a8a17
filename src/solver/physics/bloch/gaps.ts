import { coordinatesIn, lengthOf, minus, plus, times } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { foldIntoZone, reducedOf } from '@/model/geometry/zone'
import { withArena } from '@/solver/numerics/heap'
import { nelderMead } from '@/solver/numerics/nelder-mead'
import type { BandModel, Working } from './model'
import { newtonMinimum, type Slope } from './newton'
import { surveyError, surveyPoint, surveySteps, type Survey } from './survey'

export type Gap = {
  /** The number of bands under the gap. */
  below: number
  from: number
  to: number
  /** The gap–midgap ratio. */
  ratio: number
  /** The reduced wave vectors at which the two edges lie. */
  fromK: Point
  toK: Point
}

interface Edge {
  k: Point
  frequency: number
}

/** An edge is sought from at most this many local extremes of the survey. */
const maxStarts = 6
/** A search on the model is repeated, up to so many times, while enriching the basis at its result moves the band. */
const maxRounds = { touching: 3, edge: 4 }
/** The first simplex of Nelder–Mead as a share of the survey's spacing: from a grid point, and from an earlier result. */
const simplexShare = { first: 1 / 2, later: 1 / 16 }
/** The searches stop at these shares of the tolerance. Newton's expected fall is a guess, so it gets the tighter. */
const stopShare = { simplex: 1 / 8, newton: 1 / 16 }
/** Two bands do not touch once a Newton step expects to take less than this share off their squared distance. */
const stalledShare = 0.01
/** Curvature is sampled this share of the spacing away, at angles turned by so many radians off the mirror lines. */
const curvatureProbe = { share: 1 / 12, turn: 0.3 }

export const gapRatio = (from: number, to: number): number => (2 * (to - from)) / (to + from)

/** The grid points from which a band's least value of sign · f may be reached, the best first. */
function searchStarts(band: number[], sign: number): number[] {
  const valueAt = (i: number, j: number) =>
    sign * band[((j + surveySteps) % surveySteps) * surveySteps + ((i + surveySteps) % surveySteps)]
  const least = Math.min(...band.map((value) => sign * value))
  const starts = band.flatMap((_, index) => {
    const [i, j] = [index % surveySteps, Math.floor(index / surveySteps)]
    const opposite = ((surveySteps - j) % surveySteps) * surveySteps + ((surveySteps - i) % surveySteps)
    const around = [-1, 0, 1].flatMap((up) => [-1, 0, 1].map((across) => valueAt(i + across, j + up)))
    // Between grid points, a band dips below a sample by no more than it rises to the next.
    const mayWin = 2 * valueAt(i, j) - Math.max(...around) <= least + surveyError
    return opposite >= index && mayWin && valueAt(i, j) <= Math.min(...around) ? [index] : []
  })
  return starts.sort((a, b) => sign * (band[a] - band[b])).slice(0, maxStarts)
}

/** Finds band edges on the full model, which it enriches wherever an edge turns out to lie. */
class EdgeSearch {
  private readonly spacing: number
  private readonly spectra = new Map<string, number[]>()

  constructor(
    private readonly model: BandModel,
    private readonly tolerance: number,
  ) {
    this.spacing = Math.min(...model.operator.crystal.zone.shortest.map(lengthOf)) / surveySteps
  }

  frequencyAt(k: Point, band: number): number {
    const key = String(k)
    if (!this.spectra.has(key)) this.spectra.set(key, this.model.pencil.frequenciesAt(k))
    return this.spectra.get(key)![band]
  }

  *solveAt(k: Point): Working<boolean> {
    const grew = yield* this.model.solveAt([k], this.tolerance)
    if (grew) this.spectra.clear()
    return grew
  }

  /** Whether a band meets the one below it near k. Round a cone, the square of their distance is smooth. */
  *touches(k: Point, band: number, narrowest: number): Working<boolean> {
    const squareAt = (point: Point): Slope => {
      const [lower, upper] = this.slopesAt(point, band).slice(-2)
      const width = upper.value - lower.value
      return { value: width ** 2, gradient: times(minus(upper.gradient, lower.gradient), 2 * width) }
    }
    const isDone = (value: number, fall: number) => value < narrowest ** 2 / 4 || fall < stalledShare * value
    const { value, gradient } = squareAt(k)
    if (value > lengthOf(gradient) * this.spacing) return false
    for (let round = 0; round < maxRounds.touching; round++) {
      const found = newtonMinimum(squareAt, k, this.spacing, isDone)
      if (!found) return false
      k = foldIntoZone(this.model.operator.crystal.zone, found)
      const grew = yield* this.solveAt(k)
      if (this.frequencyAt(k, band) - this.frequencyAt(k, band - 1) <= narrowest) return true
      if (!grew) break
    }
    return false
  }

  /** The least sign · f of a band near a start. The search ends early once it passes `limit`. */
  *descend(k: Point, band: number, sign: number, limit: number): Working<Edge> {
    const { zone } = this.model.operator.crystal
    const { tolerance, spacing } = this
    const valueAt = (point: number[]) => sign * this.frequencyAt(foldIntoZone(zone, point as Point), band)
    const slopeAt = (point: Point): Slope => {
      const { value, gradient } = this.slopesAt(point, band)[band]
      return { value: sign * value, gradient: times(gradient, sign) }
    }
    yield* this.solveAt(k)
    for (
      let round = 0, isFound = this.isSymmetricExtreme(k, band, sign);
      round < maxRounds.edge && !isFound;
      round++
    ) {
      const simplex = {
        step: spacing * (round === 0 ? simplexShare.first : simplexShare.later),
        tolerance: stopShare.simplex * tolerance,
        goal: sign * limit,
      }
      const smooth = newtonMinimum(
        slopeAt,
        k,
        spacing,
        (value, fall) => value < sign * limit || fall < stopShare.newton * tolerance,
      )
      k = foldIntoZone(zone, smooth ?? (nelderMead(valueAt, k, simplex).point as Point))
      const before = valueAt(k)
      yield* this.solveAt(k)
      isFound = Math.abs(valueAt(k) - before) <= tolerance
    }
    return { k, frequency: this.frequencyAt(k, band) }
  }

  /** The bands up to this one, each with its gradient. */
  private slopesAt(point: Point, band: number): Slope[] {
    const { pencil, operator } = this.model
    const k = foldIntoZone(operator.crystal.zone, point)
    return withArena((arena) => {
      const modes = pencil.modesAt(arena, k, () => band + 1)
      this.spectra.set(String(k), modes.frequencies)
      return pencil
        .groupVelocities(modes)
        .map((gradient, index) => ({ value: modes.frequencies[index], gradient }))
    })
  }

  /** Whether k is its own reverse, which makes bands level there, and this one curves away on all sides. */
  private isSymmetricExtreme(k: Point, band: number, sign: number): boolean {
    const doubled = coordinatesIn(this.model.operator.crystal.zone.shortest, times(k, 2))
    if (doubled.some((value) => Math.abs(value - Math.round(value)) > 1e-9)) return false
    const [a, b, c] = [0, 1, 2].map((third) => {
      const angle = (2 * Math.PI * third) / 3 + curvatureProbe.turn
      const near = plus(k, times([Math.cos(angle), Math.sin(angle)], this.spacing * curvatureProbe.share))
      return sign * (this.frequencyAt(near, band) - this.frequencyAt(k, band))
    })
    // A quadratic form with the values a, b, c at 120° is definite if 2 (ab + bc + ca) > a² + b² + c².
    return a > 0 && 2 * (a * b + b * c + c * a) > a * a + b * b + c * c
  }
}

/** The gaps between the surveyed bands that are wider than `narrowest`, with edges good to `tolerance`. */
export function* findGaps(
  model: BandModel,
  survey: Survey,
  { tolerance, narrowest, firstBand }: { tolerance: number; narrowest: number; firstBand: number },
): Working<Gap[]> {
  const { zone } = model.operator.crystal
  const search = new EdgeSearch(model, tolerance)
  const gaps: Gap[] = []
  for (let below = firstBand + 1; below < survey.length; below++) {
    if (Math.min(...survey[below]) - Math.max(...survey[below - 1]) < -2 * surveyError) continue
    const sides = [-1, 1].map((sign) => {
      const band = sign < 0 ? below - 1 : below
      const starts = searchStarts(survey[band], sign).map((index) => surveyPoint(zone, index))
      return { sign, band, starts, edge: { k: starts[0], frequency: 0 } }
    })
    for (const { edge } of sides) yield* search.solveAt(edge.k)
    for (const { edge, band } of sides) edge.frequency = search.frequencyAt(edge.k, band)
    const isOpen = () => sides[1].edge.frequency - sides[0].edge.frequency > narrowest
    if (!isOpen() || (yield* search.touches(sides[0].edge.k, below, narrowest))) continue
    for (const [index, side] of sides.entries()) {
      for (const start of side.starts) {
        if (!isOpen()) break
        const limit = sides[1 - index].edge.frequency + side.sign * narrowest
        const edge = yield* search.descend(start, side.band, side.sign, limit)
        // Of equivalent edges, the first is kept.
        if (side.sign * (edge.frequency - side.edge.frequency) < -tolerance / 4) side.edge = edge
        yield 'refining the gap edges'
      }
    }
    if (!isOpen()) continue
    const [from, to] = sides.map(({ edge }) => edge.frequency)
    const [fromK, toK] = sides.map(({ edge }) => reducedOf(zone.reciprocal, edge.k))
    gaps.push({ below, from, to, ratio: gapRatio(from, to), fromK, toK })
  }
  return gaps
}

/** Where a gap of each polarization overlaps. `below` counts the bands of both. */
export function completeGaps(first: Gap[], second: Gap[], narrowest: number): Gap[] {
  return first.flatMap((one) =>
    second.flatMap((other) => {
      const { from, fromK } = one.from > other.from ? one : other
      const { to, toK } = one.to < other.to ? one : other
      return to - from > narrowest
        ? [{ below: one.below + other.below, from, to, ratio: gapRatio(from, to), fromK, toK }]
        : []
    }),
  )
}
