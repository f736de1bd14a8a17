import type { Stroke } from '@/model/api/figure'
import { contourStroke } from '@/solver/mesh/contours'
import type { FlowProblem } from './problem'
import type { Staggered } from './staggered'
import { streamFunctionOf } from './stream-function'

/** Contours of the stream function, with an equal flow between each two. */
function planeStreamlines(layout: Staggered, flow: Float64Array): number[] {
  const { shape, bounds } = layout.grid
  const values = streamFunctionOf(layout, flow)
  const low = values.reduce((a, b) => Math.min(a, b))
  const high = values.reduce((a, b) => Math.max(a, b))
  const grid = { shape: shape.map((count) => count + 1), values, at: 'nodes' as const }
  const count = 16
  return Array.from({ length: count }, (_, line) => {
    const { points } = contourStroke(grid, bounds, low + ((line + 0.5) / count) * (high - low))
    return [...points, NaN, NaN]
  }).flat()
}

/** The flow's direction, from the faces of the cell that holds the point. There is none outside the box. */
function directionAt({ grid, strides, places, length }: Staggered, flow: Float64Array, point: number[]) {
  const position = point.map((value, axis) => value / grid.spacing[axis])
  if (!position.every((value, axis) => value >= 0 && value < grid.cells[axis])) return undefined
  const place = position.reduce((sum, value, axis) => sum + Math.floor(value) * strides[axis], places[0])
  const velocity = position.map((value, axis) => {
    const face = axis * length + place
    return flow[face] + (value % 1) * (flow[face + strides[axis]] - flow[face])
  })
  const speed = Math.hypot(...velocity)
  return velocity.map((component) => component / speed)
}

/** Paths from a ring of points in each inlet, seen along z. */
function tracedStreamlines({ layout, openings }: FlowProblem, flow: Float64Array): number[] {
  const step = Math.min(...layout.grid.spacing) / 3
  const mostSteps = 12 * layout.grid.cells.reduce((sum, count) => sum + count)
  const points: number[] = []
  for (const { center, radius, axis, along, far } of openings.filter(({ inflow }) => inflow > 0)) {
    for (let seed = 0; seed < 12; seed++) {
      const angle = ((seed + 0.25) * Math.PI) / 6
      let point = center.with(axis, center[axis] + (far ? -step : step))
      point[along[0]] += 0.6 * radius * Math.cos(angle)
      point[along[1]] += 0.6 * radius * Math.sin(angle)
      for (let count = 0; count < mostSteps; count++) {
        const direction = directionAt(layout, flow, point)
        if (!direction) break
        if (count % 2 === 0) points.push(point[0], point[1])
        point = point.map((value, index) => value + step * direction[index])
      }
      points.push(NaN, NaN)
    }
  }
  return points
}

export function streamlines(problem: FlowProblem, flow: Float64Array): Stroke {
  const { layout } = problem
  const points = layout.dimension === 2 ? planeStreamlines(layout, flow) : tracedStreamlines(problem, flow)
  return { points: Float32Array.from(points), line: 'accent', width: 1, label: 'Streamlines' }
}
