import type { Doubles } from './arena-arrays'
import { factorBands, solveBands } from './band.wasm'
import type { Arena } from './heap'

/**
 * Many small symmetric band systems of one size, solved side by side. They must be definite or quasi-definite, as
 * rows are never exchanged. For one large matrix, use `SparseFactor`.
 */
export class BandSystems {
  private readonly bands: Doubles

  constructor(
    arena: Arena,
    readonly size: number,
    private readonly width: number,
    readonly systems: number,
  ) {
    this.bands = arena.doubles(size * (width + 1) * systems)
  }

  /** The entry (row, row − offset) of every system, to be filled before `factor`. */
  entries(row: number, offset: number): Float64Array {
    const first = (row * (this.width + 1) + offset) * this.systems
    return this.bands.subarray(first, first + this.systems)
  }

  clear(): void {
    this.bands.fill(0)
  }

  factor(): void {
    factorBands(this.size, this.width, this.systems, this.bands)
  }

  /** In place, on an arena's complex array shaped (size, systems). */
  solve(vectors: Doubles): void {
    solveBands(this.size, this.width, this.systems, this.bands, vectors)
  }
}
