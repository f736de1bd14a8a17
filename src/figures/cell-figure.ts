// A crystal's cell or supercell among its periodic images, which are veiled.
import type { Bounds, FieldFigure, Stroke } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import { boundsOf, spansOf } from '@/model/geometry/bounds'
import { combine, coordinatesIn, minus, plus } from '@/model/geometry/plane'
import type { Cell, CellShape, PlaneShape, Point } from '@/model/geometry/schema'
import { corners, edgeCount, latticeVectors, outlinesOf } from '@/model/geometry/shapes'
import type { BuiltCell } from '@/model/kinds/study-kind'
import { joinRuns } from './field/strokes'

/** Images are drawn as long as they hold no more points than this in all. */
const mostImagePoints = 300_000
const chordsPerCircle = 56

export function shapeStroke(shape: PlaneShape, shift: Point = [0, 0], segments?: number): Stroke {
  const rings = outlinesOf(shape, segments).map((ring) => ring.map(([x, y]) => [x + shift[0], y + shift[1]]))
  return {
    points: joinRuns(rings),
    closed: true,
    width: 0.8,
    line: shape.type === 'pixels' ? undefined : 'faint',
  }
}

export const realPart = (value: number | readonly number[]): number =>
  typeof value === 'number' ? value : value[0]

/** The cell's corners, for a cell that reaches `reach` lattice vectors to each side. */
export function cellCorners(cell: Pick<Cell, 'lattice'>, reach = 0.5, centre: Point = [0, 0]): Point[] {
  return corners(-reach, -reach, reach, reach).map((corner) =>
    plus(centre, combine(latticeVectors(cell), corner)),
  )
}

function boundsAround(centre: Point, points: Point[], marginShare: number): Bounds {
  const { min, max } = boundsOf(points.map((point) => minus(point, centre)))
  const margin = marginShare * Math.max(...spansOf({ min, max }))
  const half = [0, 1].map((axis) => Math.max(-min[axis], max[axis]) + margin)
  return {
    min: half.map((length, axis) => centre[axis] - length),
    max: half.map((length, axis) => centre[axis] + length),
  }
}

/** The shifts of the images to draw, nearest first: those that the bounds show, and more round a simple cell. */
function imageShifts(cell: Cell, { min, max }: Bounds): Point[] {
  const vectors = latticeVectors(cell)
  // The editor widens the bounds to fill its pane.
  const half = Math.max(...spansOf({ min, max }))
  const shown = corners(-half, -half, half, half).map((corner) => coordinatesIn(vectors, corner))
  const least = cell.shapes.length <= 12 ? 4 : 1
  const [across, up] = [0, 1].map((axis) => {
    const reach = Math.min(
      30,
      Math.max(least, ...shown.map((corner) => Math.ceil(Math.abs(corner[axis]) || 0))),
    )
    return Array.from({ length: 2 * reach + 1 }, (_, i) => i - reach)
  })
  const points = cell.shapes.reduce((sum, shape) => sum + Math.max(chordsPerCircle, edgeCount(shape)), 0)
  return across
    .flatMap((u) => up.map((v) => combine(vectors, [u, v])))
    .sort((a, b) => Math.hypot(...a) - Math.hypot(...b))
    .slice(0, Math.max(1, Math.floor(mostImagePoints / points)))
}

/** The places of the shapes that a supercell has removed, moved or resized, as dashed outlines. */
function changedShapeStrokes(unit: Cell, { cell, centre }: BuiltCell): Stroke[] {
  const [small, large] = [unit, cell].map(latticeVectors)
  const placeOf = (shape: CellShape, shift: Point = [0, 0]) =>
    String(
      outlinesOf(shape, 4)[0]?.flatMap((point) =>
        plus(point, shift).map((value) => Math.round(1e6 * value + 0.137)),
      ),
    )
  const kept = new Set(cell.shapes.map((shape) => placeOf(shape)))
  const [across, up] = [0, 1].map((axis) => {
    const count = Math.round(coordinatesIn(small, large[axis])[axis])
    const first = Math.round(coordinatesIn(small, centre)[axis] - (count - 1) / 2)
    return Array.from({ length: count || 0 }, (_, i) => first + i)
  })
  const shifts = across.flatMap((u) => up.map((v) => combine(small, [u, v])))
  return unit.shapes.flatMap((shape) =>
    shifts
      .filter((shift) => !kept.has(placeOf(shape, shift)))
      .map((shift): Stroke => ({
        ...shapeStroke(shape, shift, chordsPerCircle),
        line: 'warning',
        dashed: true,
        width: 1,
      })),
  )
}

export function cellFigure(unit: Cell, supercell?: BuiltCell): Omit<FieldFigure, 'type' | 'name' | 'title'> {
  const { cell, centre } = supercell ?? { cell: unit, centre: [0, 0] as Point }
  const [first, second] = latticeVectors(unit)
  const outline = cellCorners(cell, 0.5, centre)
  const bounds = boundsAround(centre, [...outline, first, second], supercell ? 0.04 : 0.12)
  const shifts = imageShifts(cell, bounds)
  const materials = [cell.background, ...cell.shapes.map(({ epsilon }) => epsilon)].map(realPart)
  const filling = (value: number) => ({ value, label: `ε = ${formatNumber(value, 4)}` })
  const images = cell.shapes.flatMap((shape, index) =>
    shifts.map((shift) => ({
      ...shapeStroke(shape, shift, chordsPerCircle),
      ...filling(materials[index + 1]),
    })),
  )
  const reach = Math.max(
    ...shifts.flatMap((shift) => coordinatesIn(latticeVectors(cell), shift).map((step) => step || 0)),
  )
  const vector = (end: Point, text: string): Stroke[] => [
    { points: [0, 0, ...end], arrow: true, line: 'accent', width: 1.8 },
    { points: end, text, line: 'accent' },
  ]
  return {
    ...(supercell && {
      caption:
        'The supercell that is solved. Dashed shapes are those of the perfect crystal that it changes.',
    }),
    x: { label: 'x', unit: 'cellLength' },
    y: { label: 'y', unit: 'cellLength' },
    bounds,
    colour: { label: 'ε', map: 'material', range: [0.6, 1.45 * Math.max(2, ...materials)], hidden: true },
    strokes: [
      { points: cellCorners(cell, reach + 0.5, centre).flat(), closed: true, ...filling(materials[0]) },
      ...images,
      {
        points: joinRuns([cellCorners(cell, reach + 3, centre), outline]),
        closed: true,
        fill: 'paper',
        opacity: 0.45,
      },
      ...(supercell ? changedShapeStrokes(unit, supercell) : []),
      { points: outline.flat(), closed: true, line: 'accent', dashed: true },
      ...vector(first, 'a₁'),
      ...vector(second, 'a₂'),
    ],
  }
}
