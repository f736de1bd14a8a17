import { cellCorners } from '@/figures/cell-figure'
import type { FieldFigure } from '@/model/api/figure'
import { lengthOf } from '@/model/geometry/plane'
import type { Cell } from '@/model/geometry/schema'
import { projectTanh } from '@/solver/numerics/filters/projection'
import type { Layout } from './layout'

const samples = 180

/** A smoothed density over a few cells, as it is projected. */
export function densityFigure(
  cell: Cell,
  layout: Layout,
  smoothed: Float64Array,
  sharpness: number,
): FieldFigure {
  const half = 1.25 * Math.max(...layout.sides.map(lengthOf))
  const coordinate = (step: number) => half * ((2 * step + 1) / samples - 1)
  const seen = Float64Array.from({ length: samples ** 2 }, (_, index) =>
    layout.valueAt(smoothed, [coordinate(index % samples), coordinate(Math.floor(index / samples))]),
  )
  const values = Float32Array.from(projectTanh(seen, sharpness).values)
  return {
    type: 'field',
    name: 'density',
    title: 'Density',
    x: { label: 'x', unit: 'cellLength' },
    y: { label: 'y', unit: 'cellLength' },
    bounds: { min: [-half, -half], max: [half, half] },
    grid: { shape: [samples, samples], values },
    colour: { label: 'Density of the high ε', map: 'material', range: [0, 1] },
    strokes: [{ points: cellCorners(cell).flat(), closed: true, line: 'accent', dashed: true }],
  }
}
