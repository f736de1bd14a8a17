import { namesIn, parseFormula } from '../../formula/syntax'
import type { Projection } from '../shared/quasiperiodic/projection'
import type { BilayerInput, Layer } from './schema'

export function isPlanar({ angle, lattice, potential }: Layer): boolean {
  if (angle !== undefined || lattice) return true
  return typeof potential === 'string'
    ? namesIn(parseFormula(potential)).includes('y')
    : potential[0].index.length > 1
}

export function dimensionOf(input: BilayerInput): number {
  return input.shared ? 2 : (input.dimension ?? (input.layers.some(isPlanar) ? 2 : 1))
}

export function cutoffOf(input: BilayerInput): number {
  return input.cutoff ?? (input.shared ? 100 : [500, 60][dimensionOf(input) - 1])
}

/** The vectors of a layer's cell, in its own axes. */
export function cellOf(input: BilayerInput, { period, lattice = 'square' }: Layer): number[][] {
  if (dimensionOf(input) === 1) return [[period]]
  if (input.shared)
    return [
      [period, 0],
      [0, input.shared.period],
    ]
  const named = {
    square: [
      [1, 0],
      [0, 1],
    ],
    hexagonal: [
      [1, 0],
      [0.5, Math.sqrt(3) / 2],
    ],
  }
  return (typeof lattice === 'string' ? named[lattice] : lattice).map((vector) =>
    vector.map((entry) => period * entry),
  )
}

/** The reciprocal vectors of a layer's cell, turned by its twist, as columns. */
export function reciprocalOf(input: BilayerInput, layer: Layer): Projection {
  const [a, b] = cellOf(input, layer)
  if (!b) return [[(2 * Math.PI) / a[0]]]
  const factor = (2 * Math.PI) / (a[0] * b[1] - a[1] * b[0])
  const columns = [
    [b[1], -b[0]],
    [-a[1], a[0]],
  ]
  const angle = ((layer.angle ?? 0) * Math.PI) / 180
  const turn = [
    [Math.cos(angle), -Math.sin(angle)],
    [Math.sin(angle), Math.cos(angle)],
  ]
  return turn.map((row) => columns.map(([x, y]) => factor * (row[0] * x + row[1] * y)))
}

/** One index of the state: a layer's own waves, or those of the shared direction. */
export interface IndexSet {
  projection: Projection
  /** The largest index along each of its axes that the cut-off allows. */
  reach: number[]
}

/** One for each layer, then one for a shared direction. */
export function indexSetsOf(input: BilayerInput): IndexSet[] {
  const longest = Math.sqrt(2 * cutoffOf(input)) * (1 + 1e-13)
  function setOf(layer: Layer, axes: number[]): IndexSet {
    const cell = cellOf(input, layer)
    return {
      projection: reciprocalOf(input, layer).map((row) => axes.map((axis) => row[axis])),
      reach: axes.map((axis) => Math.floor((longest * Math.hypot(...cell[axis])) / (2 * Math.PI))),
    }
  }
  const sets = input.layers.map((layer) =>
    setOf(layer, input.shared || dimensionOf(input) === 1 ? [0] : [0, 1]),
  )
  return input.shared ? [...sets, setOf(input.layers[0], [1])] : sets
}

/** The wave vectors of all the state's indices, as columns. */
export function stackProjection(input: BilayerInput): Projection {
  const sets = indexSetsOf(input)
  return sets[0].projection.map((_, row) => sets.flatMap(({ projection }) => projection[row]))
}
