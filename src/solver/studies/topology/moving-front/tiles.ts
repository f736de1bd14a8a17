import type { Bytes, Floats, Integers } from '@/solver/numerics/arena-arrays'
import type { Arena } from '@/solver/numerics/heap'
import type { Padding } from './padding'
import { classifyTiles, spreadFlags } from './tiles.wasm'

const settled = 1 - 1e-6
/** The flags of a tile that is neither wholly inside nor wholly outside. */
const unsettled = 3

/** The stretches of rows that the sweeps update. At first they cover the grid. */
export class ActiveRuns {
  readonly runs: Integers
  count = 0
  private readonly tiles: number[]
  private flags: Bytes
  private spare: Bytes

  constructor(
    arena: Arena,
    private readonly padding: Padding,
  ) {
    const [, ny, nz] = padding.cells
    this.tiles = padding.cells.map((count) => Math.ceil(count / 4))
    const [across, up, deep] = this.tiles
    this.flags = arena.bytes(across * up * deep).fill(unsettled)
    this.spare = arena.bytes(across * up * deep)
    this.runs = arena.integers((across + 1) * ny * nz)
    this.collect()
  }

  /** Leaves out each tile of 4³ cells in which, as in its neighbours, φ is within 1e-6 of 1, or of −1. */
  skipSettled(phase: Floats): void {
    const { origin, row, layer, periodic } = this.padding
    const [across, up, deep] = this.tiles
    classifyTiles(phase.subarray(origin), 4 * row, 4 * layer, across, up, deep, settled, this.flags)
    ;[1, across, across * up].forEach((stride, axis) => {
      spreadFlags(this.flags.length, stride, this.tiles[axis], periodic, this.flags, this.spare)
      ;[this.flags, this.spare] = [this.spare, this.flags]
    })
    this.collect()
  }

  private collect(): void {
    const { origin, row, layer, cells } = this.padding
    const { flags, runs } = this
    const [across, up] = this.tiles
    let length = 0
    for (let k = 0; k < cells[2]; k++) {
      for (let band = 0; band < up; band++) {
        const firstTile = across * (band + up * (k >> 2))
        for (let from = 0, to = 0; from < across; from = ++to) {
          while (to < across && flags[firstTile + to] === unsettled) to++
          if (to === from) continue
          for (let j = 4 * band; j < Math.min(cells[1], 4 * band + 4); j++) {
            runs[length++] = origin + k * layer + j * row + 4 * from
            runs[length++] = origin + k * layer + j * row + 4 * to
          }
        }
      }
    }
    this.count = length / 2
  }
}
