// VTK's XML formats, with arrays in base64: `.vti` is a regular grid, and `.vtu` lists its points and cells.
import { coordinatesOf, shownValues, trueValues, type GriddedFigure } from '@/figures/grid-values'
import { frameBounds, frameOf, frameValues } from '@/figures/sampling'
import type { Figure } from '@/model/api/figure'
import type { NumberArray } from '@/model/api/result'
import { differences } from '@/model/core/json'
import { node, serialize, type SvgNode } from '@/model/core/markup'
import { arrayTypeOf, bytesOf } from '@/model/core/typed-json'
import { axisIndices } from '@/model/geometry/grid-cells'

const typeNames = { float64: 'Float64', float32: 'Float32', int32: 'Int32', uint8: 'UInt8' }
const [quadrilateral, hexahedron] = [9, 12]

function dataArray(name: string, values: NumberArray, components?: number): SvgNode {
  const length = Buffer.alloc(4)
  length.writeUInt32LE(values.byteLength)
  const attributes = {
    type: typeNames[arrayTypeOf(values)],
    Name: name,
    NumberOfComponents: components,
    format: 'binary',
  }
  return node('DataArray', attributes, Buffer.concat([length, bytesOf(values)]).toString('base64'))
}

/** The figure's values, with those of the run's other figures that lie on the same grid. */
function dataOf(
  figure: GriddedFigure,
  all: Figure[],
  wanted: number | undefined,
  nodeCount: number,
): SvgNode[] {
  const layoutOf = ({ grid, bounds }: GriddedFigure) => [grid.shape, grid.at ?? 'cells', bounds]
  const companions = all.filter(
    (other): other is GriddedFigure =>
      other !== figure &&
      'grid' in other &&
      Boolean(other.grid) &&
      wanted === undefined &&
      !other.frames &&
      differences(layoutOf(other as GriddedFigure), layoutOf(figure)).length === 0,
  )
  const figures = [figure, ...companions]
  const values = figures.map((each) => dataArray(each.name, shownValues(each, frameOf(each, wanted))))
  if (figure.type === 'volume' && figure.paint && companions.length === 0) {
    values.push(
      dataArray(
        'material',
        trueValues(frameValues(figure.grid.values, figure.grid, frameOf(figure, wanted))),
      ),
    )
  }
  const moved = figures.map((each) => each.type === 'field' && each.displacement).find(Boolean)
  const vectors: SvgNode[] = []
  if (moved) {
    const last = moved.subarray(-2 * nodeCount)
    const spatial = Float64Array.from({ length: 3 * nodeCount }, (_, i) =>
      i % 3 === 2 ? 0 : last[i - Math.floor(i / 3)],
    )
    vectors.push(dataArray('displacement-vector', spatial, 3))
  }
  const scalars = { Scalars: figure.name }
  if (figure.grid.at === 'nodes') return [node('PointData', scalars, [...values, ...vectors])]
  return [node('PointData', {}, vectors), node('CellData', scalars, values)]
}

function unstructuredGrid(coordinates: number[][], data: SvgNode[]): SvgNode {
  const counts = coordinates.map(({ length }) => length)
  const cellCounts = counts.map((count) => count - 1)
  const [pointCount, cellCount] = [counts, cellCounts].map((list) => list.reduce((a, b) => a * b))
  const points = new Float64Array(3 * pointCount)
  for (let point = 0; point < pointCount; point++) {
    points.set(
      axisIndices(point, counts).map((position, axis) => coordinates[axis][position]),
      3 * point,
    )
  }
  const [row, layer] = [counts[0], counts[0] * counts[1]]
  const face = [0, 1, row + 1, row]
  const corners = counts.length === 2 ? face : [...face, ...face.map((corner) => corner + layer)]
  const connectivity = new Int32Array(corners.length * cellCount)
  for (let cell = 0; cell < cellCount; cell++) {
    const [i, j, k = 0] = axisIndices(cell, cellCounts)
    connectivity.set(
      corners.map((corner) => corner + i + j * row + k * layer),
      corners.length * cell,
    )
  }
  const cells = [
    dataArray('connectivity', connectivity),
    dataArray(
      'offsets',
      Int32Array.from({ length: cellCount }, (_, cell) => corners.length * (cell + 1)),
    ),
    dataArray('types', new Uint8Array(cellCount).fill(counts.length === 2 ? quadrilateral : hexahedron)),
  ]
  const piece = [node('Points', {}, [dataArray('points', points, 3)]), node('Cells', {}, cells), ...data]
  return node('UnstructuredGrid', {}, [
    node('Piece', { NumberOfPoints: pointCount, NumberOfCells: cellCount }, piece),
  ])
}

function imageData(coordinates: number[][], data: SvgNode[]): SvgNode {
  const axes = [0, 1, 2].map((axis) => coordinates[axis] ?? [0])
  const extent = axes.map(({ length }) => `0 ${length - 1}`).join(' ')
  const spacing = axes.map((axis) => (axis.at(-1)! - axis[0]) / (axis.length - 1) || 1)
  const placing = {
    WholeExtent: extent,
    Origin: axes.map(([first]) => first).join(' '),
    Spacing: spacing.join(' '),
  }
  return node('ImageData', placing, [node('Piece', { Extent: extent }, data)])
}

export function figureVtk(
  figure: GriddedFigure,
  all: Figure[],
  format: 'vtu' | 'vti',
  frame?: number,
): string {
  const shape = figure.grid.shape.map((count) => (figure.grid.at === 'nodes' ? count : count + 1))
  const coordinates = coordinatesOf({ shape, at: 'nodes' }, frameBounds(figure, frameOf(figure, frame)))
  const data = dataOf(
    figure,
    all,
    frame,
    shape.reduce((a, b) => a * b),
  )
  const body = format === 'vtu' ? unstructuredGrid(coordinates, data) : imageData(coordinates, data)
  const file = node('VTKFile', { type: body.tag, version: '0.1', byte_order: 'LittleEndian' }, [body])
  return `<?xml version="1.0"?>\n${serialize(file)}\n`
}
