// The trace space on a cell's face, along a coordinate from 0 to 1.
import { multiply, polar, scale, type Complex } from '@/model/core/complex'
import { ComplexMatrix } from '@/solver/numerics/dense/complex-matrix'
import { withArena, type Arena } from '@/solver/numerics/heap'
import { gaussLegendre, gaussLobatto, LagrangeBasis, type Quadrature } from '@/solver/numerics/polynomials'

/** What closes the two sides of a cell: no flux, no field, or a phase from one to the other. */
export type Walls = 'neumann' | 'dirichlet' | 'quasi-periodic'

const rules = new Map<number, Quadrature>()

function gaussRule(count: number): Quadrature {
  if (!rules.has(count)) rules.set(count, gaussLegendre(count))
  return rules.get(count)!
}

export class Face {
  /** The number of unknowns. */
  readonly size: number
  /** The root of each unknown's quadrature weight, by which its value is scaled. */
  readonly roots: Float64Array
  private readonly basis: LagrangeBasis

  /** `breaks` are the ends of its elements. */
  constructor(
    readonly breaks: number[],
    readonly degree: number,
    readonly length: number,
    readonly walls: Walls,
  ) {
    const { nodes, weights } = gaussLobatto(degree)
    const last = (breaks.length - 1) * degree
    this.basis = new LagrangeBasis(nodes)
    this.size = last + { neumann: 1, dirichlet: -1, 'quasi-periodic': 0 }[walls]
    const sums = new Float64Array(this.size)
    breaks.slice(1).forEach((end, element) =>
      weights.forEach((weight, i) => {
        const unknown = this.unknownOf(element * degree + i)
        if (unknown >= 0) sums[unknown] += (weight * length * (end - breaks[element])) / 2
      }),
    )
    this.roots = sums.map(Math.sqrt)
  }

  /** The unknown of a node counted along the face, or −1 on a wall that holds the field at zero. */
  unknownOf(node: number): number {
    if (this.walls === 'dirichlet') return node > this.size ? -1 : node - 1
    return node % this.size
  }

  matches({ breaks }: Face): boolean {
    return (
      breaks.length === this.breaks.length && breaks.every((end, i) => Math.abs(end - this.breaks[i]) < 1e-10)
    )
  }

  /** Gauss points between `breaks`, enough for a wave of `turn` radians over the face, with weights in length. */
  quadrature(turn: number, breaks = this.breaks): { places: number[]; weights: number[] } {
    const places: number[] = []
    const weights: number[] = []
    breaks.slice(1).forEach((end, i) => {
      const half = (end - breaks[i]) / 2
      const rule = gaussRule(this.degree + 4 + Math.ceil(0.6 * turn * half))
      places.push(...rule.nodes.map((node) => breaks[i] + half * (1 + node)))
      weights.push(...rule.weights.map((weight) => weight * half * this.length))
    })
    return { places, weights }
  }

  /** Row q holds each basis function at `places[q]`, times `factorAt(q)`. */
  sample(arena: Arena, places: number[], phase: number, factorAt: (index: number) => Complex): ComplexMatrix {
    const { breaks, degree } = this
    const samples = new ComplexMatrix(arena, places.length, this.size)
    const values = new Float64Array(degree + 1)
    places.forEach((place, row) => {
      const element = Math.max(
        0,
        breaks.findLastIndex((start, i) => start <= place && i < breaks.length - 1),
      )
      this.basis.valuesAt(
        (2 * (place - breaks[element])) / (breaks[element + 1] - breaks[element]) - 1,
        values,
      )
      const factor = factorAt(row)
      for (let i = 0; i <= degree; i++) {
        const node = element * degree + i
        const unknown = this.unknownOf(node)
        const own = unknown === 0 && node === this.size ? multiply(factor, polar(1, phase)) : factor
        if (unknown >= 0) samples.add(row, unknown, scale(own, values[i] / this.roots[unknown]))
      }
    })
    return samples
  }

  /**
   * Takes face values to the amplitudes of the orthonormal modes with these `turns` over the face: cosines or
   * sines between walls, and else exponentials, whose turns differ from `phase` by multiples of 2π.
   */
  modes(arena: Arena, turns: number[], phase: number): ComplexMatrix {
    const { places, weights } = this.quadrature(Math.max(...turns.map(Math.abs)))
    const modes = new ComplexMatrix(arena, turns.length, this.size)
    return withArena((scratch) => {
      const waves = new ComplexMatrix(scratch, turns.length, places.length)
      turns.forEach((turn, j) => {
        const isStanding = this.walls !== 'quasi-periodic'
        const size = Math.sqrt((isStanding && turn !== 0 ? 2 : 1) / this.length)
        const along = this.walls === 'dirichlet' ? Math.sin : Math.cos
        for (let q = 0, index = 2 * j * places.length; q < places.length; q++, index += 2) {
          waves.data[index] = size * along(turn * places[q])
          if (!isStanding) waves.data[index + 1] = -size * Math.sin(turn * places[q])
        }
      })
      return modes.addProduct(
        waves,
        this.sample(scratch, places, phase, (q) => [weights[q], 0]),
      )
    })
  }

  /** The L² projection of this face's data on another face, whose elements may differ. */
  projectionOn(arena: Arena, other: Face, phase: number): ComplexMatrix {
    if (this.matches(other)) return ComplexMatrix.identity(arena, this.size)
    const { places, weights } = this.quadrature(
      0,
      [...new Set([...this.breaks, ...other.breaks])].sort((a, b) => a - b),
    )
    const tests = other.sample(arena, places, phase, () => [1, 0])
    return tests.adjoint().times(this.sample(arena, places, phase, (q) => [weights[q], 0]))
  }
}
