// J = ∫ (μ/2)|∇u|² − f·u + (α/2) φ |u|² + γ (ε/2)|∇φ|² + γ F/ε + (λ/2)(φ − 1)² on obstacles, + (β/2)(∫φ − V₀)²,
// with F = φ²(1 − φ)²/4. The sums are those of which the discrete equations are the exact derivatives.
import { roleCodes } from '@/solver/mesh/grid'
import type { FlowProblem } from './problem'
import type { Staggered } from './staggered'

export type Parts = Record<'viscous' | 'drag' | 'force' | 'interface' | 'obstacle' | 'volume', number>

export const totalOf = (parts: Parts): number => Object.values(parts).reduce((sum, part) => sum + part)

/** F′. */
export const wellSlope = (phase: number): number => 0.5 * phase * (1 - phase) * (1 - 2 * phase)

export function solidVolumeOf({ grid }: Staggered, phase: Float64Array): number {
  let sum = 0
  for (let place = 0; place < phase.length; place++) sum += phase[place]
  return sum * grid.cellVolume
}

/** |u|² in each cell, as a field: the mean of the squares on its faces. */
export function speedSquared(layout: Staggered, flow: Float64Array): Float64Array {
  const squares = new Float64Array(layout.length)
  layout.strides.forEach((stride, axis) => {
    const u = layout.component(flow, axis)
    for (const place of layout.places) squares[place] += (u[place] ** 2 + u[place + stride] ** 2) / 2
  })
  return squares
}

/** α times the mean φ of the two cells at each face. */
export function faceDrag({ layout, input }: FlowProblem, phase: Float64Array): Float64Array {
  const drag = new Float64Array(layout.dimension * layout.length)
  layout.strides.forEach((stride, axis) => {
    const onFaces = layout.component(drag, axis)
    for (const place of layout.places)
      onFaces[place] = (input.drag * (phase[place] + phase[place - stride])) / 2
  })
  return drag
}

/** Σ |∇u|² over the cells. Each has half of its two faces, and a wall is half a cell away. */
function shearSquared(layout: Staggered, flow: Float64Array): number {
  const { strides, places, inside, grid } = layout
  let total = 0
  strides.forEach((own, axis) => {
    const u = layout.component(flow, axis)
    strides.forEach((stride, across) => {
      let sum = 0
      for (const place of places) {
        const low = u[place]
        const high = u[place + own]
        if (across === axis) {
          sum += (high - low) ** 2
          continue
        }
        if (!inside[place - stride]) sum += low ** 2 + high ** 2
        if (!inside[place + stride]) sum += low ** 2 + high ** 2
        else sum += ((u[place + stride] - low) ** 2 + (u[place + own + stride] - high) ** 2) / 2
      }
      total += sum / grid.spacing[across] ** 2
    })
  })
  return total
}

export function flowParts({ layout, input, force }: FlowProblem, flow: Float64Array) {
  const { cellVolume } = layout.grid
  let work = 0
  for (let face = 0; face < force.length; face++) work -= force[face] * flow[face]
  return {
    viscous: (input.viscosity / 2) * cellVolume * shearSquared(layout, flow),
    force: cellVolume * work,
  }
}

export function partsOf(problem: FlowProblem, phase: Float64Array, flow: Float64Array): Parts {
  const { layout, input, width, roles } = problem
  const { places, inside, grid } = layout
  const squares = speedSquared(layout, flow)
  let [leak, well, erosion, slope] = [0, 0, 0, 0]
  for (let cell = 0; cell < places.length; cell++) {
    const value = phase[places[cell]]
    leak += value * squares[places[cell]]
    well += (value * (1 - value)) ** 2 / 4
    if (roles[cell] === roleCodes.solid) erosion += (value - 1) ** 2
  }
  for (const [axis, stride] of layout.strides.entries()) {
    const weight = 1 / grid.spacing[axis] ** 2
    for (const place of places)
      slope += inside[place + stride] * weight * (phase[place + stride] - phase[place]) ** 2
  }
  const { viscous, force } = flowParts(problem, flow)
  return {
    viscous,
    drag: (input.drag / 2) * leak * grid.cellVolume,
    force,
    interface: input.perimeterWeight * ((width / 2) * slope + well / width) * grid.cellVolume,
    obstacle: ((input.obstaclePenalty ?? 0) / 2) * erosion * grid.cellVolume,
    volume: (input.volumePenalty / 2) * (solidVolumeOf(layout, phase) - problem.targetVolume) ** 2,
  }
}

/** L(φ) = −γε∇²φ + λ(φ − 1) on obstacles + β(∫φ − V₀): the linear terms of δJ/δφ, as a field. */
export function linearGradient(problem: FlowProblem, phase: Float64Array): Float64Array {
  const { layout, input, width, roles } = problem
  const { places, inside, grid } = layout
  const gradient = new Float64Array(layout.length)
  const excess = input.volumePenalty * (solidVolumeOf(layout, phase) - problem.targetVolume)
  places.forEach((place, cell) => {
    const hold = roles[cell] === roleCodes.solid ? (input.obstaclePenalty ?? 0) : 0
    gradient[place] = excess + hold * (phase[place] - 1)
  })
  layout.strides.forEach((stride, axis) => {
    const weight = (input.perimeterWeight * width) / grid.spacing[axis] ** 2
    for (const place of places) {
      if (!inside[place + stride]) continue
      const pull = weight * (phase[place + stride] - phase[place])
      gradient[place] -= pull
      gradient[place + stride] += pull
    }
  })
  return gradient
}

export function largestDivergence(layout: Staggered, flow: Float64Array): number {
  const { strides, length, grid } = layout
  return layout.places.reduce((largest, place) => {
    let divergence = 0
    for (let axis = 0, face = place; axis < strides.length; axis++, face += length)
      divergence += (flow[face + strides[axis]] - flow[face]) / grid.spacing[axis]
    return Math.max(largest, Math.abs(divergence))
  }, 0)
}
