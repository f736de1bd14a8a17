// VTK's XML formats, with arrays in base64: `.vti` is a regular grid, and `.vtu` lists its points and cells.
import type { NumberArray } from '@/model/api/result'
import { node, serialize, type SvgNode } from '@/model/core/markup'
import { arrayTypeOf, bytesOf } from '@/model/core/typed-json'
import { axisIndices } from '@/model/geometry/grid-cells'

export interface VtkGrid {
  /** The evenly spaced positions of the nodes along x, y and, in 3D, z. */
  coordinates: number[][]
  /** Where the scalars lie. */
  at: 'cells' | 'nodes'
  /** A viewer shows the first. In all arrays, x changes fastest. */
  scalars: { name: string; values: NumberArray }[]
  /** Three components at each node. */
  vectors: { name: string; values: NumberArray }[]
}

const typeNames = { float64: 'Float64', float32: 'Float32', int32: 'Int32', uint8: 'UInt8' }
const [quadrilateral, hexahedron] = [9, 12]

/** A function takes only so many arguments. */
const bytesAtOnce = 8192

function base64(blocks: Uint8Array[]): string {
  let text = ''
  for (const bytes of blocks) {
    for (let start = 0; start < bytes.length; start += bytesAtOnce)
      text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + bytesAtOnce))
  }
  return btoa(text)
}

function dataArray(name: string, values: NumberArray, components?: number): SvgNode {
  const length = bytesOf(Int32Array.of(values.byteLength))
  const attributes = {
    type: typeNames[arrayTypeOf(values)],
    Name: name,
    NumberOfComponents: components,
    format: 'binary',
  }
  return node('DataArray', attributes, base64([length, bytesOf(values)]))
}

function pointAndCellData({ at, scalars, vectors }: VtkGrid): SvgNode[] {
  const scalarArrays = scalars.map(({ name, values }) => dataArray(name, values))
  const vectorArrays = vectors.map(({ name, values }) => dataArray(name, values, 3))
  const shown = { Scalars: scalars[0].name }
  if (at === 'nodes') return [node('PointData', shown, [...scalarArrays, ...vectorArrays])]
  return [node('PointData', {}, vectorArrays), node('CellData', shown, scalarArrays)]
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

export function encodeVtk(grid: VtkGrid, format: 'vtu' | 'vti'): string {
  const body = (format === 'vtu' ? unstructuredGrid : imageData)(grid.coordinates, pointAndCellData(grid))
  const file = node('VTKFile', { type: body.tag, version: '0.1', byte_order: 'LittleEndian' }, [body])
  return `<?xml version="1.0"?>\n${serialize(file)}\n`
}
