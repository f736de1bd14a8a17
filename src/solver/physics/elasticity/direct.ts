import type { RegularGrid } from '@/solver/mesh/grid'
import { cornerOffsets, firstCorners, nodeCount, nodeStrides } from '@/solver/mesh/nodes'
import type { Doubles, Integers } from '@/solver/numerics/arena-arrays'
import type { Arena } from '@/solver/numerics/heap'
import { SparseFactor } from '@/solver/numerics/sparse/factor'
import { entryIndex, patternOfElements } from '@/solver/numerics/sparse/pattern'
import type { Slide } from './body'
import { assemble } from './cells.wasm'

/** Solves K u = f on a grid. Vectors hold all x components, then all y, then all z. */
export interface StiffnessSolver {
  /** Sets each cell's stiffness, as a share of the material's. */
  update(stiffness: Float64Array): void
  /** `displacements` hold first guesses, and then the answers. Returns whether all converged. */
  solve(loads: Float64Array[], displacements: Float64Array[]): boolean
}

/** Where a cell's unknowns lie in a vector, from its first corner. */
export function unknownOffsets(cells: readonly number[]): number[] {
  return cells.flatMap((_, axis) => cornerOffsets(cells).map((offset) => offset + axis * nodeCount(cells)))
}

/** A slide is a spring this many times as stiff as a node of solid material, which gives way by a part in a thousand. */
const slideStiffness = 1000

/** By sparse factorization, with the ordering and the map from cells to entries fixed once. */
export class DirectSolver implements StiffnessSolver {
  private readonly factor: SparseFactor
  /** The place in a vector of each unknown that is free. They are numbered node by node. */
  private readonly free: Int32Array
  private readonly entries: Doubles
  private readonly targets: Integers
  private readonly stiffness: Doubles
  private readonly slideEntries: { entry: number; value: number }[] = []

  constructor(
    arena: Arena,
    { cells, count, dimension }: RegularGrid,
    matrix: Float64Array,
    fixed?: Uint8Array,
    slides: Slide[] = [],
  ) {
    const nodes = nodeCount(cells)
    const numbers = new Int32Array(dimension * nodes).fill(-1)
    const places = new Int32Array(numbers.length)
    let size = 0
    for (let node = 0; node < nodes; node++) {
      for (let place = node; place < numbers.length; place += nodes) {
        if (!fixed?.[place]) places[(numbers[place] = size++)] = place
      }
    }
    this.free = places.subarray(0, size)

    const firsts = firstCorners(cells)
    const offsets = unknownOffsets(cells)
    const unknowns = new Int32Array(offsets.length)
    function unknownsOf(cell: number): Int32Array {
      for (let i = 0; i < offsets.length; i++) unknowns[i] = numbers[firsts[cell] + offsets[i]]
      return unknowns
    }
    const pattern = patternOfElements(size, count, unknownsOf)
    const coordinates = nodeStrides(cells).map((stride, axis) =>
      this.free.map((place) => Math.floor((place % nodes) / stride) % (cells[axis] + 1)),
    )
    this.factor = new SparseFactor(arena, pattern, { coordinates })

    const spring = slideStiffness * 2 ** dimension * Math.max(...matrix)
    for (const { node, normal } of slides) {
      const own = normal.map((_, axis) => numbers[node + axis * nodes])
      for (let i = 0; i < dimension; i++) {
        for (let j = 0; j <= i; j++) {
          if (own[i] < 0 || own[j] < 0) continue
          this.slideEntries.push({
            entry: entryIndex(pattern, own[i], own[j]),
            value: spring * normal[i] * normal[j],
          })
        }
      }
    }

    const triangle = offsets.flatMap((_, row) => [...matrix.subarray(row * offsets.length).slice(0, row + 1)])
    this.entries = arena.doubles(triangle)
    this.stiffness = arena.doubles(count)
    this.targets = arena.integers(count * triangle.length)
    for (let cell = 0, slot = 0; cell < count; cell++) {
      unknownsOf(cell)
      for (let i = 0; i < offsets.length; i++) {
        for (let j = 0; j <= i; j++) {
          const column = Math.min(unknowns[i], unknowns[j])
          this.targets[slot++] =
            column < 0 ? -1 : entryIndex(pattern, Math.max(unknowns[i], unknowns[j]), column)
        }
      }
    }
  }

  /** `springs`, if given, are added to the diagonal. */
  update(stiffness: Float64Array, springs?: Float64Array): void {
    const { values, pattern } = this.factor
    this.stiffness.set(stiffness)
    values.fill(0)
    assemble(stiffness.length, this.entries.length, this.entries, this.stiffness, this.targets, values)
    for (const { entry, value } of this.slideEntries) values[entry] += value
    if (springs) this.free.forEach((place, row) => (values[pattern.rowStarts[row + 1] - 1] += springs[place]))
    this.factor.refactor()
  }

  solve(loads: Float64Array[], displacements: Float64Array[]): boolean {
    const { free } = this
    const vectors = new Float64Array(loads.length * free.length)
    loads.forEach((load, side) => {
      for (let row = 0; row < free.length; row++) vectors[side * free.length + row] = load[free[row]]
    })
    this.factor.solve(vectors)
    displacements.forEach((displacement, side) => {
      for (let row = 0; row < free.length; row++) displacement[free[row]] = vectors[side * free.length + row]
    })
    return true
  }
}
