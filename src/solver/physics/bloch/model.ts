// One small basis for all wave vectors, grown by Davidson's method: at each k, the residuals of the modes that
// the basis gives are preconditioned and added to it. One real factorization preconditions every k.
import { lengthOf } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import type { Polarization } from '@/model/kinds/bands/schema'
import {
  DenseCholesky,
  orthonormalRows,
  spanningCombinations,
  spanningRows,
} from '@/solver/numerics/dense/factors'
import {
  blockOf,
  matrixOf,
  multiply,
  transposed,
  zeroMatrix,
  type Matrix,
} from '@/solver/numerics/dense/matrix'
import { multiplyOnThreads } from '@/solver/numerics/dense/parallel-product'
import { Arena, withArena } from '@/solver/numerics/heap'
import { dot, scale } from '@/solver/numerics/vector'
import { Basis, planeWaves, type Seed } from './basis'
import type { Crystal, Selection } from './crystal'
import { BlochOperator, rowOf, type Level } from './operator'
import { splitByParity } from './parity'
import { eigenvalueOf, type Modes, type Pencil } from './pencil'
import { folded, residualsOf } from './residuals'

/** An eigenvalue's error is r†(K − λ)⁻¹r outside the basis. This many times r†A⁻¹r is taken to bound it. */
const safety = 3
/** A step is trusted to shrink an error by this much; it usually does by 20 or more. */
const assuredGain = 4
const mostRounds = 40
const rowsAtOnce = 32

/** Work that reports what it is doing. */
export type Working<Result> = Generator<string, Result, void>

interface Training {
  k: Point
  tolerance: number
  error: number
  /** The frequencies of the lowest modes that were found to meet the tolerance. */
  settled: number[]
}

/** The bands of one polarization at one level, at any Cartesian k within the zone. Dispose of it when done. */
export class BandModel {
  readonly operator: BlochOperator
  readonly basis: Basis
  /** The preconditioner is A = K₀ + square · K₂. */
  readonly square: number
  private readonly arena = new Arena()
  private readonly trained = new Map<string, Training>()
  private limit: number

  /** `reach` is the length of the longest k that will be asked for. Without a seed, it starts from plane waves. */
  constructor(
    crystal: Crystal,
    polarization: Polarization,
    level: Level,
    readonly selection: Selection,
    reach: number,
    seed?: Seed,
  ) {
    this.operator = new BlochOperator(this.arena, crystal, polarization, level)
    this.square = 0.5 * eigenvalueOf(Math.max(reach, 0.5 * lengthOf(crystal.zone.polygon[0])))
    const below = selection.near ? this.operator.countNegative(0, eigenvalueOf(selection.near)) : 0
    const count = below + selection.bands
    this.limit = Math.round(reach > 0 ? 5 * count + 70 : 3 * count + 40)
    this.basis = new Basis(this.operator, this.limit + (reach > 0 ? 2 * count : 0))
    if (seed) this.basis.addSeed(seed)
    for (const waves of planeWaves(this.operator, seed ? 0 : Math.round(1.4 * count) + 10)) {
      withArena((arena) => this.basis.add(this.operator.precondition(arena, this.square, waves(arena))))
    }
  }

  get pencil(): Pencil {
    return this.basis.pencil
  }

  /** Whether every point met its tolerance; if not, the largest error of one that did not. */
  get shortfall(): number {
    return Math.max(
      0,
      ...[...this.trained.values()].map(({ error, tolerance }) => (error > tolerance ? error : 0)),
    )
  }

  dispose(): void {
    this.basis.dispose()
    this.arena.dispose()
  }

  /** The first of the selected bands. */
  firstOf(frequencies: number[]): number {
    const { bands, near } = this.selection
    let first = 0
    while (near && near - frequencies[first] > frequencies[first + bands] - near) first++
    return first
  }

  /** The modes up to the last selected one, and `spare` more. */
  modesAt(arena: Arena, k: Point, spare = 0, pencil = this.pencil): Modes {
    return pencil.modesAt(arena, k, (frequencies) => this.firstOf(frequencies) + this.selection.bands + spare)
  }

  /** Adds rows after some steps of inverse iteration outside the basis, which turn them toward its lowest gaps. */
  addSmoothed(arena: Arena, rows: Matrix, steps: number): void {
    for (let step = 0; step < steps && rows.rows > 0; step++) {
      rows = this.operator.precondition(arena, this.square, this.basis.remainderOf(arena, rows))
    }
    this.basis.add(rows)
  }

  isTrainedAt(k: Point, tolerance: number): boolean {
    return (this.trained.get(String(k))?.tolerance ?? Infinity) <= tolerance
  }

  /** Grows the basis until the selected bands at these points meet the tolerance. Returns whether it grew. */
  *train(points: Point[], tolerance: number, again = false): Working<boolean> {
    let open = points.filter((k) => again || !this.isTrainedAt(k, tolerance))
    let grew = false
    for (let round = 0; open.length > 0 && round < mostRounds; round++) {
      const unmet: Point[] = []
      for (const k of open) {
        const before = this.basis.size
        const settled = round > 0 ? this.trained.get(String(k))!.settled : []
        const state = withArena((arena) => this.improve(arena, k, tolerance, settled))
        this.trained.set(String(k), state)
        if (this.basis.size > before) {
          grew = true
          state.error /= assuredGain
          if (state.error > tolerance) unmet.push(k)
        }
        yield `${this.basis.size} basis vectors`
      }
      open = unmet

      if (open.length > 0 && this.basis.size > this.limit) this.compress()
    }
    return grew
  }

  /**
   * Whether the outermost selected modes meet the tolerance. Between trained points they fail first, since a mode
   * that the neighbours did not select may take their place. It costs a fraction of a step of training.
   */
  holdsAtRim(modes: Modes, tolerance: number): boolean {
    const { bands, near } = this.selection
    const [first, count] = [this.firstOf(modes.frequencies), Math.min(bands, this.spare)]
    const starts = near && bands > count ? [first, first + bands - count] : [first + bands - count]
    return withArena((arena) => {
      const own = folded(arena, this.basis, modes)
      const allowances = this.allowances(own, tolerance)
      return starts.every((start) =>
        this.measure(arena, own, allowances, start, count).excess.every(
          (excess, mode) => excess <= 1 || modes.frequencies[start + mode] === 0,
        ),
      )
    })
  }

  /** Drops what the modes at the trained points do not need. */
  compress(): void {
    withArena((arena) =>
      this.basis.narrow(this.essentials(arena, (point) => Math.max(point.tolerance, 1e-3 * point.error) / 8)),
    )
    this.limit = Math.max(this.limit, Math.round(1.5 * this.basis.size))
  }

  /** A smaller pencil, good to about this error near the trained points. */
  coarsened(arena: Arena, tolerance: number): Pencil {
    return withArena((scratch) =>
      this.pencil.restricted(
        arena,
        this.essentials(scratch, () => tolerance),
      ),
    )
  }

  private get spare(): number {
    return 2 + Math.floor(this.selection.bands / 10)
  }

  /** The error allowed in each eigenvalue. Bands that are not selected need only stay clear of those that are. */
  private allowances({ frequencies, coefficients, parts }: Modes, tolerance: number): number[] {
    const first = this.firstOf(frequencies)
    const [low, high] = [frequencies[first], frequencies[first + this.selection.bands - 1]]
    return frequencies.slice(0, coefficients.rows / parts).map((frequency) => {
      const allowed = Math.max(tolerance, 0.03 * (low - frequency), 0.1 * (frequency - high))
      return Math.max(1e-20, eigenvalueOf(frequency + allowed) - eigenvalueOf(frequency))
    })
  }

  /** The residuals of `count` folded modes from the `first`, on a scale where r†A⁻¹r = 1 is the allowance. */
  private measure(arena: Arena, modes: Modes, allowances: number[], first: number, count: number) {
    const residuals = residualsOf(arena, this.basis, modes, first, count)
    const modeOf = (row: number) => Math.floor(row / modes.parts)
    for (let row = 0; row < residuals.rows; row++)
      scale(rowOf(residuals, row), Math.sqrt(safety / allowances[first + modeOf(row)]))
    const solved = this.operator.precondition(arena, this.square, residuals)
    const excess = new Float64Array(count)
    for (let row = 0; row < solved.rows; row++)
      excess[modeOf(row)] += dot(rowOf(solved, row), rowOf(residuals, row))
    return { residuals, solved, excess }
  }

  /** One Davidson step at one k. The error that it reports is that of the frequencies before the step. */
  private improve(arena: Arena, k: Point, tolerance: number, settled: number[]): Training {
    const modes = folded(arena, this.basis, this.modesAt(arena, k, this.spare))
    const { images } = this.operator
    const allowances = this.allowances(modes, tolerance)
    const corrections: Matrix[] = []
    // The constant is exact at Γ, and settled modes that have not moved need no second look.
    let start = lengthOf(k) === 0 ? 1 : 0
    while (Math.abs(modes.frequencies[start] - settled[start]) <= tolerance) start++
    const modesAtOnce = rowsAtOnce / modes.parts
    const excesses = new Float64Array(allowances.length)
    for (let first = start; first < allowances.length; first += modesAtOnce) {
      const count = Math.min(modesAtOnce, allowances.length - first)
      withArena((scratch) => {
        const { residuals, solved, excess } = this.measure(scratch, modes, allowances, first, count)
        excesses.set(excess, first)
        const largest = Math.max(...excess)
        if (largest <= 1) return
        const [steps, loads] = [solved, residuals].map((rows) =>
          images ? splitByParity(scratch, images, rows) : rows,
        )
        const gram = zeroMatrix(scratch, steps.rows, steps.rows)
        multiplyOnThreads(gram, steps, transposed(loads))
        const combinations = spanningCombinations(scratch, gram, Math.max(0.2, 1e-3 * largest))
        corrections.push(zeroMatrix(arena, combinations.rows, steps.columns))
        multiplyOnThreads(corrections.at(-1)!, combinations, steps)
      })
    }
    for (const rows of corrections) this.basis.add(rows)
    const unmet = excesses.findIndex((excess) => excess > 1)
    return {
      k,
      tolerance,
      error: tolerance * Math.max(...excesses),
      settled: modes.frequencies.slice(0, Math.max(0, unmet)),
    }
  }

  /** Orthonormal combinations, the constant first, that hold each trained mode to within its tolerance. */
  private essentials(arena: Arena, toleranceOf: (point: Training) => number): Matrix {
    const { size } = this.basis
    const energy = new DenseCholesky(this.pencil.shifted(arena, this.square).data, size)
    const sets = [...this.trained.values()].map((point) => {
      const modes = this.modesAt(arena, point.k, this.spare + 2)
      const allowances = this.allowances(modes, toleranceOf(point))
      for (let row = 0; row < modes.coefficients.rows; row++) {
        const vector = rowOf(modes.coefficients, row)
        const band = Math.floor(row / modes.parts)
        vector[0] = 0
        if (modes.frequencies[band] > 0)
          scale(
            vector,
            1 / Math.sqrt(Math.min(allowances[band], 0.01 * eigenvalueOf(modes.frequencies[band]))),
          )
      }
      const mayMix = this.pencil.parities && modes.parts === 1
      return (mayMix ? this.pencil.splitByParity(arena, modes.coefficients) : modes.coefficients).data
    })
    const data = arena.doubles(sets.reduce((sum, set) => sum + set.length, 0))
    sets.reduce((offset, set) => (data.set(set, offset), offset + set.length), 0)
    const snapshots = matrixOf(data, data.length / size, size)
    // With A = L Lᵀ, the energy of a row x is the squared length of x L.
    for (let row = 0; row < size; row++) energy.lower.fill(0, row * size + row + 1, (row + 1) * size)
    const chosen = spanningRows(arena, multiply(arena, snapshots, matrixOf(energy.lower, size, size)), 1)
    energy.solveAdjoint(chosen.data)
    const kept = zeroMatrix(arena, chosen.rows + 1, size)
    kept.data[0] = 1
    const added = orthonormalRows(arena, chosen, blockOf(kept, 0, 0, 1, size))
    kept.data.set(added.data, size)
    return blockOf(kept, 0, 0, added.rows + 1, size)
  }
}
