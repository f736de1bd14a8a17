/** A cell is this many tolerances wide, so that few points need a look into the next one. */
const cellWidth = 16
/** Keeps round coordinates away from the cells' borders. */
const cellOffset = 0.37

/** Numbers points of the plane or of space. Those within `tolerance` of an earlier one, on each axis, get its number. */
export class PointSet<Point extends readonly number[]> {
  readonly points: Point[] = []
  private readonly cells = new Map<number, number[]>()

  constructor(private readonly tolerance: number) {}

  add(point: Point): number {
    const { points, cells, tolerance } = this
    const isSame = (index: number) =>
      points[index].every((value, axis) => Math.abs(value - point[axis]) <= tolerance)
    for (const key of this.keysWithin(point, tolerance)) {
      const found = cells.get(key)?.find(isSame)
      if (found !== undefined) return found
    }
    const [key] = this.keysWithin(point, 0)
    if (!cells.has(key)) cells.set(key, [])
    cells.get(key)!.push(points.length)
    return points.push(point) - 1
  }

  /** Hashes of the cells within reach of a point. */
  private keysWithin(point: Point, reach: number): number[] {
    const cellOf = (value: number) => Math.floor(value / (cellWidth * this.tolerance) + cellOffset)
    const mix = (key: number, cell: number) => (Math.imul(key, 92821) + Math.imul(cell, 689287)) & 0x3fffffff
    let keys = [0]
    for (const value of point) {
      const [low, high] = [cellOf(value - reach), cellOf(value + reach)]
      const lower = keys.map((key) => mix(key, low))
      keys = low === high ? lower : [...lower, ...keys.map((key) => mix(key, high))]
    }
    return keys
  }
}
