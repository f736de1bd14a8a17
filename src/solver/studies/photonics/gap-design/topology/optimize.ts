// Method `topology`: several starts are improved roughly, and the best is sharpened, traced and trimmed.
import type { Figure } from '@/model/api/figure'
import type { Checkpoint } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import { latticeVectors } from '@/model/geometry/shapes'
import { zoneOf, type Zone } from '@/model/geometry/zone'
import type { GapDesignInput, TopologyMethod } from '@/model/kinds/gap-design/schema'
import { generateWithArena, type Arena } from '@/solver/numerics/heap'
import { meshCrystal } from '@/solver/physics/bloch/crystal'
import type { Working } from '@/solver/physics/bloch/model'
import { gapEdges } from '../goal'
import { historyFigure, type HistoryEntry } from '../history'
import { sampleTables } from '../sampling'
import { relay, zoneGrid, type Design, type Searching, type SearchProgress } from '../search'
import { shareTooThin } from './feature-size'
import { densityFigure } from './figures'
import { Layout } from './layout'
import { roughIterations, chooseSettings, type Settings } from './settings'
import { drawnStart, randomStart } from './starts'
import { Stepper, type Climber } from './stepper'
import { traceCell } from './trace'

/** The projection's sharpness in each stage of the finish. */
const sharpnesses = [8, 16, 32]
/** A stage ends when its best merit has risen by less than this in so many iterations. */
const [leastGain, patience] = [3e-4, 8]
const longestEarlyStage = 24

type Reached = { climber: Climber; merit: number }

/** Everything that a run needs to go on. Each iteration replaces it. */
type State = {
  /** The start that is being tried. After the last, the stages of the finish. */
  phase: number
  /** The merits of this phase's iterations. */
  merits: number[]
  climber?: Climber
  /** The best of this phase, and that of all the starts so far. */
  leader?: Reached
  winner?: Reached & { phase: number }
  history: { phase: number; ratio: number }[]
}

class Optimization {
  private readonly settings: Settings
  private readonly layout: Layout
  private readonly zone: Zone
  private readonly epsilon: number[]

  constructor(
    private readonly arena: Arena,
    private readonly input: GapDesignInput,
    private readonly method: TopologyMethod,
    private state: State,
  ) {
    const { resolution, filterRadius } = (this.settings = chooseSettings(input, method))
    this.layout = new Layout(arena, input.geometry, method.symmetry, resolution, filterRadius)
    this.zone = zoneOf(latticeVectors(input.geometry))
    this.epsilon = method.epsilon.toSorted((a, b) => a - b)
  }

  *run(): Searching {
    const { arena, layout, method, zone, settings } = this
    if (method.maxIterations === 0) {
      const design = this.buildDesign(this.initialDesign(0))
      return method.start === 'drawing' ? { ...design, cell: this.input.geometry } : design
    }
    const rough = new Stepper(arena, layout, method, zone, { waves: settings.waves.rough, zoneSteps: 6 })
    const fine = new Stepper(arena, layout, method, zone, { waves: settings.waves.fine, zoneSteps: 12 })
    while (this.stage < 0) yield* this.tryStart(rough)
    while (this.stage < sharpnesses.length && this.finishing < method.maxIterations) yield* this.finish(fine)
    const climber = this.best
    const level = yield* relay(this.bestLevel(climber), () => this.progress('Trimming the outline'))
    return this.buildDesign(climber, level, this.stage < sharpnesses.length)
  }

  /** Negative while starts are tried. */
  private get stage(): number {
    return this.state.phase - this.settings.starts
  }

  private get finishing(): number {
    return this.state.history.filter(({ phase }) => phase >= this.settings.starts).length
  }

  private get best(): Climber {
    const { leader, winner, climber } = this.state
    return (
      (this.stage < 0 ? (winner ?? leader)?.climber : leader?.climber) ?? climber ?? this.initialDesign(0)
    )
  }

  private get sharpness(): number {
    if (this.stage < 0) return this.state.merits.length < roughIterations / 2 ? 3 : 6
    return sharpnesses[Math.min(this.stage, sharpnesses.length - 1)]
  }

  private initialDesign(index: number): Climber {
    const { layout, method, settings } = this
    const isDrawn = method.start === 'drawing'
    const split = settings.splits[(isDrawn ? index : index >> 1) % settings.splits.length]
    const variables = isDrawn
      ? drawnStart(layout, this.input.geometry)
      : randomStart(layout, split, method.seed, index)
    return { split, variables, memory: {}, watched: [] }
  }

  /** One iteration. Returns the state after it. */
  private *iterate(stepper: Stepper, moveLimit: number, surveys: boolean, message: string): Searching<State> {
    const { state, sharpness } = this
    const climber = state.climber ?? this.initialDesign(state.phase)
    const last = state.history.at(-1)
    const told = last ? `${message}, gap ${formatNumber(100 * last.ratio, 3)} %` : message
    const { next, ratio, merit } = yield* relay(
      stepper.step(climber, { sharpness, moveLimit, surveys }),
      () => this.progress(told),
    )
    return {
      ...state,
      climber: next,
      merits: [...state.merits, merit],
      leader: state.leader && state.leader.merit >= merit ? state.leader : { climber, merit },
      history: [...state.history, { phase: state.phase, ratio }],
    }
  }

  private *tryStart(stepper: Stepper): Searching<void> {
    const { starts } = this.settings
    const { phase, merits } = this.state
    const state = yield* this.iterate(
      stepper,
      0.2,
      merits.length % 3 === 0,
      `Start ${phase + 1} of ${starts}`,
    )
    if (state.merits.length < Math.min(roughIterations, this.method.maxIterations)) {
      // Merits compare only at one sharpness.
      this.state = state.merits.length === roughIterations / 2 ? { ...state, leader: undefined } : state
      return
    }
    const winner =
      state.winner && state.winner.merit >= state.leader!.merit ? state.winner : { ...state.leader!, phase }
    const climber = phase + 1 === starts ? { ...winner.climber, memory: {} } : undefined
    this.state = { phase: phase + 1, merits: [], climber, winner, history: state.history }
  }

  private *finish(stepper: Stepper): Searching<void> {
    const surveys = this.state.merits.length % 6 === 0
    const state = yield* this.iterate(
      stepper,
      0.8 / this.sharpness,
      surveys,
      `Iteration ${this.finishing + 1}`,
    )
    const { merits, leader, winner, history } = state
    const isLast = this.stage === sharpnesses.length - 1
    const wait = isLast ? patience : patience / 2
    const hasSettled = leader!.merit - Math.max(...merits.slice(0, -wait)) < leastGain
    this.state =
      hasSettled || (!isLast && merits.length >= longestEarlyStage)
        ? { phase: state.phase + 1, merits: [], climber: { ...leader!.climber, memory: {} }, winner, history }
        : state
  }

  /** Plane waves misjudge TE modes by a little, so the band solver picks the level at which the outline is cut. */
  private *bestLevel({ variables, split }: Climber): Working<number> {
    const { input, layout, method, settings } = this
    if (input.polarization === 'TM' || method.smallestFeature) return 0.5
    const smoothed = layout.smooth(variables)
    const points = zoneGrid(this.zone, 6, method.symmetry === 'lattice')
    const ratios = new Map<number, number>()
    const levelAt = (step: number) => 0.5 + 0.05 * step
    const widest = () => [...ratios].reduce((a, b) => (b[1] > a[1] ? b : a))[0]
    for (let step: number | undefined = 0; step !== undefined;) {
      const { cell } = traceCell(input.geometry, layout, smoothed, this.epsilon, levelAt(step))
      try {
        const crystal = meshCrystal(cell, { bands: settings.bands + 2 })
        ratios.set(step, gapEdges(yield* sampleTables(crystal, split, points, 2e-3), split).ratio)
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        ratios.set(step, -Infinity)
      }
      step = [widest() + 1, widest() - 1].find((next) => !ratios.has(next) && Math.abs(next) <= 4)
    }
    return levelAt(widest())
  }

  private progress(message: string): SearchProgress {
    const { state, settings, layout } = this
    const done = state.merits.length / roughIterations
    const fraction =
      this.stage < 0
        ? (0.5 * (state.phase + done)) / settings.starts
        : Math.min(1, 0.5 + (0.5 * (this.stage + Math.min(0.9, done))) / sharpnesses.length)
    return {
      fraction,
      message,
      preview: () => {
        const smoothed = layout.smooth((state.climber ?? this.initialDesign(state.phase)).variables)
        return [densityFigure(this.input.geometry, layout, smoothed, this.sharpness), this.historyFigure()]
      },
      design: () => this.buildDesign(this.best),
      checkpoint: () => state,
    }
  }

  private historyFigure(): Figure {
    const { history, winner } = this.state
    const entries = history.map(({ phase, ratio }): HistoryEntry => {
      if (phase >= this.settings.starts) return { label: 'Finish', ratio }
      return { label: phase === winner?.phase ? 'Best start' : 'Starts', ratio, run: phase }
    })
    return historyFigure(
      entries,
      'The gap of the grey density, in plane waves. Below zero, the bands overlap.',
    )
  }

  private buildDesign({ variables }: Climber, level = 0.5, isCapped = false): Design {
    const { input, layout, method, settings, state } = this
    const smoothed = layout.smooth(variables)
    const { cell, fill } = traceCell(input.geometry, layout, smoothed, this.epsilon, level)
    const thin = method.smallestFeature ? shareTooThin(layout, smoothed, 0.85 * method.smallestFeature) : 0
    const warnings = [
      isCapped &&
        `The gap was still changing after ${method.maxIterations} iterations. Raise "Maximum iterations" (method.maxIterations).`,
      thin > 0.002 &&
        `About ${formatNumber(100 * thin, 2)} % of the cell is thinner than the minimum feature size. Try another seed, or edit the design.`,
    ]
    return {
      cell,
      results: { fill, iterations: state.history.length },
      figures: [this.historyFigure(), densityFigure(input.geometry, layout, smoothed, this.sharpness)],
      isCapped,
      warnings: warnings.filter((warning) => warning !== false),
      evidence: [
        `The best of ${settings.starts} starts was finished on ${settings.resolution} × ${settings.resolution} points with about ${Math.round(settings.waves.fine)} plane waves, until it gained less than ${leastGain} in ${patience} iterations. It is a local optimum: other starts may do better.`,
      ],
    }
  }
}

export function designFreely(input: GapDesignInput, method: TopologyMethod, resume?: Checkpoint): Searching {
  const state = (resume as State | undefined) ?? { phase: 0, merits: [], history: [] }
  return generateWithArena((arena) => new Optimization(arena, input, method, state).run())
}
