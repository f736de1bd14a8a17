import { formatNumber } from '../format'
import { rangesOf } from '../geometry/place'
import type { FreeMotion } from '../study-kind'
import { heldAxes, type ElasticInput } from './fields'

export function formatPoint(point: readonly number[]): string {
  return `(${point.map((value) => formatNumber(Math.abs(value) < 1e-12 ? 0 : value, 4)).join(', ')})`
}

function cross([a, b, c = 0]: number[], [x, y, z = 0]: number[]): number[] {
  return [b * z - c * y, c * x - a * z, a * y - b * x]
}

const unit = (axis: number, dimension = 3) => Array.from({ length: dimension }, (_, i) => Number(i === axis))

/** The directions about which a turn moves no held point, given the rows r with r · ω = 0. */
function freeTurns(rows: number[][], dimension: number): number[][] {
  const tolerance = 1e-9
  const longest = (vectors: number[][]) =>
    vectors.reduce((best, row) => (Math.hypot(...row) > Math.hypot(...best) ? row : best), [0, 0, 0])
  const isFree = (turn: number[]) =>
    rows.every(([x, y, z]) => Math.abs(x * turn[0] + y * turn[1] + z * turn[2]) < tolerance)
  const alongAxes = (dimension === 2 ? [2] : [0, 1, 2]).map((axis) => unit(axis)).filter(isFree)
  if (dimension === 2 || alongAxes.length > 0) return alongAxes
  const first = longest(rows)
  const normal = longest(rows.map((row) => cross(first, row)))
  const skew = Math.hypot(...normal) > tolerance ** 2 ? normal : cross(first, unit(0))
  return [skew.map((value) => value / Math.hypot(...skew))].filter(isFree)
}

/** The rigid motions of a body in a box of `size`, where `held[a]` lists the points that cannot move along a. */
export function rigidMotions(size: readonly number[], held: number[][][]): FreeMotion[] {
  const dimension = size.length
  const scale = Math.max(...size)
  const slides = size.flatMap((_, axis) =>
    held[axis].length ? [] : [{ label: `slide along ${'xyz'[axis]}`, slide: unit(axis, dimension) }],
  )
  // A slide can make up for a turn at one point for each axis, so only offsets from that point count.
  const rows = held.flatMap((points, axis) =>
    points.map((point) =>
      cross(
        point.map((value, i) => (value - points[0][i]) / scale),
        unit(axis),
      ),
    ),
  )
  const turns = freeTurns(rows, dimension).map((direction) => {
    const along = direction.indexOf(1)
    const pivot = size.map((length, axis) => {
      const across = along < 0 || along === axis ? undefined : held[3 - along - axis][0]
      return (across ?? held.flat()[0])?.[axis] ?? length / 2
    })
    const line = `a line along ${'xyz'[along] ?? formatPoint(direction)} through `
    return { label: `turn about ${dimension === 2 ? '' : line}${formatPoint(pivot)}`, turnAbout: pivot }
  })
  return [...slides, ...turns]
}

export function freeMotions({ geometry: { size }, supports }: ElasticInput): FreeMotion[] {
  const held = size.map((): number[][] => [])
  for (const support of supports) {
    const corners = rangesOf(support.at, size).reduce<number[][]>(
      (points, range) => points.flatMap((point) => range.map((value) => [...point, value])),
      [[]],
    )
    for (const axis of heldAxes(support, size.length)) held[axis].push(...corners)
  }
  return rigidMotions(size, held)
}
