import { rangesOf } from '../../../geometry/place'
import { heldAxes, type ElasticInput, type Support } from './fields'

/** The side of the box that a support lies on, if it holds only the direction across that side. */
export function sideOf(support: Support, size: readonly number[]): { axis: number; at: number } | undefined {
  const [axis, ...others] = heldAxes(support, size.length)
  const [from, to] = rangesOf(support.at, size)[axis] ?? []
  return support.at.on === undefined &&
    others.length === 0 &&
    from === to &&
    (from === 0 || from === size[axis])
    ? { axis, at: from }
    : undefined
}

/** For each axis, where its plane of symmetry lies, if it has one. */
export function mirrorSides({ geometry: { size }, supports }: ElasticInput): (number | undefined)[] {
  const sides = supports.filter(({ mirror }) => mirror).map((support) => sideOf(support, size))
  return size.map((_, axis) => sides.find((side) => side?.axis === axis)?.at)
}
