import type { Doubles } from '../arena-arrays'
import type { Operator } from '../conjugate-gradient'
import type { Arena } from '../heap'
import { addScaled, scale } from '../vector'
import { normalizeInMass, orthonormalize } from './orthonormalize'
import { eigenRows, Rows, type VectorSpace } from './rows'

/** A x = λ M x, with A Hermitian and M Hermitian positive definite. Without a `mass`, M is the identity. */
export interface Eigenproblem {
  apply: Operator
  mass?: Operator
}

/** The best approximations to eigenpairs in a search space: the rising values, and a row of coordinates for each. */
export interface RitzPairs {
  values: Float64Array
  vectors: Rows
}

/** An M-orthonormal basis V, with A V, M V and the projection of A on it. */
export class SearchSpace {
  count = 0
  private readonly vectors: Rows
  private readonly images: Rows
  private readonly massImages: Rows
  /** Only the lower triangle is kept. */
  private readonly projected: Rows

  constructor(
    arena: Arena,
    private readonly problem: Eigenproblem,
    space: VectorSpace,
    capacity: number,
  ) {
    this.vectors = Rows.zeros(arena, capacity, space)
    this.images = Rows.zeros(arena, capacity, space)
    this.massImages = problem.mass ? Rows.zeros(arena, capacity, space) : this.vectors
    this.projected = Rows.zeros(arena, capacity, { size: capacity, complex: space.complex })
  }

  get basis(): Rows {
    return this.vectors.block(0, this.count)
  }

  /** The free rows in which `expand` expects the new vectors. */
  candidates(count: number): Rows {
    return this.vectors.block(this.count, count)
  }

  /** Takes in the first `count` candidates, and returns how many of them were independent. */
  expand(count: number): number {
    const { apply, mass } = this.problem
    const known = { vectors: this.basis, massImages: this.massImages.block(0, this.count) }
    const added = orthonormalize(this.candidates(count), [known])
    if (added.count === 0) return 0
    const [images, massImages, projected] = [this.images, this.massImages, this.projected].map((rows) =>
      rows.block(this.count, added.count),
    )
    if (mass) normalizeInMass(mass, { vectors: added, massImages })
    for (let i = 0; i < added.count; i++) apply(added.row(i), images.row(i))
    this.count += added.count
    projected.clear().block(0, added.count, 0, this.count).addInnerProducts(images, this.basis)
    return added.count
  }

  rayleighRitz(arena: Arena): RitzPairs {
    return eigenRows(arena, this.projected.block(0, this.count, 0, this.count))
  }

  /**
   * Shrinks the basis to the Ritz vectors of the `kept` ranks, followed by what the `previous` vectors, given by
   * their coordinates, have outside those. This is done in the coordinates, so it costs no product with A or M.
   */
  restart(arena: Arena, ritz: RitzPairs, kept: number[], previous: Rows): void {
    const dropped = [...ritz.values.keys()].filter((rank) => !kept.includes(rank))
    const others = ritz.vectors.pick(arena, dropped)
    const directions = orthonormalize(previous.innerProducts(arena, others))
    const values = (ranks: number[]) => ranks.map((rank) => ritz.values[rank])
    const diagonal = Rows.zeros(arena, dropped.length, directions.space).setDiagonal(values(dropped))
    this.projected
      .clear()
      .setDiagonal(values(kept))
      .block(kept.length, directions.count, kept.length, directions.count)
      .addInnerProducts(directions.times(arena, diagonal), directions)

    const combinations = Rows.zeros(arena, kept.length + directions.count, ritz.vectors.space)
    combinations.set(ritz.vectors.pick(arena, kept))
    combinations.block(kept.length, directions.count).addProduct(directions, others)
    for (const rows of new Set([this.vectors, this.images, this.massImages]))
      rows.block(0, this.count).recombine(combinations)
    this.count = combinations.count
  }

  /**
   * A x − λ M x for the vectors with these coordinates, or without any for the first vectors of the basis. They lie
   * in free rows, and last until the basis changes.
   */
  residuals(arena: Arena, values: number[], coordinates?: Rows): Doubles[] {
    const residuals = this.images.block(this.count, values.length)
    if (coordinates) {
      const weighted = coordinates.pick(arena, [...values.keys()])
      values.forEach((value, i) => scale(weighted.row(i), -value))
      residuals.clear().addProduct(coordinates, this.images.block(0, this.count))
      residuals.addProduct(weighted, this.massImages.block(0, this.count))
    } else {
      residuals.set(this.images.block(0, values.length))
      values.forEach((value, i) => addScaled(residuals.row(i), -value, this.massImages.row(i)))
    }
    return values.map((_, i) => residuals.row(i))
  }
}
