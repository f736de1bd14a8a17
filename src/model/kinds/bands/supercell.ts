import { limits } from '../../core/limits'
import { combine, meanOf, minus, plus, times } from '../../geometry/plane'
import type { Cell, CellShape, Point } from '../../geometry/schema'
import { latticeVectors } from '../../geometry/shapes'
import type { BuiltCell } from '../study-kind'
import type { BandsInput, Supercell } from './schema'

/** The first and last cell along an axis, counted from the middle one. */
export function cellRange(repeat: number): Point {
  return [-Math.floor((repeat - 1) / 2) + 0, Math.floor(repeat / 2)]
}

function transformed(shape: CellShape, scale: number, shift: Point): CellShape {
  if (shape.type === 'polygon') {
    const centre = meanOf(shape.points)
    return {
      ...shape,
      points: shape.points.map((point) => plus(plus(point, shift), times(minus(point, centre), scale - 1))),
    }
  }
  const center = plus(shape.center, shift)
  if (shape.type === 'circle') return { ...shape, center, radius: scale * shape.radius }
  if (shape.type === 'ellipse') return { ...shape, center, radii: times(shape.radii, scale) }
  return { ...shape, center, size: times(shape.size, scale) }
}

/** The supercell as a cell of its own. Copies keep the order of their originals, so later shapes still win. */
export function expandSupercell(cell: Cell, supercell: Supercell | undefined): Cell {
  if (!supercell) return cell
  const { repeat, changes } = supercell
  const vectors = latticeVectors(cell)
  const [[left], [bottom]] = repeat.map(cellRange)
  const places = Array.from({ length: repeat[0] * repeat[1] }, (_, n): Point => [
    left + (n % repeat[0]),
    bottom + Math.floor(n / repeat[0]),
  ])
  const shapes = cell.shapes.flatMap((original, index) =>
    places.flatMap((place) => {
      let shape = transformed(original, 1, combine(vectors, place))
      for (const change of changes) {
        if (String(change.cell) !== String(place) || (change.shape ?? index) !== index) continue
        if (change.remove) return []
        shape = {
          ...transformed(shape, change.scale, change.shift),
          epsilon: change.epsilon ?? shape.epsilon,
        }
      }
      return [shape]
    }),
  )
  return { ...cell, lattice: [times(vectors[0], repeat[0]), times(vectors[1], repeat[1])], shapes }
}

/** None for a supercell that is refused for its size. */
export function builtSupercell({ geometry, supercell }: BandsInput): BuiltCell | undefined {
  if (!supercell || supercell.repeat[0] * supercell.repeat[1] * geometry.shapes.length > limits.shapes)
    return undefined
  const [first, second] = supercell.repeat.map(cellRange).map(([low, high]) => (low + high) / 2)
  return {
    cell: expandSupercell(geometry, supercell),
    centre: combine(latticeVectors(geometry), [first, second]),
  }
}

/** The period of a line defect: a supercell that is one cell long, and repeats across that. */
export function guidePeriod({
  geometry,
  supercell,
}: Pick<BandsInput, 'geometry' | 'supercell'>): Point | undefined {
  const single = supercell?.repeat.flatMap((count, axis) => (count === 1 ? [axis] : []))
  return single?.length === 1 ? latticeVectors(geometry)[single[0]] : undefined
}
