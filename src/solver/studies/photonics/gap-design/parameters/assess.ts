// The gap of the drawing at some values of its parameters, and the gradients of the frequencies at its edges.
import { roundToDigits } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import { inner } from '@/model/geometry/plane'
import type { Cell, Point } from '@/model/geometry/schema'
import { checkLossless } from '@/model/kinds/bands/check'
import type { GapDesignInput } from '@/model/kinds/gap-design/schema'
import { geometryAt } from '@/model/project/varied'
import { meshCrystal, type Crystal } from '@/solver/physics/bloch/crystal'
import type { Working } from '@/solver/physics/bloch/model'
import { interfaceForces } from '@/solver/physics/bloch/shape-derivative'
import {
  bestSplit,
  gapEdges,
  splitEnvelope,
  modesNearEdges,
  candidateSplits,
  type Mode,
  type Split,
} from '../goal'
import { bandsOver, disposeModels, sampleBands, sampleTables, type Sampled } from '../sampling'
import { differInShapeAlone, interfaceMotion } from './motion'

export type Assessment = {
  /** Negative where the bands overlap. */
  ratio: number
  from: number
  to: number
  /** Under the gap and over it, each with the gradient of its logarithm. */
  modes: { frequency: number; gradient: number[] }[][]
}

const roughTolerance = 1e-3
const smoothTolerance = 1e-5
/** Corners make digits dear. */
const cornerTolerance = 3e-4
/** As shares of a range: the step that tells how shapes move, and that between two solves. */
const [motionStep, differenceStep] = [1e-6, 3e-3]
const modesAtEdge = 8

/** The drawing as a function of shares, from 0 to 1, of its parameters' ranges. */
export class Family {
  readonly names: string[]
  private readonly splits: Split[]
  private readonly envelope: Split

  constructor(
    private readonly input: GapDesignInput,
    readonly ranges: Record<string, Point>,
  ) {
    this.names = Object.keys(ranges)
    this.splits = candidateSplits(input)
    this.envelope = splitEnvelope(this.splits)
  }

  /** The project's own values, which may lie outside the ranges. */
  get given(): number[] {
    return Object.entries(this.ranges).map(
      ([name, [from, to]]) => (Number(this.input.varied!.parameters[name]) - from) / (to - from),
    )
  }

  valuesAt(shares: number[]): Record<string, number> {
    return Object.fromEntries(
      Object.entries(this.ranges).map(([name, [from, to]], i) => [
        name,
        roundToDigits(from * (1 - shares[i]) + to * shares[i], 14),
      ]),
    )
  }

  cellAt(shares: number[]): Cell | undefined {
    const cell = geometryAt(this.input, 'geometry', this.valuesAt(shares)) as Cell | undefined
    return cell && checkLossless(cell).length === 0 ? cell : undefined
  }

  /** A rough look, without gradients. Null if the drawing is faulty there or cannot be meshed. */
  *glance(shares: number[], points: Point[]): Working<Assessment | null> {
    const crystal = this.crystalAt(shares)
    if (!crystal) return null
    const tables = yield* sampleTables(crystal, this.envelope, points, roughTolerance)
    return { ...gapEdges(tables, bestSplit(tables, this.splits)), modes: [] }
  }

  *assess(shares: number[], points: Point[]): Working<Assessment | null> {
    const crystal = this.crystalAt(shares)
    if (!crystal) return null
    const isSingular = crystal.mesh.corners.size > 0 && this.envelope[0].polarization === 'TE'
    const tolerance = isSingular ? cornerTolerance : smoothTolerance
    const sampled = yield* sampleBands(crystal, this.envelope, points, tolerance)
    try {
      const split = bestSplit(sampled.tables, this.splits)
      const sides = modesNearEdges(sampled.tables, split, 0.1).map((side) => side.slice(0, modesAtEdge))
      const modes = sides.flat()
      const frequencyChanges = yield* shapeSlopes(crystal, sampled, modes, tolerance)
      const columns: number[][] = []
      for (const index of shares.keys()) {
        const sign = shares[index] > 0.5 ? -1 : 1
        const stepped = (step: number) => shares.with(index, shares[index] + sign * step)
        const near = this.cellAt(stepped(motionStep))
        if (near && differInShapeAlone(crystal.cell, near)) {
          columns.push(frequencyChanges(near).map((change) => change / (sign * motionStep)))
          continue
        }
        const other = this.crystalAt(stepped(differenceStep))
        const tables = other ? yield* sampleTables(other, this.envelope, points, tolerance) : sampled.tables
        columns.push(
          modes.map(
            ({ polarization, point, band, frequency }) =>
              (tables[polarization]![point][band] - frequency) / (sign * differenceStep),
          ),
        )
      }
      const withGradient = (mode: Mode) => ({
        frequency: mode.frequency,
        gradient: columns.map((column) => column[modes.indexOf(mode)] / mode.frequency),
      })
      return { ...gapEdges(sampled.tables, split), modes: sides.map((side) => side.map(withGradient)) }
    } finally {
      disposeModels(sampled)
    }
  }

  private crystalAt(shares: number[]): Crystal | undefined {
    const cell = this.cellAt(shares)
    const bands = Math.max(...this.envelope.map(({ below }) => below)) + bandsOver
    try {
      return cell && meshCrystal(cell, { bands })
    } catch (error) {
      if (error instanceof InputError) return undefined
      throw error
    }
  }
}

/** A function that gives the change of each mode's frequency in a cell whose interfaces have moved a little. */
function* shapeSlopes(
  crystal: Crystal,
  { models, points }: Sampled,
  modes: Mode[],
  tolerance: number,
): Working<(changed: Cell) => number[]> {
  for (const { polarization, point } of modes)
    yield* models[polarization]!.solveAt([points[point]], tolerance / 4)
  const motions = new Map<string, ReturnType<typeof interfaceMotion>>()
  const forces = modes.map(({ polarization, point, band }) => {
    const model = models[polarization]!
    const own = interfaceForces(model, points[point], band)
    // The forces come edge by edge, at the same points for every mode of a model.
    const width = model.operator.space.degree + 1
    const witnessed = () => own.map(({ point }, i) => ({ point, witness: own[i - (i % width) + 1].point }))
    if (!motions.has(polarization))
      motions.set(polarization, interfaceMotion(crystal.cell, crystal.mesh.frame.sides, witnessed()))
    return own
  })
  return (changed) => {
    const moves = new Map([...motions].map(([polarization, motion]) => [polarization, motion(changed)]))
    return modes.map(({ polarization }, index) =>
      forces[index].reduce((sum, { force }, i) => sum + inner(force, moves.get(polarization)![i]), 0),
    )
  }
}
