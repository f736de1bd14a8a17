import type { Doubles } from '@/solver/numerics/arena-arrays'
import type { Arena } from '@/solver/numerics/heap'
import { SparseFactor } from '@/solver/numerics/sparse/factor'
import type { FlowProblem } from './problem'
import type { Staggered } from './staggered'
import { centrePressure, Momentum, type StokesReport, type StokesSolver } from './stokes'

/** The stream function s at the vertices, shaped (ny + 1, nx + 1): u = ∂s/∂y and v = −∂s/∂x. */
export function streamFunctionOf(layout: Staggered, flow: Float64Array): Float64Array {
  const [nx, ny] = layout.grid.cells
  const [hx, hy] = layout.grid.spacing
  const [u, v] = [layout.component(flow, 0), layout.component(flow, 1)]
  const origin = layout.places[0]
  const stream = new Float64Array((nx + 1) * (ny + 1))
  for (let i = 0; i < nx; i++) stream[i + 1] = stream[i] - hx * v[origin + i]
  for (let j = 0; j < ny; j++) {
    for (let i = 0, vertex = j * (nx + 1); i <= nx; i++, vertex++)
      stream[vertex + nx + 1] = stream[vertex] + hy * u[origin + i + j * layout.strides[1]]
  }
  return stream
}

/** μ∇⁴ on the inner vertices, with clamped walls: the lower triangle of a 13-point stencil. */
function biharmonic({ layout, input }: FlowProblem) {
  const [mx, my] = layout.grid.cells.map((count) => count - 1)
  const [kx, ky] = layout.grid.spacing.map((spacing) => 1 / spacing ** 2)
  const stencil = [
    [0, -2, ky * ky],
    [-1, -1, 2 * kx * ky],
    [0, -1, -4 * ky * (kx + ky)],
    [1, -1, 2 * kx * ky],
    [-2, 0, kx * kx],
    [-1, 0, -4 * kx * (kx + ky)],
    [0, 0, 6 * kx * kx + 6 * ky * ky + 8 * kx * ky],
  ]
  const size = mx * my
  const rowStarts = new Int32Array(size + 1)
  const columns = new Int32Array(stencil.length * size)
  const values = new Float64Array(columns.length)
  const coordinates = [new Int32Array(size), new Int32Array(size)]
  let entry = 0
  for (let row = 0; row < size; row++) {
    const i = (coordinates[0][row] = row % mx)
    const j = (coordinates[1][row] = Math.floor(row / mx))
    for (const [di, dj, weight] of stencil) {
      if (i + di < 0 || i + di >= mx || j + dj < 0) continue
      columns[entry] = row + di + mx * dj
      values[entry++] = input.viscosity * weight
    }
    if (i === 0 || i === mx - 1) values[entry - 1] += input.viscosity * kx * kx
    if (j === 0 || j === my - 1) values[entry - 1] += input.viscosity * ky * ky
    rowStarts[row + 1] = entry
  }
  const pattern = { size, rowStarts, columns: columns.subarray(0, entry) }
  return { pattern, coordinates, values: values.subarray(0, entry) }
}

/** A flow is solved when a further correction is below this share of the greatest speed. */
const tolerance = 1e-8
const mostCorrections = 8

function largestMagnitude(values: Float64Array): number {
  let largest = 0
  for (let index = 0; index < values.length; index++) largest = Math.max(largest, Math.abs(values[index]))
  return largest
}

/** The 2D solver. Every velocity without divergence is a curl, which leaves one definite system and no pressure. */
export class StreamSolver implements StokesSolver {
  private readonly momentum: Momentum
  private readonly factor: SparseFactor
  private readonly viscous: Float64Array
  /** The place of each inner vertex: that of the cell above and to its right. */
  private readonly vertices: Int32Array
  private readonly flow: Doubles
  private readonly product: Doubles
  private readonly stream: Float64Array

  constructor(
    arena: Arena,
    private readonly problem: FlowProblem,
  ) {
    const { layout, boundary } = problem
    const { pattern, coordinates, values } = biharmonic(problem)
    const row = layout.strides[1]
    this.momentum = new Momentum(arena, problem)
    this.factor = new SparseFactor(arena, pattern, { coordinates })
    this.viscous = values
    this.vertices = layout.places.filter((place) => layout.inside[place - 1 - row])
    this.flow = arena.doubles(boundary.length)
    this.product = arena.doubles(boundary.length)
    this.stream = new Float64Array(pattern.size)
  }

  *solve(drag: Float64Array, flow: Float64Array): Generator<unknown, StokesReport, void> {
    this.momentum.setDrag(drag)
    this.assemble(drag)
    if (this.factor.refactor().negative > 0) return { solved: false, iterations: 0 }
    yield
    this.flow.set(flow)
    this.removeDivergence()
    const solved = this.refine()
    this.integratePressure()
    flow.set(this.flow)
    return { solved, iterations: 0 }
  }

  /** Iterative refinement, which both checks the factorization and mends its rounding. */
  private refine(): boolean {
    const spacing = Math.min(...this.problem.layout.grid.spacing)
    for (let count = 0; count < mostCorrections; count++) {
      this.correct()
      if (largestMagnitude(this.stream) / spacing <= tolerance * largestMagnitude(this.flow)) return true
    }
    return false
  }

  /** What each row of cells gains runs along it, and then up the last column. The pressure is cleared. */
  private removeDivergence(): void {
    const { layout } = this.problem
    const [nx, ny] = layout.grid.cells
    const [hx, hy] = layout.grid.spacing
    const row = layout.strides[1]
    const [u, v, pressure] = [0, 1, 2].map((index) => layout.component(this.flow, index))
    for (let j = 0; j < ny; j++) {
      const last = layout.places[j * nx + nx - 1]
      for (let place = last - nx + 1; place < last; place++)
        u[place + 1] = u[place] + (hx / hy) * (v[place] - v[place + row])
      if (j < ny - 1) v[last + row] = v[last] + (hy / hx) * (u[last] - u[last + 1])
    }
    pressure.fill(0)
  }

  /** Adds −∇·(α∇s) to the biharmonic. */
  private assemble(drag: Float64Array): void {
    const { layout } = this.problem
    const { values, pattern } = this.factor
    const [kx, ky] = layout.grid.spacing.map((spacing) => 1 / spacing ** 2)
    const [onU, onV] = [layout.component(drag, 0), layout.component(drag, 1)]
    const [width, row] = [layout.grid.cells[0] - 1, layout.strides[1]]
    values.set(this.viscous)
    this.vertices.forEach((place, unknown) => {
      const [west, south] = [kx * onV[place - 1], ky * onU[place - row]]
      const diagonal = pattern.rowStarts[unknown + 1] - 1
      values[diagonal] += west + south + kx * onV[place] + ky * onU[place]
      for (let entry = pattern.rowStarts[unknown]; entry < diagonal; entry++) {
        const gap = unknown - pattern.columns[entry]
        if (gap === 1) values[entry] -= west
        else if (gap === width) values[entry] -= south
      }
    })
  }

  /** f − (α − μ∇²) u on the inner faces, which is ∇p once the flow is solved. */
  private imbalance(): Float64Array[] {
    const { product, problem } = this
    const { force, layout } = problem
    this.momentum.apply(this.flow, product)
    for (let face = 0; face < force.length; face++) product[face] = force[face] - product[face]
    return [layout.component(product, 0), layout.component(product, 1)]
  }

  /** Adds the curl that removes the curl of the imbalance. */
  private correct(): void {
    const { layout } = this.problem
    const { stream, vertices } = this
    const [hx, hy] = layout.grid.spacing
    const row = layout.strides[1]
    const [fx, fy] = this.imbalance()
    vertices.forEach((place, unknown) => {
      stream[unknown] = (fx[place - row] - fx[place]) / hy + (fy[place] - fy[place - 1]) / hx
    })
    this.factor.solve(stream)
    const [u, v] = [layout.component(this.flow, 0), layout.component(this.flow, 1)]
    vertices.forEach((place, unknown) => {
      u[place - row] += stream[unknown] / hy
      u[place] -= stream[unknown] / hy
      v[place - 1] -= stream[unknown] / hx
      v[place] += stream[unknown] / hx
    })
  }

  /** The imbalance has no curl, so any path gives the same pressure. */
  private integratePressure(): void {
    const { layout } = this.problem
    const [hx, hy] = layout.grid.spacing
    const row = layout.strides[1]
    const [fx, fy] = this.imbalance()
    const pressure = layout.component(this.flow, 2)
    for (const place of layout.places) {
      if (layout.inside[place - 1]) pressure[place] = pressure[place - 1] + hx * fx[place]
      else if (layout.inside[place - row]) pressure[place] = pressure[place - row] + hy * fy[place]
    }
    centrePressure(this.problem, this.flow)
  }
}
