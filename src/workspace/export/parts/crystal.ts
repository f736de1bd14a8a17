import { realPart } from '@/figures/cell-figure'
import type { Part } from '@/model/api/result'
import { boundsOf } from '@/model/geometry/bounds'
import { combine, coordinatesIn, minus, plus, times } from '@/model/geometry/plane'
import type { Cell, Point } from '@/model/geometry/schema'
import { latticeVectors, outlinesOf, planeShapeContains } from '@/model/geometry/shapes'
import type { BuiltCell } from '@/model/kinds/study-kind'

/** Samples along each side of a grid cell, which make its value a share of its area. */
const samplesPerCell = 4

/** From coordinates along the lattice vectors to Cartesian ones. */
export function latticeMap({ cell, centre }: BuiltCell, scale = 1): (point: Point) => Point {
  return (point) => times(plus(centre, combine(latticeVectors(cell), point)), scale)
}

/** The part is where a cell's ε is nearer to its highest than to its lowest. */
export function isMaterial(cell: Cell): (epsilon: Cell['background']) => boolean {
  const materials = [cell.background, ...cell.shapes.map(({ epsilon }) => epsilon)].map(realPart)
  const middle = (Math.min(...materials) + Math.max(...materials)) / 2
  return (epsilon) => realPart(epsilon) >= middle
}

/** The material on a grid, over coordinates along the lattice vectors. */
export function crystalPart({ cell, centre }: BuiltCell, cells: number): Part {
  const toLattice = (point: Point) => coordinatesIn(latticeVectors(cell), minus(point, centre))
  const toCartesian = latticeMap({ cell, centre })
  const isFilled = isMaterial(cell)
  const count = cells * samplesPerCell
  const samples = new Uint8Array(count * count).fill(Number(isFilled(cell.background)))
  const wrap = (index: number) => ((index % count) + count) % count
  cell.shapes.forEach((shape) => {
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
          samples[wrap(j) * count + wrap(i)] = Number(isFilled(shape.epsilon))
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
