import { interpolate } from '@/solver/mesh/elements/interpolate'
import { orthonormalRows } from '@/solver/numerics/dense/factors'
import { blockOf, matrixOf, rowOf, transposed, zeroMatrix, type Matrix } from '@/solver/numerics/dense/matrix'
import { multiplyOnThreads } from '@/solver/numerics/dense/parallel-product'
import { Arena, withArena } from '@/solver/numerics/heap'
import { addScaled } from '@/solver/numerics/vector'
import { mirrorPencil, scaleColumns } from './bloch.wasm'
import { paddedCount, type BlochOperator } from './operator'
import { keepParity, sortByParity } from './parity'
import { clearForbidden } from './parity.wasm'
import { allTerms, isLinearTerm, Pencil, Term } from './pencil'

/** Vectors are made and projected so many at a time, which bounds the work space. */
export const rowsAtOnce = 32
/** Storage that is full grows by this factor. */
const storageGrowth = 1.4

/** A basis as plain functions, which outlive it and can start another of higher degree on the same mesh. */
export interface NodalBasis {
  space: Parameters<typeof interpolate>[0]
  functions: Float64Array[]
}

/** Real orthonormal vectors that serve every k, with the operator projected on them. The first is the constant. */
export class Basis {
  pencil: Pencil
  private rows: Matrix
  private rowArena = new Arena()
  private pencilArena = new Arena()

  constructor(
    readonly operator: BlochOperator,
    capacity: number,
  ) {
    // Up to three more rows pad the last products to a multiple of four.
    this.rows = zeroMatrix(this.rowArena, Math.min(capacity, operator.space.count) + 3, operator.space.count)
    this.pencil = new Pencil(
      0,
      this.pencilArena.doubles(0),
      operator.inversion && this.pencilArena.doubles(0),
    )
    withArena((arena) => this.add(matrixOf(arena.doubles(operator.rootMass), 1, operator.space.count)))
  }

  get size(): number {
    return this.pencil.size
  }

  get vectors(): Matrix {
    return blockOf(this.rows, 0, 0, this.size, this.rows.columns)
  }

  dispose(): void {
    this.rowArena.dispose()
    this.pencilArena.dispose()
  }

  /** The vectors with these coefficients, followed by rows of zeros up to `count`. */
  expand(arena: Arena, coefficients: Matrix, count = coefficients.rows): Matrix {
    const expanded = zeroMatrix(arena, count, this.rows.columns)
    multiplyOnThreads({ ...expanded, rows: coefficients.rows }, coefficients, this.vectors)
    return expanded
  }

  /** What `rows` adds to the basis, as orthonormal rows. They are overwritten. */
  orthogonalize(arena: Arena, rows: Matrix): Matrix {
    return orthonormalRows(arena, rows, this.vectors, multiplyOnThreads)
  }

  /** Widens the basis to span `rows`, which are overwritten. */
  add(rows: Matrix): void {
    for (let first = 0; first < rows.rows; first += rowsAtOnce) {
      const some = blockOf(rows, first, 0, Math.min(rowsAtOnce, rows.rows - first), rows.columns)
      withArena((arena) => {
        const { inversion } = this.operator
        if (!inversion) return this.append(arena, [this.orthogonalize(arena, some)])
        const added = sortByParity(arena, inversion, some).map((part, oddness) =>
          // Rounding of the other parity would grow from one remainder to the next.
          keepParity(arena, inversion, this.orthogonalize(arena, part), oddness),
        )
        this.append(arena, added)
      })
    }
  }

  toNodal(): NodalBasis {
    const { rootMass, space } = this.operator
    const functions = Array.from({ length: this.size - 1 }, (_, index) => {
      const values = rowOf(this.rows, index + 1).slice()
      for (let node = 0; node < values.length; node++) values[node] /= rootMass[node]
      return values
    })
    return {
      space: { basis: space.basis, degree: space.degree, nodes: space.nodes.slice(), mesh: space.mesh },
      functions,
    }
  }

  addInterpolated(source: NodalBasis): void {
    const { nodes, basis, count } = this.operator.space
    const { rootMass } = this.operator
    for (let first = 0; first < source.functions.length; first += rowsAtOnce) {
      withArena((arena) => {
        const some = source.functions.slice(first, first + rowsAtOnce)
        const rows = zeroMatrix(arena, some.length, count)
        some.forEach((values, index) => {
          const [row, slots] = [rowOf(rows, index), interpolate(source.space, values, basis.nodes)]
          for (let slot = 0; slot < slots.length; slot++)
            row[nodes[slot]] = slots[slot] * rootMass[nodes[slot]]
        })
        this.add(rows)
      })
    }
  }

  /** Restricts the basis to orthonormal combinations of its vectors. */
  restrict(combinations: Matrix): void {
    withArena((arena) => this.rows.data.set(this.expand(arena, combinations).data))
    this.replacePencil((arena) => this.pencil.restricted(arena, combinations))
  }

  /** `blocks` are the rows to add, or the even ones and then the odd ones. */
  private append(arena: Arena, blocks: Matrix[]): void {
    const { operator, pencil } = this
    const length = this.rows.columns
    const parities = blocks.flatMap(({ rows }, oddness) => Array<number>(rows).fill(oddness ? -1 : 1))
    const count = parities.length
    const size = pencil.size + count
    if (count === 0) return
    // The operator may read some rows beyond the last, whose products are ignored.
    const padded = paddedCount(count)
    this.reserve(pencil.size + padded)
    let offset = pencil.size * length
    for (const { data } of blocks) {
      this.rows.data.set(data, offset)
      offset += data.length
    }
    const rows = blockOf(this.rows, pencil.size, 0, padded, length)
    const products = zeroMatrix(arena, 4 * padded, length)
    const productRows = (term: number) => blockOf(products, term * padded, 0, padded, length)
    scaleColumns(count, length, rows.data, operator.square, productRows(Term.square).data)
    // Two real rows pass as one vector u + iv. A unit k along x turns that into −Kx v + i Kx u.
    operator.apply([
      { k: [0, 0], rows, out: productRows(Term.constant) },
      { k: [0.5 / Math.PI, 0], rows, out: productRows(Term.x), isLinear: true },
      { k: [0, 0.5 / Math.PI], rows, out: productRows(Term.y), isLinear: true },
    ])
    this.replacePencil((own) => {
      const all = pencil.parities && own.doubles([...pencil.parities, ...parities])
      const wider = new Pencil(size, own.doubles(4 * size * size), all)
      const vectors = transposed(blockOf(this.rows, 0, 0, size, length))
      const entries = zeroMatrix(arena, 4 * padded, size)
      multiplyOnThreads(entries, products, vectors)
      for (const term of allTerms) {
        const [from, to] = [pencil.term(term), wider.term(term)]
        for (let row = 0; row < pencil.size; row++) to.data.set(rowOf(from, row), row * size)
        // (T vᵢ) · vⱼ is entry (j, i), which for Kx and Ky is minus entry (i, j).
        const isLinear = isLinearTerm(term)
        for (let row = 0; row < count; row++) {
          const source = rowOf(entries, term * padded + (isLinear ? row ^ 1 : row))
          addScaled(rowOf(to, pencil.size + row), isLinear && row % 2 === 0 ? -1 : 1, source)
        }
      }
      // K₀ takes the constant to zero exactly.
      for (let row = 0; row < size; row++) wider.terms[row * size] = 0
      if (all) clearForbidden(size, pencil.size, all, wider.terms)
      mirrorPencil(size, pencil.size, wider.terms)
      return wider
    })
  }

  private reserve(size: number): void {
    if (size <= this.rows.rows) return
    const arena = new Arena()
    const rows = zeroMatrix(arena, Math.ceil(storageGrowth * size), this.rows.columns)
    rows.data.set(this.rows.data)
    this.rowArena.dispose()
    this.rowArena = arena
    this.rows = rows
  }

  private replacePencil(make: (arena: Arena) => Pencil): void {
    const arena = new Arena()
    this.pencil = make(arena)
    this.pencilArena.dispose()
    this.pencilArena = arena
  }
}
