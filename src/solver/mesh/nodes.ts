// The nodes of a regular grid of `cells`. Node (i, j, k) has the index i + (nx + 1)(j + (ny + 1) k), and bit a of
// a corner's number says whether it lies at the cell's far end along axis a.

export function nodeCount(cells: readonly number[]): number {
  return cells.reduce((product, count) => product * (count + 1), 1)
}

export function nodeStrides(cells: readonly number[]): number[] {
  return cells.map((_, axis) => nodeCount(cells.slice(0, axis)))
}

/** How far each corner's index lies from that of the cell's first corner. */
export function cornerOffsets(cells: readonly number[]): number[] {
  return nodeStrides(cells).reduce(
    (offsets, stride) => [...offsets, ...offsets.map((offset) => offset + stride)],
    [0],
  )
}

/** The first corner of every cell. */
export function firstCorners([nx, ny, nz = 1]: readonly number[]): Int32Array {
  const firsts = new Int32Array(nx * ny * nz)
  for (let k = 0, cell = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) firsts[cell++] = i + (nx + 1) * (j + (ny + 1) * k)
    }
  }
  return firsts
}

export function nodePosition(
  { cells, spacing }: { cells: readonly number[]; spacing: readonly number[] },
  node: number,
): number[] {
  let rest = node
  return cells.map((count, axis) => {
    const index = rest % (count + 1)
    rest = (rest - index) / (count + 1)
    return index * spacing[axis]
  })
}
