// The reduced-basis model of the bands. The four matrices of K(k) are projected on one small real basis, and a small
// dense eigenproblem then gives the bands at any k. The basis grows by Davidson's method: at a few k, the residuals
// of its modes are preconditioned and added to it. One real factorization preconditions every k.
//
// This does not use `blockEigensolver`, whose basis serves one matrix alone. For 8 bands of square rods at 48 wave
// vectors, that one, started from the last k, needed 13 times as many solves with the factors and 3.8 times as long.
import { lengthOf } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import type { Polarization } from '@/model/kinds/bands/schema'
import type { Matrix } from '@/solver/numerics/dense/matrix'
import { Arena, withArena } from '@/solver/numerics/heap'
import { Basis, type NodalBasis } from './basis'
import { compressedBasis } from './compression'
import type { Crystal } from './crystal'
import { BlochOperator, type Level } from './operator'
import { toEigenvalue, type Modes, type Pencil } from './pencil'
import { planeWaves } from './plane-waves'
import { Residuals } from './residuals'
import { allowedErrors, firstSelected, selectedBands, type Selection } from './selection'

/** A step is trusted to shrink an error by this much; it usually does by 20 or more. */
const assuredGain = 4
/** Steps at one k before its error is reported as it stands. At the assured gain, 25 would span all of precision. */
const maxSteps = 40

/**
 * The size at which the basis is compressed, which keeps the dense eigenproblems cheap. A path needs each mode at about
 * five wave vectors, and Γ alone needs it with two corrections. The fixed part spares a few bands from being
 * compressed at every step.
 */
const sizeLimit = { anyK: { perMode: 5, fixed: 70 }, gammaOnly: { perMode: 3, fixed: 40 } }
/** Compression leaves room for the basis to grow by this factor before the next. */
const growthAfterCompression = 1.5
/** Compression may spend this share of a point's tolerance, so that the point stays converged. */
const compressionShare = 1 / 8
/** A point that is far from converged is kept to this share of its present error, if that is the looser. */
const unconvergedShare = 1e-3
/** The plane waves of the first basis: more than the modes, since a crystal orders them unlike an empty lattice. */
const firstWaves = { perMode: 1.4, fixed: 10 }
/** Modes beyond the spare ones that compression keeps, since they may cross into the selection between points. */
const crossingModes = 2

/** Work that reports what it is doing. */
export type Working<Result> = Generator<string, Result, void>

export interface BandProblem {
  crystal: Crystal
  polarization: Polarization
  level: Level
  selection: Selection
  /** The length of the longest k that will be asked for. */
  maxWavenumber: number
  /** The basis of a lower degree on the same mesh. Without it, the model starts from plane waves. */
  start?: NodalBasis
}

/** A wave vector at which the basis has been enriched. */
interface SolvedPoint {
  k: Point
  tolerance: number
  error: number
  /** The frequencies of the lowest modes that were found to meet the tolerance. */
  locked: number[]
}

/** The bands of one polarization at one level, at any Cartesian k within the zone. Dispose of it when done. */
export class BandModel {
  readonly operator: BlochOperator
  readonly basis: Basis
  readonly selection: Selection
  /** The preconditioner is A = K₀ + kSquared · K₂, with the mean of |k|² over the disc that holds the wave vectors. */
  readonly kSquared: number
  private readonly arena = new Arena()
  private readonly solved = new Map<string, SolvedPoint>()
  private maxSize: number

  constructor({ crystal, polarization, level, selection, maxWavenumber, start }: BandProblem) {
    this.selection = selection
    this.operator = new BlochOperator(this.arena, crystal, polarization, level)
    // K₀ is singular, so the disc reaches at least halfway to the zone's corner.
    this.kSquared = toEigenvalue(Math.max(maxWavenumber, lengthOf(crystal.zone.polygon[0]) / 2)) / 2
    const below = selection.near
      ? this.operator.factorShifted({ kSquared: 0, shift: toEigenvalue(selection.near) })
      : 0
    const modes = below + selection.bands
    const { perMode, fixed } = maxWavenumber > 0 ? sizeLimit.anyK : sizeLimit.gammaOnly
    this.maxSize = perMode * modes + fixed
    // One more step may add the real and the imaginary part of a correction to each mode.
    this.basis = new Basis(this.operator, this.maxSize + (maxWavenumber > 0 ? 2 * modes : 0))
    if (start) this.basis.addInterpolated(start)
    const waveCount = start ? 0 : Math.round(firstWaves.perMode * modes) + firstWaves.fixed
    for (const waves of planeWaves(this.operator, waveCount))
      withArena((arena) => this.basis.add(this.precondition(arena, waves(arena))))
  }

  get pencil(): Pencil {
    return this.basis.pencil
  }

  /** The largest error at a solved point that missed its tolerance, or zero if none did. */
  get unconvergedError(): number {
    const missed = [...this.solved.values()].filter(({ error, tolerance }) => error > tolerance)
    return Math.max(0, ...missed.map(({ error }) => error))
  }

  dispose(): void {
    this.basis.dispose()
    this.arena.dispose()
  }

  /** The frequencies of the selected bands. */
  bandsAt(k: Point): number[] {
    return selectedBands(this.selection, this.pencil.frequenciesAt(k))
  }

  /** The modes up to the last selected one, and `spare` more. */
  modesAt(arena: Arena, k: Point, spare = 0): Modes {
    const { selection } = this
    return this.pencil.modesAt(
      arena,
      k,
      (frequencies) => firstSelected(selection, frequencies) + selection.bands + spare,
    )
  }

  /** Adds rows after some steps of inverse iteration outside the basis, which turn them toward the lowest it lacks. */
  addByInverseIteration(arena: Arena, rows: Matrix, steps: number): void {
    for (let step = 0; step < steps && rows.rows > 0; step++)
      rows = this.precondition(arena, this.basis.orthogonalize(arena, rows))
    this.basis.add(rows)
  }

  isSolvedAt(k: Point, tolerance: number): boolean {
    return (this.solved.get(String(k))?.tolerance ?? Infinity) <= tolerance
  }

  /**
   * Enriches the basis until the selected bands at these points meet the tolerance. Points that were solved before
   * are passed over, unless `again`. Returns whether the basis grew.
   */
  *solveAt(points: Point[], tolerance: number, { again = false } = {}): Working<boolean> {
    let active = points.filter((k) => again || !this.isSolvedAt(k, tolerance))
    let grew = false
    for (let step = 0; active.length > 0 && step < maxSteps; step++) {
      const unconverged: Point[] = []
      for (const k of active) {
        const sizeBefore = this.basis.size
        const locked = step > 0 ? this.solved.get(String(k))!.locked : []
        const point = withArena((arena) => this.davidsonStep(arena, k, tolerance, locked))
        this.solved.set(String(k), point)
        if (this.basis.size > sizeBefore) {
          grew = true
          point.error /= assuredGain
          if (point.error > tolerance) unconverged.push(k)
        }
        yield `${this.basis.size} basis vectors`
      }
      active = unconverged
      if (active.length > 0 && this.basis.size > this.maxSize) this.compress()
    }
    return grew
  }

  /**
   * Whether the outermost selected bands meet the tolerance. Between solved points they fail first, since a mode
   * that the neighbours did not select may take their place. It costs a fraction of a Davidson step.
   */
  areOuterBandsConverged(modes: Modes, tolerance: number): boolean {
    const { bands, near } = this.selection
    const first = firstSelected(this.selection, modes.frequencies)
    const count = Math.min(bands, this.spareModes)
    const starts = near && bands > count ? [first, first + bands - count] : [first + bands - count]
    return withArena((arena) => {
      const residuals = this.residuals(arena, modes, tolerance)
      return starts.every((start) =>
        residuals
          .errorRatios(start, count)
          .every((ratio, mode) => ratio <= 1 || modes.frequencies[start + mode] === 0),
      )
    })
  }

  /** Drops what the modes at the solved points do not need. */
  compress(): void {
    const allowed = ({ tolerance, error }: SolvedPoint) =>
      compressionShare * Math.max(tolerance, unconvergedShare * error)
    withArena((arena) => this.basis.restrict(this.compressedBasis(arena, allowed)))
    this.maxSize = Math.max(this.maxSize, Math.round(growthAfterCompression * this.basis.size))
  }

  /** A smaller pencil, good to about this error near the solved points. */
  coarsened(arena: Arena, tolerance: number): Pencil {
    return withArena((scratch) =>
      this.pencil.restricted(
        arena,
        this.compressedBasis(scratch, () => tolerance),
      ),
    )
  }

  /** Modes above the selection are solved too, so that no cluster is cut: two, and one more for every ten bands. */
  private get spareModes(): number {
    return 2 + Math.floor(this.selection.bands / 10)
  }

  private precondition(arena: Arena, rows: Matrix): Matrix {
    return this.operator.solveShifted(arena, rows, { kSquared: this.kSquared, shift: 0 })
  }

  private residuals(arena: Arena, modes: Modes, tolerance: number): Residuals {
    const allowed = allowedErrors(this.selection, modes, tolerance)
    return new Residuals(arena, {
      basis: this.basis,
      modes,
      allowed,
      precondition: this.precondition.bind(this),
    })
  }

  /** Adds the corrections at one k. The error that it reports is that of the frequencies before the step. */
  private davidsonStep(arena: Arena, k: Point, tolerance: number, locked: number[]): SolvedPoint {
    const modes = this.modesAt(arena, k, this.spareModes)
    // The constant is exact at Γ, and locked modes that have not moved need no second look.
    let first = lengthOf(k) === 0 ? 1 : 0
    while (Math.abs(modes.frequencies[first] - locked[first]) <= tolerance) first++
    const { corrections, ratios } = this.residuals(arena, modes, tolerance).corrections(first)
    for (const rows of corrections) this.basis.add(rows)
    const firstUnconverged = ratios.findIndex((ratio) => ratio > 1)
    return {
      k,
      tolerance,
      error: tolerance * Math.max(...ratios),
      locked: modes.frequencies.slice(0, Math.max(0, firstUnconverged)),
    }
  }

  private compressedBasis(arena: Arena, tolerance: (point: SolvedPoint) => number): Matrix {
    const snapshots = [...this.solved.values()].map((point) => {
      const modes = this.modesAt(arena, point.k, this.spareModes + crossingModes)
      return { modes, allowed: allowedErrors(this.selection, modes, tolerance(point)) }
    })
    return compressedBasis(arena, this.pencil, snapshots, this.kSquared)
  }
}
