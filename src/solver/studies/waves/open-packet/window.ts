import type { Bounds } from '@/model/api/figure'
import type { PacketInput, WindowSize } from '@/model/kinds/open-packet/schema'
import { signedIndex } from '@/solver/numerics/fft/fft'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import {
  alongAxis,
  sampleComplex,
  sampleReal,
  type SampleGrid,
} from '@/solver/physics/quasiperiodic/sampling'
import { spectrumOf } from '@/solver/physics/quasiperiodic/torus'

/** 1 up to the plateau, 0 from 1 on, and smooth between. */
function cutOff(share: number, plateau: number): number {
  const rise = (t: number) => (t > 0 ? Math.exp(-1 / t) : 0)
  const t = (1 - Math.abs(share)) / (1 - plateau)
  return rise(t) / (rise(t) + rise(1 - t))
}

/** The periodic box [−L, L]ᵈ. Its nodes lie in the order of the FFT: 0, h, …, then the negative ones; y is slowest. */
export class Window {
  readonly halfWidth: number
  readonly points: number
  readonly spacing: number
  readonly shape: number[]
  readonly size: number
  readonly nodes: Float64Array
  readonly lattice: LiftedLattice
  readonly bounds: Bounds

  constructor(
    readonly dimension: number,
    { halfWidth, points }: WindowSize,
  ) {
    const each = (value: number) => Array<number>(dimension).fill(value)
    this.halfWidth = halfWidth
    this.points = points
    this.spacing = (2 * halfWidth) / points
    this.shape = each(points)
    this.size = points ** dimension
    this.nodes = new Float64Array(points).map((_, i) => this.spacing * signedIndex(i, points))
    const projection = this.shape.map((_, row) => each(0).with(dimension - 1 - row, Math.PI / halfWidth))
    this.lattice = new LiftedLattice(projection, this.shape)
    this.bounds = { min: each(-halfWidth), max: each(halfWidth) }
  }

  scaled(width: number, points: number): Window {
    return new Window(this.dimension, {
      halfWidth: width * this.halfWidth,
      points: Math.round(points * this.points),
    })
  }

  grid(time = 0): SampleGrid {
    const y = this.dimension === 2 ? alongAxis(0, this.nodes) : {}
    return {
      shape: this.shape,
      variables: { x: alongAxis(this.dimension - 1, this.nodes), y, t: { offset: time } },
    }
  }

  /** The product of the smooth cut-offs along each axis, at each node. */
  taper(plateau: number): Float64Array {
    const line = this.nodes.map((node) => cutOff(node / this.halfWidth, plateau))
    return this.dimension === 1
      ? line
      : new Float64Array(this.size).map((_, i) => line[i % this.points] * line[Math.floor(i / this.points)])
  }

  /** Carries a spectrum to another number of points, or values to a window of another width and the same spacing. */
  carry(array: Float64Array, other: Window): Float64Array {
    const carried = new Float64Array(2 * other.size)
    this.lattice.resample(array, other.lattice, carried)
    return carried
  }

  /** The largest |u| on the boundary. On an even grid, −L and L are one node. */
  edgeValue(values: Float64Array): number {
    const { points } = this
    const power = (i: number) => values[2 * i] ** 2 + values[2 * i + 1] ** 2
    let largest = 0
    for (let edge = points >> 1; edge <= (points + 1) >> 1; edge++) {
      if (this.dimension === 1) largest = Math.max(largest, power(edge))
      else
        for (let i = 0; i < points; i++)
          largest = Math.max(largest, power(edge * points + i), power(i * points + edge))
    }
    return Math.sqrt(largest)
  }

  /** ∫|u|², and the share of it in x > 0. The nodes at 0 and ±L count half to each side. */
  massOf(values: Float64Array): { mass: number; transmitted: number } {
    const shares = this.nodes.map((node, i) => (i === 0 || 2 * i === this.points ? 0.5 : Number(node > 0)))
    let [total, beyond] = [0, 0]
    for (let i = 0; i < this.size; i++) {
      const power = values[2 * i] ** 2 + values[2 * i + 1] ** 2
      total += power
      beyond += power * shares[i % this.points]
    }
    return { mass: total * this.spacing ** this.dimension, transmitted: beyond / (total || 1) }
  }
}

/** V at the nodes, before the cut-off. */
export function potentialOn({ potential }: PacketInput, window: Window): Float64Array {
  if (typeof potential === 'string') return sampleReal(potential, window.grid(), 'potential')
  const values = new Float64Array(window.size)
  for (const { center, height, radius } of potential) {
    const near = (middle: number) =>
      [...window.nodes.keys()].filter((i) => Math.abs(window.nodes[i] - middle) < radius)
    const columns = near(center[0])
    for (const row of window.dimension === 2 ? near(center[1]) : [0]) {
      for (const column of columns) {
        const square =
          ((window.nodes[column] - center[0]) ** 2 + (window.nodes[row] - (center[1] ?? 0)) ** 2) /
          radius ** 2
        if (square < 1) values[row * window.points + column] += height * Math.exp(1 - 1 / (1 - square))
      }
    }
  }
  return values
}

/** u₀ at the nodes, before the cut-off. */
export function startOn(input: PacketInput, window: Window): Float64Array {
  const initial = input.initial ?? { center: [input.dimension === 1 ? -5 : -2], width: 1, waveVector: [8] }
  if (typeof initial === 'string') return sampleComplex(initial, window.grid(), 'initial')
  const offsets = ['x', 'y'].map((name, axis) => `(${name} - (${initial.center[axis] ?? 0}))`)
  const phase = offsets.map((offset, axis) => `(${initial.waveVector[axis] ?? 0})*${offset}`).join(' + ')
  const envelope = `exp(-(${offsets[0]}^2 + ${offsets[1]}^2)/${initial.width}^2)`
  const [re, im] = ['cos', 'sin'].map((part) =>
    sampleReal(`${envelope}*${part}(${phase})`, window.grid(), 'initial'),
  )
  return new Float64Array(2 * window.size).map((_, i) => (i & 1 ? im : re)[i >> 1])
}

export function oversamplingOf(input: PacketInput, size: number): number {
  return input.oversampling ?? (size > 2 ** 19 ? 1 : [4, 2][input.dimension - 1])
}

/** The coefficients of the start, cut off smoothly. */
export function startSpectrum(input: PacketInput, window: Window): Float64Array {
  const fine = window.scaled(1, oversamplingOf(input, window.size))
  const taper = fine.taper(input.plateau)
  const values = startOn(input, fine).map((part, i) => part * taper[i >> 1])
  return fine.carry(spectrumOf(values, fine.shape), window)
}
