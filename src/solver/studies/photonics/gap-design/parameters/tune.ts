// Method `parameters`: trial points over the ranges, then climbs from the best of them.
import type { Checkpoint } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import type { Json } from '@/model/core/json'
import { InputError } from '@/model/core/problem'
import type { Point } from '@/model/geometry/schema'
import { latticeVectors } from '@/model/geometry/shapes'
import { zoneOf } from '@/model/geometry/zone'
import type { GapDesignInput, ParametersMethod } from '@/model/kinds/gap-design/schema'
import type { MmaMemory } from '@/solver/numerics/optimize/mma'
import type { Working } from '@/solver/physics/bloch/model'
import { boundStep } from '../bound-step'
import { relay, zoneGrid, type Design, type Searching } from '../search'
import { designFigure, judge } from '../verdict'
import { Family, type Assessment } from './assess'
import { tuningFigures, type Visit } from './figures'

/** A climb ends when it moves less than this share of every range, or gains less than this in some steps. */
const [leastMove, leastGain, patience] = [1e-4, 2e-6, 7]

export function sampleCount({ samples, vary, maxIterations }: ParametersMethod): number {
  return maxIterations === 0 ? 0 : (samples ?? 16 * Object.keys(vary).length)
}

/** Even points in the unit cube: equal steps on a line, and else the additive sequence of the root of xᵈ⁺¹ = x + 1. */
function spread(count: number, dimension: number): number[][] {
  let root = 2
  for (let step = 0; step < 40; step++) root = (1 + root) ** (1 / (dimension + 1))
  return Array.from({ length: count }, (_, index) =>
    Array.from({ length: dimension }, (_, axis) =>
      dimension === 1 ? (index + 0.5) / count : (0.5 + index / root ** (axis + 1)) % 1,
    ),
  )
}

const separation = (first: number[], second: number[]) =>
  Math.max(...first.map((share, i) => Math.abs(share - second[i])))
const widest = <Each extends { ratio: number }>(all: Each[]) =>
  all.reduce((best, each) => (each.ratio > best.ratio ? each : best))

type Summit = Visit & { isCapped: boolean }

class Tuning {
  readonly family: Family
  private readonly visits: Visit[] = []
  private points: Point[]
  private fraction = 0
  private recalled = 0

  /** `answers` are those of the band solver so far. A resumed run replays them, and so takes the same path. */
  constructor(
    private readonly input: GapDesignInput,
    private readonly method: ParametersMethod,
    private readonly answers: Json[],
  ) {
    this.family = new Family(input, method.vary)
    this.points = zoneGrid(zoneOf(latticeVectors(input.geometry)), 6, false)
  }

  *run(): Searching {
    const { method, family } = this
    if (method.maxIterations === 0) {
      const visit = yield* this.visit(family.given, 0)
      return { ...this.buildDesign(visit ?? { shares: family.given }), cell: this.input.geometry }
    }
    const summits: Summit[] = []
    const starts = yield* this.chooseStarts()
    for (const [index, { shares }] of starts.entries()) {
      this.fraction = 0.3 + (0.6 * index) / starts.length
      summits.push(...(yield* this.climb(shares, index + 1, 0.1, summits)))
    }
    let best = widest(summits)
    this.fraction = 0.9
    // Edges may lie between the grid's wave vectors. Those that the whole zone shows join the grid.
    for (let round = 0; round < 3 && best.ratio > 0; round++) {
      const missed = yield* this.recall('Searching the whole zone', () => this.missedEdges(best))
      if (missed.length === 0) break
      this.points = [...this.points, ...missed]
      ;[best] = yield* this.climb(best.shares, best.start, 0.02, [])
    }
    return this.buildDesign(best, best.isCapped)
  }

  private *missedEdges({ shares, ratio }: Visit): Working<Point[]> {
    const { gap } = yield* judge(this.input, this.family.cellAt(shares)!, 1e-4)
    const isKnown = (k: Point) => this.points.some((point) => separation(point, k) < 1e-3)
    const isOnGrid = (k: Point) => k.every((part) => Math.abs(6 * part - Math.round(6 * part)) < 1e-3)
    if (!gap || gap.ratio > ratio - 2e-5) return []
    return [gap.fromK, gap.toK].filter((k) => !isKnown(k) && !isOnGrid(k))
  }

  /** The best trial points that lie apart. */
  private *chooseStarts(): Searching<Visit[]> {
    const { family, method } = this
    const given = family.given.map((share) => Math.max(0, Math.min(1, share)))
    const trials = [given, ...spread(sampleCount(method), given.length)]
    for (const [index, shares] of trials.entries()) {
      this.fraction = (0.3 * index) / trials.length
      yield* this.visit(shares, 0)
    }
    if (this.visits.length === 0) {
      throw new InputError({
        field: 'method.vary',
        problem: 'The drawing is faulty or too fine to mesh at every sample point within these ranges.',
        remedy:
          'Choose ranges that keep sizes and permittivities above 0, and polygons from crossing themselves.',
      })
    }
    const starts: Visit[] = []
    for (const visit of this.visits.toSorted((a, b) => b.ratio - a.ratio)) {
      if (starts.every(({ shares }) => separation(shares, visit.shares) > 0.15)) starts.push(visit)
    }
    return starts.slice(0, method.starts)
  }

  /** Gives nothing if it nears a higher summit that is known. */
  private *climb(shares: number[], start: number, moveLimit: number, known: Summit[]): Searching<Summit[]> {
    const memory: MmaMemory = {}
    let here = (yield* this.visit(shares, start))!
    let best = here
    for (let step = 0, idle = 0; step < this.method.maxIterations; step++) {
      const options = { moveLimit, closest: leastMove / 2 }
      const next = [...boundStep(Float64Array.from(here.shares), here.modes, memory, options)]
      const move = separation(next, here.shares)
      if (move < leastMove || idle >= patience) return [{ ...best, isCapped: false }]
      const there = yield* this.visit(next, start)
      idle = there && there.ratio > best.ratio + leastGain ? 0 : idle + 1
      const gains = there && there.ratio > here.ratio
      moveLimit = gains ? Math.min(0.1, 1.3 * moveLimit) : 0.45 * move
      here = there ?? here
      best = widest([best, here])
      if (known.some((summit) => summit.ratio >= best.ratio && separation(summit.shares, best.shares) < 0.03))
        return []
    }
    return [{ ...best, isCapped: true }]
  }

  /** Start 0 stands for the trial points. */
  private *visit(shares: number[], start: number): Searching<(Visit & Assessment) | undefined> {
    const { family, points, visits } = this
    const best = visits.length ? `, widest ${formatNumber(100 * widest(visits).ratio, 4)} %` : ''
    const assessment = yield* this.recall(`${start ? `Start ${start}` : 'Sample points'}${best}`, () =>
      start ? family.assess(shares, points) : family.glance(shares, points),
    )
    if (!assessment) return undefined
    const visit = { ...assessment, shares, start }
    visits.push(visit)
    return visit
  }

  private *recall<Answer extends Json>(message: string, ask: () => Working<Answer>): Searching<Answer> {
    const { answers, visits, family } = this
    if (this.recalled === answers.length) {
      const sofar = visits.length > 0 && {
        preview: () => [
          designFigure(family.cellAt(widest(visits).shares)!),
          tuningFigures(family, visits)[0],
        ],
        design: () => this.buildDesign(widest(visits)),
      }
      const checkpoint = () => ({ answers: [...answers] })
      answers.push(yield* relay(ask(), () => ({ fraction: this.fraction, message, checkpoint, ...sofar })))
    }
    return answers[this.recalled++] as Answer
  }

  private buildDesign({ shares }: Pick<Visit, 'shares'>, isCapped = false): Design {
    const { family, visits, method } = this
    const iterations = visits.filter(({ start }) => start > 0).length
    const starts = Math.max(0, ...visits.map(({ start }) => start))
    const limited = family.names.filter((_, i) => iterations > 0 && Math.abs(shares[i] - 0.5) > 0.5 - 1e-6)
    return {
      cell: family.cellAt(shares)!,
      results: { parameters: family.valuesAt(shares), iterations },
      figures: tuningFigures(family, visits, shares),
      isCapped,
      warnings: isCapped
        ? [
            `The gap was still changing after ${method.maxIterations} iterations. Raise "Maximum iterations" (method.maxIterations).`,
          ]
        : [],
      evidence: [
        `Of ${visits.length - iterations} sample points, ${starts} were refined by local search, each until it moved less than ${leastMove} of a range or gained less than ${leastGain} in ${patience} steps. A narrow peak between the sample points may have been missed.`,
        ...limited.map(
          (name) => `The best ${name} lies at an end of its range, so a wider range may do better.`,
        ),
      ],
    }
  }
}

export function tuneParameters(
  input: GapDesignInput,
  method: ParametersMethod,
  resume?: Checkpoint,
): Searching {
  return new Tuning(input, method, [...((resume?.answers as Json[] | undefined) ?? [])]).run()
}
