import type { FieldFigure, Stroke } from '@/model/api/figure'
import type { Complex } from '@/model/core/complex'
import { lengthOf } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { rasterize } from '@/solver/mesh/elements/interpolate'
import type { ElementSpace } from '@/solver/mesh/elements/space'
import type { ComplexMatrix } from '@/solver/numerics/dense/complex-matrix'

/** A complex field on a cell, as a function of its frame coordinates, from a raster with this many pixels per length. */
export function cellPicture(
  space: ElementSpace,
  field: ComplexMatrix,
  density: number,
): (s: number, t: number) => Complex {
  const counts = space.mesh.frame.sides.map((side) =>
    Math.max(2, Math.min(400, Math.ceil(density * lengthOf(side)))),
  ) as Point
  const parts = [0, 1].map((part) =>
    Float64Array.from({ length: space.count }, (_, node) => field.data[2 * node + part]),
  )
  const [re, im] = rasterize(space, parts, counts)
  const width = counts[0] + 1
  return (s, t) => {
    const [x, y] = [
      Math.max(0, Math.min(0.999999, s)) * counts[0],
      Math.max(0, Math.min(0.999999, t)) * counts[1],
    ]
    const [across, up] = [x % 1, y % 1]
    const first = Math.floor(y) * width + Math.floor(x)
    const blend = (grid: Float32Array) =>
      (1 - up) * ((1 - across) * grid[first] + across * grid[first + 1]) +
      up * ((1 - across) * grid[first + width] + across * grid[first + width + 1])
    return [blend(re), blend(im)]
  }
}

export function joinedLines(lines: Point[][]): Stroke {
  return {
    points: Float32Array.from(lines.flatMap((line) => [...line.flat(), NaN, NaN])),
    line: 'ink',
    width: 0.8,
  }
}

/** The real part and the modulus of a field, whose values hold re and im in turn, as two figures. */
export function waveFigures(
  common: Omit<FieldFigure, 'type' | 'name'>,
  symbol: string,
  shape: number[],
  values: Float32Array,
): FieldFigure[] {
  const count = values.length / 2
  const real = Float32Array.from({ length: count }, (_, i) => values[2 * i])
  const modulus = Float32Array.from({ length: count }, (_, i) => Math.hypot(values[2 * i], values[2 * i + 1]))
  return [
    {
      ...common,
      type: 'field',
      name: 'field',
      grid: { shape, values: real },
      colour: { label: `Re ${symbol}`, map: 'diverging' },
    },
    {
      ...common,
      type: 'field',
      name: 'amplitude',
      title: common.title.replace('Field', 'Amplitude'),
      grid: { shape, values: modulus },
      colour: { label: `|${symbol}|`, map: 'sequential' },
    },
  ]
}
