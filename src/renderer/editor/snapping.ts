import { gridStep } from '@/figures/field/field-scene'
import type { Projection } from '@/figures/projection'
import { tidy } from '@/model/geometry/handles'
import type { Geometry, Point } from '@/model/geometry/schema'

/** Rounds to the grid, or without it to about a pixel. The sides of a domain attract either way. */
export function snapper(projection: Projection, geometry: Geometry, isOn: boolean) {
  const fine = 10 ** Math.floor(Math.log10(1 / projection.scaleX))
  const step = isOn ? gridStep(projection) : fine
  const round = (value: number, unit: number) => tidy(unit * Math.round(value / unit))
  return {
    step,
    point: (point: Point) =>
      point.map((value, axis) => {
        const sides = geometry.type === 'domain' ? [0, geometry.size[axis]] : []
        return sides.find((side) => Math.abs(side - value) * projection.scaleX < 9) ?? round(value, step)
      }) as Point,
    length: (value: number) =>
      round(value, isOn && geometry.type === 'cell' ? step / 5 : isOn ? step / 2 : fine),
    angle: (degrees: number) => round(((degrees + 540) % 360) - 180, isOn ? 5 : 0.1),
  }
}

export type Snapper = ReturnType<typeof snapper>
