import type { Checkpoint } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import { firstWindow, type PacketInput } from '@/model/kinds/open-packet/schema'
import { dot } from '@/solver/numerics/vector'
import { spectrumOf } from '@/solver/physics/quasiperiodic/torus'
import { isFrameStep } from '@/solver/physics/quasiperiodic/wave-film'
import { stepCount } from '../time-steps'
import { mostWindowPoints } from './estimate'
import { Propagator } from './propagator'
import { startSpectrum, Window } from './window'

/** |u| over a window, in equal cells from −L to L, with the numbers of that moment. */
export type Frame = {
  time: number
  halfWidth: number
  mass: number
  transmitted: number
  moduli: Float32Array
}

/** Cells along each axis of a frame. */
export function frameCells(window: Window): number {
  return window.dimension === 1 ? 1024 : 200
}

/** |u| at the centres of a frame's cells, interpolated between the nodes. */
export function moduliOf(window: Window, values: Float64Array): Float32Array {
  const { points, dimension } = window
  const cells = frameCells(window)
  const places = Array.from({ length: cells }, (_, i) => ((i + 0.5) / cells + 0.5) * points)
  const modulus = (i: number) => Math.sqrt(values[2 * i] ** 2 + values[2 * i + 1] ** 2)
  function between(place: number, valueAt: (node: number) => number): number {
    const low = Math.floor(place)
    return (low + 1 - place) * valueAt(low % points) + (place - low) * valueAt((low + 1) % points)
  }
  return new Float32Array(cells ** dimension).map((_, i) =>
    dimension === 1
      ? between(places[i], modulus)
      : between(places[Math.floor(i / cells)], (row) =>
          between(places[i % cells], (column) => modulus(row * points + column)),
        ),
  )
}

/** A packet's run: its window, which doubles when the wave reaches the edge, and what is recorded on the way. */
export class Flight {
  readonly steps: number
  step = 0
  propagator: Propagator
  extensions: number[] = []
  frames: Frame[] = []
  /** The largest |u| that an edge has held. */
  edgeValue = 0
  /** Whether the window should have doubled, and could not. */
  outgrown = false

  constructor(
    private readonly input: PacketInput,
    resume?: Checkpoint,
  ) {
    this.steps = stepCount(input.endTime, input.method.step)
    if (resume) {
      const { spectrum, ...course } = resume
      Object.assign(this, structuredClone(course))
    }
    const growth = 2 ** this.extensions.length
    const window = new Window(input.dimension, firstWindow(input)).scaled(growth, growth)
    this.propagator = this.propagatorOn(
      window,
      (resume?.spectrum as Float64Array | undefined) ?? startSpectrum(input, window),
    )
    if (resume) return
    this.frames.push(this.frame())
    if (this.frames[0].mass > 0) return
    this.propagator.dispose()
    throw new InputError({
      field: 'initial',
      problem: 'The initial condition is zero throughout the window.',
      remedy: 'Move it near the origin, or raise "Half-width L" (halfWidth).',
    })
  }

  get time(): number {
    return (this.input.endTime * this.step) / this.steps
  }

  get ended(): boolean {
    return this.outgrown || this.step === this.steps
  }

  frame(): Frame {
    const { window, values } = this.propagator
    return {
      time: this.time,
      halfWidth: window.halfWidth,
      ...window.massOf(values),
      moduli: moduliOf(window, values),
    }
  }

  advance(): void {
    const { threshold, snapshots, dimension } = this.input
    this.propagator.advance()
    this.step++
    const { window, values } = this.propagator
    const edge = window.edgeValue(values)
    if (!(dot(values, values) * window.spacing ** dimension < 1e3 * this.frames[0].mass))
      throw new Error(
        `The mass grew a thousandfold by t = ${formatNumber(this.time, 4)}. Shorten "Time step" (method.step), or choose the Strang scheme.`,
      )
    this.edgeValue = Math.max(this.edgeValue, edge)
    if (threshold !== 'off' && edge >= threshold) this.extend()
    if (isFrameStep(this.step, this.steps, snapshots ?? [160, 40][dimension - 1]))
      this.frames.push(this.frame())
  }

  checkpoint(): Checkpoint {
    const { step, extensions, frames, edgeValue, outgrown } = this
    return {
      step,
      extensions: [...extensions],
      frames: [...frames],
      edgeValue,
      outgrown,
      spectrum: this.propagator.spectrum.slice(),
    }
  }

  /** The values go into the middle of a window twice as wide, with zeros round them. */
  private extend(): void {
    const { window, values } = this.propagator
    if (window.size * 2 ** window.dimension > mostWindowPoints(this.input)) {
      this.outgrown = this.step < this.steps
      return
    }
    const wider = window.scaled(2, 2)
    const extended = window.carry(values, wider)
    this.propagator.dispose()
    this.propagator = this.propagatorOn(wider, spectrumOf(extended, wider.shape))
    this.extensions.push(this.time)
  }

  private propagatorOn(window: Window, spectrum: Float64Array): Propagator {
    return new Propagator(this.input, window, spectrum, this.input.endTime / this.steps)
  }
}
