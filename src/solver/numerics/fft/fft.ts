// Fourier transforms of any rank and lengths, on arrays of an arena in C order, with re and im in turn if complex.
// `forward` gives true coefficients, c_k = mean of u_j exp(−2πi j·k/N), and `inverse` sums them with no factor.
// A plan with a `batch` transforms that many arrays, laid end to end.
import type { Doubles } from '../arena-arrays'
import type { Arena } from '../heap'
import { inParallel, threadCount } from '../parallel'
import stageTask, { type Stage, type Sweep } from './fft-stage.task'
import { planLine, type LinePlan } from './line-plan'

export { fastLength } from './line-plan'

/** Complex numbers that stay in the second-level cache between sweeps. */
const cachedEntries = 2 ** 14
/** Below this many complex numbers, waking a thread costs more than it saves. */
const sharedEntries = 100_000

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1)
}

/** The frequency at a position along an axis: 0, 1, …, then −⌊length/2⌋, …, −1. */
export function signedIndex(position: number, length: number): number {
  return 2 * position < length ? position : position - length
}

/** The shape of a real array's spectrum: the last axis keeps the positions 0 … ⌊length/2⌋. */
export function halfShape(shape: readonly number[]): number[] {
  return shape.map((length, axis) => (axis === shape.length - 1 ? (length >> 1) + 1 : length))
}

/** Up to `parts` ranges that cover 0 … count and start at multiples of `unit`. */
function rangesOf(count: number, parts: number, unit: number): [number, number][] {
  const width = unit * Math.ceil(count / (unit * parts))
  return Array.from({ length: Math.ceil(count / width) }, (_, part) => [
    part * width,
    Math.min(count, (part + 1) * width),
  ])
}

abstract class Plan {
  /** The number of grid points of one array. */
  readonly size: number
  private readonly lines: LinePlan[]
  /** The axes before this one are swept singly; the others together, a slab at a time. */
  private readonly split: number

  constructor(
    arena: Arena,
    readonly shape: readonly number[],
    readonly spectrumShape: readonly number[],
    readonly batch: number,
  ) {
    this.size = sizeOf(shape)
    const plans = new Map([...new Set(shape)].map((length) => [length, planLine(arena, length)]))
    this.lines = shape.map((length) => plans.get(length)!)
    const fitting = shape.findIndex((_, axis) => sizeOf(spectrumShape.slice(axis)) <= 2.5 * cachedEntries)
    this.split = fitting < 0 ? shape.length - 1 : fitting
  }

  protected checkLength(array: Float64Array, length: number): void {
    if (array.length < length * this.batch)
      throw new Error(`A transform of ${length * this.batch} numbers was given ${array.length}.`)
  }

  protected sweep(axis: number, source: Doubles, target: Doubles, inverse: boolean): Sweep {
    const perSlab = sizeOf(this.shape.slice(this.split, axis))
    const inner = sizeOf(this.spectrumShape.slice(axis + 1))
    return { plan: this.lines[axis], perSlab, inner, source, target, inverse }
  }

  /** Runs one sweep for each axis: from the last axis to the first if forward, and back if inverse. */
  protected run(sweeps: Sweep[], inverse: boolean): void {
    const entries = this.batch * sizeOf(this.spectrumShape)
    const parts = entries < sharedEntries || threadCount() === 1 ? 1 : 2 * threadCount()
    const slabsBefore = (axis: number) => this.batch * sizeOf(this.shape.slice(0, axis))
    const stages = sweeps.slice(0, this.split).map((sweep, axis): Stage[] => {
      const slabs = slabsBefore(axis)
      const stage: Stage = { sweeps: [sweep], slabs: [0, slabs], slabsAtOnce: slabs }
      if (slabs >= parts) return rangesOf(slabs, parts, 1).map((range) => ({ ...stage, slabs: range }))
      return rangesOf(sweep.inner, parts, 8).map((columns) => ({ ...stage, columns }))
    })
    const together = inverse ? sweeps.slice(this.split) : sweeps.slice(this.split).reverse()
    const slabs = slabsBefore(this.split)
    // Ranges start at multiples of this, so real rows pair up alike on any number of threads.
    const slabsAtOnce =
      Math.ceil((cachedEntries * slabs) / entries / 2) * (entries > cachedEntries * slabs ? 1 : 2)
    stages.push(
      rangesOf(slabs, parts, slabsAtOnce).map((range) => ({ sweeps: together, slabs: range, slabsAtOnce })),
    )
    for (const stage of inverse ? stages : stages.reverse()) inParallel(stageTask, stage)
  }
}

export class ComplexFft extends Plan {
  constructor(arena: Arena, shape: readonly number[], batch = 1) {
    super(arena, shape, shape, batch)
  }

  /** In place, unless `spectrum` is given. A `factor` of 1 gives the plain sums, and saves a pass. */
  forward(values: Doubles, spectrum = values, factor = 1 / this.size): void {
    const sweeps = this.sweeps(values, spectrum, false)
    sweeps[sweeps.length - 1].factor = factor
    this.run(sweeps, false)
  }

  /** In place, unless `values` is given. */
  inverse(spectrum: Doubles, values = spectrum): void {
    this.run(this.sweeps(spectrum, values, true), true)
  }

  private sweeps(source: Doubles, target: Doubles, inverse: boolean): Sweep[] {
    this.checkLength(source, 2 * this.size)
    this.checkLength(target, 2 * this.size)
    const first = inverse ? 0 : this.shape.length - 1
    return this.shape.map((_, axis) => this.sweep(axis, axis === first ? source : target, target, inverse))
  }
}

/** Between real values and the half of their spectrum that `halfShape` describes. */
export class RealFft extends Plan {
  /** The number of complex entries in one spectrum. */
  readonly spectrumSize: number
  private work?: Doubles

  constructor(
    private readonly arena: Arena,
    shape: readonly number[],
    batch = 1,
  ) {
    super(arena, shape, halfShape(shape), batch)
    this.spectrumSize = sizeOf(this.spectrumShape)
  }

  /** Leaves `values` as they are. Any `factor` comes at no cost. */
  forward(values: Float64Array, spectrum: Doubles, factor = 1 / this.size): void {
    this.checkLength(values, this.size)
    this.checkLength(spectrum, 2 * this.spectrumSize)
    const sweeps = this.shape.map((_, axis) => this.sweep(axis, spectrum, spectrum, false))
    Object.assign(sweeps[sweeps.length - 1], { source: values, real: true, factor })
    this.run(sweeps, false)
  }

  /**
   * Overwrites `work`, which is as long as the spectrum and by default the plan's own. To save time and memory
   * where the spectrum is no longer needed, pass it as `work` too.
   */
  inverse(spectrum: Doubles, values: Float64Array, work = this.ownWork()): void {
    this.checkLength(values, this.size)
    this.checkLength(spectrum, 2 * this.spectrumSize)
    this.checkLength(work, 2 * this.spectrumSize)
    const sweeps = this.shape.map((_, axis) => this.sweep(axis, axis === 0 ? spectrum : work, work, true))
    Object.assign(sweeps[sweeps.length - 1], { target: values, real: true })
    this.run(sweeps, true)
  }

  private ownWork(): Doubles {
    return (this.work ??= this.arena.doubles(2 * this.spectrumSize * this.batch))
  }
}
