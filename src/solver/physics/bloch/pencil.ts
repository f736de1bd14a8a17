import { times } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { hermitianEigen, symmetricEigen, type VectorCount } from '@/solver/numerics/dense/eigen'
import {
  matrixOf,
  multiply,
  multiplyInto,
  rowOf,
  transposed,
  zeroMatrix,
  type Matrix,
} from '@/solver/numerics/dense/matrix'
import { withArena, type Arena } from '@/solver/numerics/heap'
import { addScaled, dot } from '@/solver/numerics/vector'
import { assemblePencil } from './bloch.wasm'
import { assembleRealPencil } from './parity.wasm'

export const toFrequency = (eigenvalue: number): number => Math.sqrt(Math.max(eigenvalue, 0)) / (2 * Math.PI)
export const toEigenvalue = (frequency: number): number => (2 * Math.PI * frequency) ** 2

/** The places of K₀, Kx, Ky and K₂ in a pencil. */
export const Term = { constant: 0, x: 1, y: 2, square: 3 } as const
export const allTerms = Object.values(Term)
/** Kx and Ky, the terms that are linear in k, are antisymmetric. */
export const isLinearTerm = (term: number): boolean => term === Term.x || term === Term.y

/** The lowest band counts as near Γ while its frequency is below this share of the next one's. */
const nearGammaShare = 0.02

export interface Modes {
  k: Point
  /** All that the basis gives, in rising order. Only the low ones are accurate. */
  frequencies: number[]
  /** The rows for each mode: 1 at Γ, where modes are real, and else 2: re and im are each a real row, as the basis is real. */
  parts: number
  /** The lowest modes in terms of the basis. */
  coefficients: Matrix
}

/** K₀, Kx, Ky and K₂ on a small, real, orthonormal basis whose first vector is the constant. */
export class Pencil {
  constructor(
    readonly size: number,
    /** The four matrices end to end. */
    readonly terms: Doubles,
    /** 1 for each even vector and −1 for each odd one, if the mesh has inversion symmetry. */
    readonly parities?: Doubles,
  ) {}

  term(index: number): Matrix {
    const area = this.size ** 2
    return matrixOf(this.terms.subarray(index * area, (index + 1) * area), this.size, this.size)
  }

  /** K₀ + kSquared · K₂: the part of K(k) that is even in k. */
  evenPart(arena: Arena, kSquared: number): Matrix {
    const data = arena.doubles(this.term(Term.constant).data)
    addScaled(data, kSquared, this.term(Term.square).data)
    return matrixOf(data, this.size, this.size)
  }

  /** The pencil on the orthonormal rows of `basis`, none of which mixes parities. */
  restricted(arena: Arena, basis: Matrix): Pencil {
    const parities = this.parities
      ?.subarray(0, basis.rows)
      .map((_, row) => this.parities![rowOf(basis, row).findIndex((value) => value !== 0)])
    const pencil = new Pencil(
      basis.rows,
      arena.doubles(4 * basis.rows ** 2),
      parities && arena.doubles(parities),
    )
    for (const index of allTerms) {
      withArena((scratch) =>
        multiplyInto(pencil.term(index), multiply(scratch, basis, this.term(index)), transposed(basis)),
      )
    }
    return pencil
  }

  modesAt(arena: Arena, k: Point, vectorCount: (frequencies: number[]) => number): Modes {
    const { size } = this
    let frequencies: number[] = []
    function wanted(values: Float64Array): number {
      frequencies = Array.from(values, toFrequency)
      return vectorCount(frequencies)
    }
    if (k[0] === 0 && k[1] === 0) {
      const { vectors } = symmetricEigen(arena, arena.doubles(this.term(Term.constant).data), size, wanted)
      frequencies[0] = 0
      return { k, frequencies, parts: 1, coefficients: matrixOf(vectors, vectors.length / size, size) }
    }
    const coefficients = this.complexModes(arena, times(k, 2 * Math.PI), wanted)
    const modes = { k, frequencies, parts: 2, coefficients }
    // Near Γ the root magnifies the rounding of the lowest eigenvalue, but not that of its Rayleigh quotient.
    if (coefficients.rows > 0 && frequencies[0] < nearGammaShare * frequencies[1]) {
      const [[stiffness, x, y, square]] = this.quadraticForms(modes, allTerms)
      const [kx, ky] = times(k, 2 * Math.PI)
      frequencies[0] = toFrequency(stiffness + kx * x + ky * y + (kx * kx + ky * ky) * square)
    }
    return modes
  }

  /** The even and the odd part of each row of coefficients in turn. */
  splitByParity(arena: Arena, rows: Matrix): Matrix {
    const { size, parities } = this
    const parts = zeroMatrix(arena, 2 * rows.rows, size)
    for (let start = 0; start < rows.rows * size; start += size) {
      for (let i = 0; i < size; i++)
        parts.data[2 * start + (parities![i] > 0 ? i : size + i)] = rows.data[start + i]
    }
    return parts
  }

  frequenciesAt(k: Point): number[] {
    return withArena((arena) => this.modesAt(arena, k, () => 0).frequencies)
  }

  /** The group velocity ∇ω = v†(∂K/∂k)v / 2ω of each mode, in units of c. */
  groupVelocities(modes: Modes): Point[] {
    const { k, frequencies, parts, coefficients } = modes
    if (parts === 1) return Array.from({ length: coefficients.rows }, () => [0, 0])
    return this.quadraticForms(modes, [Term.x, Term.y, Term.square]).map(([x, y, square], band) => {
      const slope: Point = [x + 4 * Math.PI * k[0] * square, y + 4 * Math.PI * k[1] * square]
      return times(slope, frequencies[band] > 0 ? 1 / (4 * Math.PI * frequencies[band]) : 0)
    })
  }

  /** The real and imaginary parts of the lowest modes in turn. */
  private complexModes(arena: Arena, [kx, ky]: Point, wanted: VectorCount): Matrix {
    const { size, terms, parities } = this
    return withArena((scratch) => {
      const matrix = scratch.doubles((parities ? 1 : 2) * size * size)
      if (parities) {
        assembleRealPencil(size, terms, parities, kx, ky, matrix)
        const { vectors } = symmetricEigen(scratch, matrix, size, wanted)
        return this.splitByParity(arena, matrixOf(vectors, vectors.length / size, size))
      }
      assemblePencil(size, terms, kx, ky, matrix)
      const { vectors } = hermitianEigen(scratch, matrix, size, wanted)
      const coefficients = zeroMatrix(arena, vectors.length / size, size)
      const { data } = coefficients
      for (let start = 0; start < vectors.length; start += 2 * size) {
        for (let i = 0; i < size; i++) {
          data[start + i] = vectors[start + 2 * i]
          data[start + size + i] = vectors[start + 2 * i + 1]
        }
      }
      return coefficients
    })
  }

  /** For each complex mode, v† T v for the chosen terms T among K₀, i Kx, i Ky and K₂. */
  private quadraticForms({ coefficients }: Modes, terms: number[]): number[][] {
    return withArena((arena) => {
      const products = terms.map((term) => multiply(arena, coefficients, this.term(term)))
      return Array.from({ length: coefficients.rows / 2 }, (_, band) => {
        const [re, im] = [rowOf(coefficients, 2 * band), rowOf(coefficients, 2 * band + 1)]
        return products.map((product, i) => {
          if (isLinearTerm(terms[i])) return 2 * dot(rowOf(product, 2 * band + 1), re)
          return dot(rowOf(product, 2 * band), re) + dot(rowOf(product, 2 * band + 1), im)
        })
      })
    })
  }
}
