// The picture of a 2D field. Values are interpolated before they are coloured, so edges stay crisp under zoom.
import type { Bounds, FieldFigure, Grid } from '@/model/api/figure'
import type { Raster } from '@/model/api/raster'
import { roundToDigits } from '@/model/core/format'
import { spansOf } from '@/model/geometry/bounds'
import { extentOf, sampleUnit, type Palette } from '../colours'
import { Projection } from '../projection'
import { emptyRaster, paint, visitTriangle } from '../raster'
import { frameBounds, frameValues, gridPosition, interpolate } from '../sampling'

type Gridded = FieldFigure & { grid: Grid }

/** Paints one pixel with the field at a column and row of the grid. */
function painterOf(figure: Gridded, frame: number, palette: Palette, raster: Raster) {
  const { grid } = figure
  const values = frameValues(grid.values, grid, frame)
  const opacity = figure.opacity && frameValues(figure.opacity, grid, frame)
  const isSharp = Boolean(figure.tiles || figure.colour?.categories)
  const valueUnit = sampleUnit(values)
  const opacityUnit = opacity ? sampleUnit(opacity) : 1
  return (index: number, exactColumn: number, exactRow: number) => {
    const column = isSharp ? Math.round(exactColumn) : exactColumn
    const row = isSharp ? Math.round(exactRow) : exactRow
    const value = valueUnit * interpolate(values, grid.shape[1], column, row)
    if (Number.isNaN(value)) return
    const cover = opacity ? opacityUnit * interpolate(opacity, grid.shape[1], column, row) : 1
    // Where a deformed grid folds over itself, empty cells must not hide full ones.
    if (255 * cover >= raster.pixels[4 * index + 3])
      paint(raster, index, palette.table, palette.stepOf(value), cover)
  }
}

/** Large enough to be seen: the largest displacement becomes a twelfth of the drawing. */
export function defaultMagnification({ displacement, magnification, bounds }: FieldFigure): number {
  if (magnification !== undefined || !displacement) return magnification ?? 0
  const { low, high } = extentOf(displacement)
  const largest = Math.max(-low, high)
  return largest > 0 ? roundToDigits(Math.max(...spansOf(bounds)) / 12 / largest, 1) : 1
}

function nodeCounts({ shape: [rows, columns], at }: Grid): [number, number] {
  return at === 'nodes' ? [columns, rows] : [columns + 1, rows + 1]
}

/** The last frame's displacement at a point, bilinear between the nodes. */
export function displacementAt({ grid, bounds, displacement }: Gridded, point: number[]): number[] {
  const counts = nodeCounts(grid)
  const positions = spansOf(bounds).map((span, axis) =>
    gridPosition((point[axis] - bounds.min[axis]) / span, counts[axis], 'nodes'),
  )
  const [column, row] = positions.map((position, axis) => Math.min(counts[axis] - 2, Math.floor(position)))
  const [across, up] = [positions[0] - column, positions[1] - row]
  const last = displacement!.subarray(-2 * counts[0] * counts[1])
  return [0, 1].map((axis) => {
    const along = (node: number) => (1 - across) * last[2 * node + axis] + across * last[2 * node + 2 + axis]
    const below = row * counts[0] + column
    return (1 - up) * along(below) + up * along(below + counts[0])
  })
}

function visitMovedNodes(
  figure: Gridded,
  frame: number,
  magnification: number,
  visit: (index: number, x: number, y: number) => void,
): void {
  const [columns, rows] = nodeCounts(figure.grid)
  const { bounds, displacement = [] } = figure
  const [width, height] = spansOf(bounds)
  const start = Math.min(2 * columns * rows * frame, displacement.length - 2 * columns * rows)
  for (let index = 0; index < columns * rows; index++) {
    const x = bounds.min[0] + (width * (index % columns)) / (columns - 1)
    const y = bounds.min[1] + (height * Math.floor(index / columns)) / (rows - 1)
    const at = start + 2 * index
    visit(index, x + magnification * displacement[at], y + magnification * displacement[at + 1])
  }
}

/** The bounds that hold the grid both at rest and deformed as in the given frames. */
export function deformedBounds(figure: Gridded, frames: number[], magnification: number): Bounds {
  const [min, max] = [[...figure.bounds.min], [...figure.bounds.max]]
  for (const frame of frames) {
    visitMovedNodes(figure, frame, magnification, (_, x, y) => {
      if (x < min[0]) min[0] = x
      if (x > max[0]) max[0] = x
      if (y < min[1]) min[1] = y
      if (y > max[1]) max[1] = y
    })
  }
  return { min, max }
}

interface Painting {
  frame: number
  palette: Palette
  magnification: number
  pixelRatio: number
}

function paintDeformed(figure: Gridded, view: Bounds, raster: Raster, painting: Painting): void {
  const { shape, at } = figure.grid
  const [columns, rows] = nodeCounts(figure.grid)
  const projection = new Projection({ left: 0, top: 0, width: raster.width, height: raster.height }, view)
  const xs = new Float32Array(columns * rows)
  const ys = new Float32Array(columns * rows)
  visitMovedNodes(figure, painting.frame, painting.magnification, (index, x, y) => {
    xs[index] = (x - view.min[0]) * projection.scaleX
    ys[index] = (view.max[1] - y) * projection.scaleY
  })
  const painter = painterOf(figure, painting.frame, painting.palette, raster)
  const paintAt = (index: number, column: number, row: number) =>
    painter(
      index,
      gridPosition(column / (columns - 1), shape[1], at),
      gridPosition(row / (rows - 1), shape[0], at),
    )
  for (let row = 0; row < rows - 1; row++) {
    for (let column = 0; column < columns - 1; column++) {
      const corner = row * columns + column
      visitTriangle(raster, xs, ys, [corner, corner + 1, corner + columns], (index, _, right, up) =>
        paintAt(index, column + right, row + up),
      )
      visitTriangle(
        raster,
        xs,
        ys,
        [corner + columns + 1, corner + columns, corner + 1],
        (index, _, left, down) => paintAt(index, column + 1 - left, row + 1 - down),
      )
    }
  }
}

function paintAtRest(figure: Gridded, view: Bounds, raster: Raster, { frame, palette }: Painting): void {
  const { min, max } = frameBounds(figure, frame)
  const { shape, at } = figure.grid
  const positions = (axis: number, pixels: number) =>
    Float64Array.from({ length: pixels }, (_, i) => {
      const coordinate = view.min[axis] + ((i + 0.5) / pixels) * (view.max[axis] - view.min[axis])
      const share = (coordinate - min[axis]) / (max[axis] - min[axis])
      return share >= 0 && share <= 1 ? gridPosition(share, shape[1 - axis], at) : -1
    })
  const columns = positions(0, raster.width)
  const rows = positions(1, raster.height).reverse()
  const painter = painterOf(figure, frame, palette, raster)
  for (let j = 0; j < rows.length; j++) {
    if (rows[j] < 0) continue
    for (let i = 0; i < columns.length; i++) {
      if (columns[i] >= 0) painter(j * columns.length + i, columns[i], rows[j])
    }
  }
}

export function rasterizeField(figure: Gridded, { box, view }: Projection, painting: Painting): Raster {
  const raster = emptyRaster(painting.pixelRatio * box.width, painting.pixelRatio * box.height)
  const isDeformed = figure.displacement && painting.magnification !== 0
  if (isDeformed) paintDeformed(figure, view, raster, painting)
  else paintAtRest(figure, view, raster, painting)
  return raster
}
