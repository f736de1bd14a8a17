// Bloch modes on one period, and their products with polynomials.
import { abs, log, polar, scale, type Complex } from '@/model/core/complex'
import type { MultiscaleSettings } from '@/model/kinds/transmission/schema'
import { ComplexMatrix } from '@/solver/numerics/dense/complex-matrix'
import { gaussLobatto, LagrangeBasis, legendre } from '@/solver/numerics/polynomials'
import { floquetModes } from '@/solver/physics/scattering/maps'
import type { Slab, Strip } from './slab'

export interface MicroFunction {
  /** At the nodes of one period. */
  values: Complex[]
  /** The logarithm of its factor from one period to the next. */
  rate: Complex
}

/** Modes whose decay per period is within this of the least still matter inside the slab. */
const slowDecay = 1.5

export function blochFunctions(
  { crystal }: Slab,
  { cell }: Strip,
  { modes, rule }: Pick<MultiscaleSettings, 'modes' | 'rule'>,
): MicroFunction[] {
  const { multipliers, dataOf } = floquetModes(cell, true)
  const decayRate = (index: number) => Math.abs(Math.log(abs(multipliers[index])))
  const ranked = [...multipliers.keys()].sort(
    (a, b) => decayRate(a) - decayRate(b) - 1e-6 * Math.sign(abs(multipliers[b]) - abs(multipliers[a])),
  )
  const chosen = modes
    ? ranked.slice(0, modes)
    : ranked.filter((index) => decayRate(index) < decayRate(ranked[0]) + slowDecay).slice(0, 12)
  const face = cell.a.rows
  return chosen.flatMap((index) => {
    const rate = log(multipliers[index])
    const isGrowing = rate[0] > 1e-6
    if (isGrowing && rule === 'D2') return []
    const data = dataOf(index)
    const incoming = new ComplexMatrix(data.arena, 2 * face, 1)
      .addBlock(0, 0, data.rowsFrom(0, face))
      .addBlock(face, 0, data.rowsFrom(face, face), multipliers[index])
    const field = cell.expand(cell.response.times(incoming))
    const removed = isGrowing && rule === 'D3' ? rate[0] : 0
    const size = field.largest()
    const values = crystal.cell.places.map(([, t], node) =>
      scale(field.at(node), Math.exp(-removed * t) / size),
    )
    return [{ values, rate: [rate[0] - removed, rate[1]] }]
  })
}

/** The plane wave along the surface, which joins the crystal to what lies outside. */
export function surfaceFunction({ crystal, slope }: Slab, { phase, along }: Strip): MicroFunction {
  const turn = along * slope * crystal.height
  return { values: crystal.cell.places.map(([s, t]) => polar(1, phase * s + turn * t)), rate: [0, turn] }
}

/** On [0, 1]: 1 − x, the integrated Legendre bubbles of degree 2 … degree, and x. */
export function shapeFunction(degree: number, index: number, x: number): number {
  if (index === 0) return 1 - x
  if (index === degree) return x
  return (legendre(index + 1, 2 * x - 1)[0] - legendre(index - 1, 2 * x - 1)[0]) / Math.sqrt(4 * index + 2)
}

/** The constant and the bubbles, which repeat along the surface. */
export const lateralFunction = (degree: number, index: number, s: number): number =>
  index === 0 ? 1 : shapeFunction(degree, index, s)

/** The heights in a period at which polynomials of a degree are sampled. */
export const sampleHeights = (degree: number): Float64Array =>
  degree === 0 ? Float64Array.of(0.5) : gaussLobatto(degree).nodes.map((node) => (1 + node) / 2)

/**
 * For each node, every micro function times every Lagrange polynomial of `sampleHeights(degree)` times each of
 * `lateralCount` functions along the surface, the last running fastest.
 */
export function periodBasis(
  { crystal }: Slab,
  { cell }: Strip,
  micros: MicroFunction[],
  degree: number,
  lateralCount: number,
  lateral: (index: number, s: number) => number,
): ComplexMatrix {
  const { places } = crystal.cell
  const basis = new ComplexMatrix(cell.a.arena, places.length, micros.length * (degree + 1) * lateralCount)
  const lagrange = new LagrangeBasis(sampleHeights(degree))
  let index = 0
  places.forEach(([s, t], node) => {
    const upward = lagrange.valuesAt(t)
    const across = Array.from({ length: lateralCount }, (_, i) => lateral(i, s))
    for (const { values } of micros) {
      for (const height of upward) {
        const [re, im] = scale(values[node], height)
        for (const factor of across) {
          basis.data[index++] = re * factor
          basis.data[index++] = im * factor
        }
      }
    }
  })
  return basis
}
