import { combine, inner, lengthOf } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { interpolate } from '@/solver/mesh/elements/interpolate'
import { nodePositions } from '@/solver/mesh/elements/space'
import { orthonormalRows } from '@/solver/numerics/dense/factors'
import { blockOf, matrixOf, transposed, zeroMatrix, type Matrix } from '@/solver/numerics/dense/matrix'
import { multiplyOnThreads } from '@/solver/numerics/dense/parallel-product'
import { Arena, withArena } from '@/solver/numerics/heap'
import { addScaled } from '@/solver/numerics/vector'
import { mirrorPencil, scaleColumns } from './bloch.wasm'
import { paddedCount, rowOf, type BlochOperator } from './operator'
import { partOf, sortByParity } from './parity'
import { clearForbidden } from './parity.wasm'
import { Pencil } from './pencil'

/** Vectors are made and projected so many at a time, which bounds the work space. */
const batch = 32

/** A basis as plain functions, which outlive it and can start another of higher degree on the same mesh. */
export interface Seed {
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
    this.rows = zeroMatrix(this.rowArena, Math.min(capacity, operator.space.count) + 3, operator.space.count)
    this.pencil = new Pencil(0, this.pencilArena.doubles(0), operator.images && this.pencilArena.doubles(0))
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
  remainderOf(arena: Arena, rows: Matrix): Matrix {
    return orthonormalRows(arena, rows, this.vectors, multiplyOnThreads)
  }

  /** Widens the basis to span `rows`, which are overwritten. */
  add(rows: Matrix): void {
    for (let first = 0; first < rows.rows; first += batch) {
      const some = blockOf(rows, first, 0, Math.min(batch, rows.rows - first), rows.columns)
      withArena((arena) => {
        const { images } = this.operator
        if (!images) return this.append(arena, [this.remainderOf(arena, some)])
        const added = sortByParity(arena, images, some).map((part, oddness) =>
          // Rounding of the other parity would grow from one remainder to the next.
          partOf(arena, images, this.remainderOf(arena, part), oddness),
        )
        this.append(arena, added)
      })
    }
  }

  toSeed(): Seed {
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

  addSeed(seed: Seed): void {
    const { nodes, basis, count } = this.operator.space
    const { rootMass } = this.operator
    for (let first = 0; first < seed.functions.length; first += batch) {
      withArena((arena) => {
        const some = seed.functions.slice(first, first + batch)
        const rows = zeroMatrix(arena, some.length, count)
        some.forEach((values, index) => {
          const [row, slots] = [rowOf(rows, index), interpolate(seed.space, values, basis.nodes)]
          for (let slot = 0; slot < slots.length; slot++)
            row[nodes[slot]] = slots[slot] * rootMass[nodes[slot]]
        })
        this.add(rows)
      })
    }
  }

  /** Narrows the basis to orthonormal combinations of its vectors. */
  narrow(combinations: Matrix): void {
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
    blocks.reduce(
      (start, { data }) => (this.rows.data.set(data, start), start + data.length),
      pencil.size * length,
    )
    const rows = blockOf(this.rows, pencil.size, 0, padded, length)
    const products = zeroMatrix(arena, 4 * padded, length)
    const outOf = (term: number) => blockOf(products, term * padded, 0, padded, length)
    scaleColumns(count, length, rows.data, operator.square, outOf(3).data)
    // Two real rows pass as one vector u + iv. A unit k along x turns that into −Kx v + i Kx u.
    operator.apply([
      { k: [0, 0], rows, out: outOf(0) },
      { k: [0.5 / Math.PI, 0], rows, out: outOf(1), isLinear: true },
      { k: [0, 0.5 / Math.PI], rows, out: outOf(2), isLinear: true },
    ])
    this.replacePencil((own) => {
      const all = pencil.parities && own.doubles([...pencil.parities, ...parities])
      const wider = new Pencil(size, own.doubles(4 * size * size), all)
      const vectors = transposed(blockOf(this.rows, 0, 0, size, length))
      const entries = zeroMatrix(arena, 4 * padded, size)
      multiplyOnThreads(entries, products, vectors)
      for (let term = 0; term < 4; term++) {
        const [from, to] = [pencil.term(term), wider.term(term)]
        for (let row = 0; row < pencil.size; row++) to.data.set(rowOf(from, row), row * size)
        // (T vᵢ) · vⱼ is entry (j, i), which for Kx and Ky is minus entry (i, j).
        const isOdd = term === 1 || term === 2
        for (let row = 0; row < count; row++) {
          const source = rowOf(entries, term * padded + (isOdd ? row ^ 1 : row))
          addScaled(rowOf(to, pencil.size + row), isOdd && row % 2 === 0 ? -1 : 1, source)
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
    const rows = zeroMatrix(arena, Math.ceil(1.4 * size), this.rows.columns)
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

/** At least `count` cosines and sines of the shortest reciprocal lattice vectors, in batches. */
export function* planeWaves(operator: BlochOperator, count: number): Generator<(arena: Arena) => Matrix> {
  const { shortest } = operator.crystal.zone
  const lengths = shortest.map(lengthOf)
  const radius = Math.sqrt(count * lengths[0] * lengths[1])
  const [across, up] = lengths.map((length) => Math.min(count, Math.ceil(radius / length)))
  const waves: Point[] = []
  for (let j = 0; j <= up; j++) {
    for (let i = j > 0 ? -across : 1; i <= across; i++) waves.push(combine(shortest, [i, j]))
  }
  waves.sort((a, b) => inner(a, a) - inner(b, b))
  const [x, y] = nodePositions(operator.space)
  for (let first = 0; 2 * first < count; first += batch / 2) {
    const some = waves.slice(first, Math.min(first + batch / 2, Math.ceil(count / 2)))
    yield (arena) => {
      const rows = zeroMatrix(arena, 2 * some.length, x.length)
      some.forEach(([gx, gy], index) => {
        const [cosine, sine] = [rowOf(rows, 2 * index), rowOf(rows, 2 * index + 1)]
        for (let node = 0; node < x.length; node++) {
          const phase = 2 * Math.PI * (gx * x[node] + gy * y[node])
          cosine[node] = operator.rootMass[node] * Math.cos(phase)
          sine[node] = operator.rootMass[node] * Math.sin(phase)
        }
      })
      return rows
    }
  }
}
