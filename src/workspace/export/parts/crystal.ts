import { realPart } from '@/model/drawing/geometry-figure'
import { boundsOf } from '@/model/drawing/projection'
import type { Cell, Point } from '@/model/geometry/schema'
import { latticeVectors, outlinesOf, planeShapeContains } from '@/model/geometry/shapes'
import type { Part } from '@/model/result'

/** Samples along each side of a grid cell, which make its value a share of its area. */
const samplesPerCell = 4

/** From coordinates along the lattice vectors to Cartesian ones. */
export function latticeMap(cell: Cell, scale = 1): (point: Point) => Point {
  const [first, second] = latticeVectors(cell)
  return ([u, v]) => [scale * (u * first[0] + v * second[0]), scale * (u * first[1] + v * second[1])]
}

/** Where a cell's ε is nearer to its highest than to its lowest, over coordinates along the lattice vectors. */
export function crystalPart(cell: Cell, cells: number): Part {
  const [[a, b], [c, d]] = latticeVectors(cell)
  const toLattice = ([x, y]: Point) => [(d * x - c * y) / (a * d - b * c), (a * y - b * x) / (a * d - b * c)]
  const toCartesian = latticeMap(cell)
  const materials = [cell.background, ...cell.shapes.map(({ epsilon }) => epsilon)].map(realPart)
  const middle = (Math.min(...materials) + Math.max(...materials)) / 2
  const count = cells * samplesPerCell
  const samples = new Uint8Array(count * count).fill(Number(materials[0] >= middle))
  const wrap = (index: number) => ((index % count) + count) % count
  cell.shapes.forEach((shape, index) => {
    const { min, max } = boundsOf(outlinesOf(shape).flat().map(toLattice))
    // A shape that spans many cells has covered all that it will within a few.
    const [from, to] = [0, 1].map((side) =>
      [0, 1].map((axis) => {
        const reach = Math.min(3, 0.501 * (max[axis] - min[axis]))
        return Math.floor(count * ((min[axis] + max[axis]) / 2 + 0.5 + (side ? reach : -reach)))
      }),
    )
    for (let j = from[1]; j <= to[1]; j++) {
      for (let i = from[0]; i <= to[0]; i++) {
        const point = toCartesian([(i + 0.5) / count - 0.5, (j + 0.5) / count - 0.5])
        if (planeShapeContains(shape, point))
          samples[wrap(j) * count + wrap(i)] = Number(materials[index + 1] >= middle)
      }
    }
  })
  const values = new Float64Array(cells * cells)
  samples.forEach((sample, index) => {
    const row = Math.floor(index / count / samplesPerCell)
    values[row * cells + Math.floor((index % count) / samplesPerCell)] += sample / samplesPerCell ** 2
  })
  return {
    name: 'crystal',
    bounds: { min: [-0.5, -0.5], max: [0.5, 0.5] },
    grid: { shape: [cells, cells], values },
  }
}
