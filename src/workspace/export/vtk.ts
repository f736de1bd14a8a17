import { coordinatesOf, shownValues, trueValues, type GriddedFigure } from '@/figures/grid-values'
import { frameBounds, frameOf, frameValues } from '@/figures/sampling'
import { encodeVtk, type VtkGrid } from '@/formats/writers/vtk'
import type { Figure } from '@/model/api/figure'
import { differences } from '@/model/core/json'

/** The run's other still figures that lie on the same grid. */
function companionFigures(figure: GriddedFigure, all: Figure[]): GriddedFigure[] {
  const layout = ({ grid, bounds }: GriddedFigure) => [grid.shape, grid.at ?? 'cells', bounds]
  return all.filter(
    (other): other is GriddedFigure =>
      other !== figure &&
      'grid' in other &&
      Boolean(other.grid) &&
      !other.frames &&
      differences(layout(other as GriddedFigure), layout(figure)).length === 0,
  )
}

/** The last displacement in the plane that any of the figures has, with a z of 0. */
function displacementVectors(figures: GriddedFigure[], nodeCount: number): VtkGrid['vectors'] {
  const moved = figures.map((each) => each.type === 'field' && each.displacement).find(Boolean)
  if (!moved) return []
  const last = moved.subarray(-2 * nodeCount)
  const values = Float64Array.from({ length: 3 * nodeCount }, (_, i) =>
    i % 3 === 2 ? 0 : last[i - Math.floor(i / 3)],
  )
  return [{ name: 'displacement-vector', values }]
}

export function figureVtk(
  figure: GriddedFigure,
  all: Figure[],
  format: 'vtu' | 'vti',
  frame?: number,
): string {
  const { grid } = figure
  const at = grid.at ?? 'cells'
  const shape = grid.shape.map((count) => (at === 'nodes' ? count : count + 1))
  const coordinates = coordinatesOf({ shape, at: 'nodes' }, frameBounds(figure, frameOf(figure, frame)))
  const figures = [figure, ...(frame === undefined ? companionFigures(figure, all) : [])]
  const scalars: VtkGrid['scalars'] = figures.map((each) => ({
    name: each.name,
    values: shownValues(each, frameOf(each, frame)),
  }))
  if (figure.type === 'volume' && figure.paint && figures.length === 1)
    scalars.push({
      name: 'material',
      values: trueValues(frameValues(grid.values, grid, frameOf(figure, frame))),
    })
  const nodeCount = shape.reduce((a, b) => a * b)
  return encodeVtk({ coordinates, at, scalars, vectors: displacementVectors(figures, nodeCount) }, format)
}
