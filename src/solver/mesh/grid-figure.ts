import type { Figure, Marker } from '@/model/api/figure'
import { gridLines, type RegularGrid } from './grid'

interface GridDrawing {
  /** For each cell, from 0 (empty) to 1 (filled). */
  values: Float64Array
  label: string
  markers?: Marker[]
}

/** The answer to the mesh editor: the cells, shaded by what fills them. */
export function gridFigure(grid: RegularGrid, { values, label, markers }: GridDrawing): Figure {
  const common = {
    name: 'mesh',
    title: 'Grid',
    caption: `${grid.cells.join(' × ')} cells.`,
    bounds: grid.bounds,
    grid: { shape: grid.shape, values: Float32Array.from(values) },
    colour: { label, map: 'material', range: [0, 1] as [number, number] } as const,
    markers,
  }
  if (grid.dimension === 3) return { ...common, type: 'volume', level: 0.5, tiles: true }
  return {
    ...common,
    type: 'field',
    tiles: true,
    strokes: [{ points: gridLines(grid), line: 'faint', width: 0.3 }],
  }
}
