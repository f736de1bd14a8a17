export interface Pieces {
  count: number
  /** For each cell, the number of its piece from 0, or −1 outside the mask. */
  labels: Int32Array
  /** The number of cells in each piece. */
  sizes: number[]
}

export interface PieceOptions {
  /** Whether cells that share only an edge or a corner are joined. By default, they must share a face. */
  diagonal?: boolean
  /** Whether opposite sides of the grid touch. */
  periodic?: boolean
}

function neighbourSteps(dimension: number, diagonal: boolean): number[][] {
  const range = [-1, 0, 1]
  const steps = (dimension === 3 ? range : [0]).flatMap((z) =>
    range.flatMap((y) => range.map((x) => [x, y, z])),
  )
  return steps.filter((step) => {
    const moved = step.filter(Boolean).length
    return diagonal ? moved > 0 : moved === 1
  })
}

/** The connected pieces of the nonzero cells of a mask in C order, shaped (ny, nx) or (nz, ny, nx). */
export function findPieces(
  mask: ArrayLike<number>,
  shape: readonly number[],
  { diagonal = false, periodic = false }: PieceOptions = {},
): Pieces {
  const [nx, ny, nz = 1] = shape.toReversed()
  const steps = neighbourSteps(shape.length, diagonal)
  const labels = new Int32Array(nx * ny * nz).fill(-1)
  const queue = new Int32Array(labels.length)
  const sizes: number[] = []
  const wrap = (index: number, count: number) => {
    if (index >= 0 && index < count) return index
    return periodic ? (index + count) % count : -1
  }
  for (let seed = 0; seed < labels.length; seed++) {
    if (!mask[seed] || labels[seed] >= 0) continue
    labels[seed] = sizes.length
    queue[0] = seed
    let length = 1
    for (let head = 0; head < length; head++) {
      const x = queue[head] % nx
      const row = (queue[head] - x) / nx
      const y = row % ny
      const z = (row - y) / ny
      for (const step of steps) {
        const i = wrap(x + step[0], nx)
        const j = wrap(y + step[1], ny)
        const k = wrap(z + step[2], nz)
        const cell = i + nx * (j + ny * k)
        if (i < 0 || j < 0 || k < 0 || !mask[cell] || labels[cell] >= 0) continue
        labels[cell] = sizes.length
        queue[length++] = cell
      }
    }
    sizes.push(length)
  }
  return { count: sizes.length, labels, sizes }
}
