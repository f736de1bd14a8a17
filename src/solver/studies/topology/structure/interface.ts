// The terms that shape the phase field's edge, on cell centres. They are written as fluxes through faces, so they
// conserve Σφ, and none passes the sides of the box or of a void shape.
import { roleCodes, type RegularGrid } from '@/solver/mesh/grid'
import { latticeIndices } from '@/solver/mesh/indices'
import { cornerOffsets, firstCorners, nodeCount, nodeStrides } from '@/solver/mesh/nodes'

const clip = (value: number) => (value < 0 ? 0 : value > 1 ? 1 : value)

export class Interface {
  /** For each corner of a vertex's stencil, the cell there for every vertex, mirrored at the sides. */
  private readonly around: Int32Array[]
  private readonly firsts: Int32Array
  private readonly corners: number[]
  /** At each vertex: the mean of a field, and its gradient along each axis. */
  private readonly means: Float64Array
  private readonly gradients: Float64Array[]
  /** For each axis, the cells whose far face lets flux through. */
  private readonly openFaces: Int32Array[]

  constructor(
    private readonly grid: RegularGrid,
    private readonly roles: Uint8Array,
    private readonly width: number,
  ) {
    const { cells } = grid
    this.firsts = firstCorners(cells)
    this.corners = cornerOffsets(cells)
    this.around = this.corners.map((_, corner) => {
      const beside = (count: number, axis: number) =>
        Array.from({ length: count + 1 }, (_, i) =>
          Math.max(0, Math.min(count - 1, i - 1 + ((corner >> axis) & 1))),
        )
      return latticeIndices(cells.map(beside), cells)
    })
    this.means = new Float64Array(nodeCount(cells))
    this.gradients = cells.map(() => this.means.slice())
    const isActive = (cell: number) => roles[cell] !== roleCodes.void
    this.openFaces = this.cellStrides().map((stride, axis) =>
      this.firsts
        .map((_, cell) => cell)
        .filter(
          (cell) =>
            Math.floor(cell / stride) % cells[axis] < cells[axis] - 1 &&
            isActive(cell) &&
            isActive(cell + stride),
        ),
    )
  }

  private cellStrides(): number[] {
    return nodeStrides(this.grid.cells.map((count) => count - 1))
  }

  /** Fills the means and gradients at the vertices. Void cells take the mean of the others. */
  private differentiate(field: Float64Array): void {
    const { around, means, gradients, roles } = this
    const factors = this.grid.spacing.map((length) => 2 / (around.length * length))
    for (let vertex = 0; vertex < means.length; vertex++) {
      let sum = 0
      let active = 0
      for (let corner = 0; corner < around.length; corner++) {
        const cell = around[corner][vertex]
        if (roles[cell] === roleCodes.void) continue
        sum += field[cell]
        active++
      }
      means[vertex] = active ? sum / active : 0
      for (let axis = 0; axis < factors.length; axis++) {
        let rise = 0
        for (let corner = 0; corner < around.length; corner++) {
          const cell = around[corner][vertex]
          if (roles[cell] !== roleCodes.void)
            rise += (field[cell] - means[vertex]) * (2 * ((corner >> axis) & 1) - 1)
        }
        gradients[axis][vertex] = factors[axis] * rise
      }
    }
  }

  /** |∇field| in each cell, from the mean of the gradients at its vertices. */
  private slopes(field: Float64Array): Float64Array {
    this.differentiate(field)
    return field.map((_, cell) => {
      let square = 0
      for (const gradient of this.gradients) {
        let sum = 0
        for (const offset of this.corners) sum += gradient[this.firsts[cell] + offset]
        square += sum * sum
      }
      return Math.sqrt(square) / this.corners.length
    })
  }

  /** ∇·(D ∇field − p(field) n), with the nine-point Laplacian in 2D and the seven-point one in 3D. */
  private divergence(field: Float64Array, diffusion: number, sharpening = 0, regulariser = 1): Float64Array {
    const { means, gradients, firsts, grid } = this
    this.differentiate(field)
    // The nine-point stencil is two thirds of the flux across a face, and a third of that at its vertices.
    const atVertices = grid.dimension === 2 ? diffusion / 3 : 0
    for (let vertex = 0; vertex < means.length; vertex++) {
      let square = regulariser ** 2
      for (const gradient of gradients) square += gradient[vertex] * gradient[vertex]
      const factor = atVertices - (sharpening * means[vertex] * (1 - means[vertex])) / Math.sqrt(square)
      for (const gradient of gradients) gradient[vertex] *= factor
    }
    const rates = new Float64Array(field.length)
    this.cellStrides().forEach((stride, axis) => {
      const length = grid.spacing[axis]
      const face = this.corners.filter((_, corner) => (corner >> axis) & 1)
      for (const cell of this.openFaces[axis]) {
        let flux = ((diffusion - atVertices) * (field[cell + stride] - field[cell])) / length
        for (const offset of face) flux += gradients[axis][firsts[cell] + offset] / face.length
        rates[cell] += flux / length
        rates[cell + stride] -= flux / length
      }
    })
    return rates
  }

  /** One explicit step of φₜ = ε [ε ∇²φ − ∇·(φ(1 − φ) n)], which keeps the profile and moves no edge. */
  curvatureFreeStep(phase: Float64Array, timeStep: number, regulariser: number): Float64Array {
    const rates = this.divergence(phase, this.width ** 2, this.width, regulariser / this.width)
    return phase.map((value, cell) => clip(value + timeStep * rates[cell]))
  }

  /** One explicit step of φₜ = ε² ∇²φ − ½ φ(1 − φ)(1 − 2φ). */
  classicalStep(phase: Float64Array, timeStep: number): Float64Array {
    const rates = this.divergence(phase, this.width ** 2)
    return phase.map((value, cell) =>
      clip(value + timeStep * (rates[cell] - 0.5 * value * (1 - value) * (1 - 2 * value))),
    )
  }

  /** Relaxes ψ = ε ln(φ/(1 − φ)) towards a signed distance, for a fixed time: more would round the corners off. */
  redistance(phase: Float64Array): Float64Array {
    const cell = Math.min(...this.grid.spacing)
    const step = 0.3 * cell
    const distance = phase.map((value) => {
      const inside = Math.max(1e-6, Math.min(1 - 1e-6, value))
      return this.width * Math.log(inside / (1 - inside))
    })
    const signs = this.slopes(distance).map((slope, i) =>
      Math.tanh(((3 / cell) * distance[i]) / (slope + 1e-5)),
    )
    for (let sweep = 0; sweep < (8 * this.width) / step; sweep++) {
      const slopes = this.slopes(distance)
      const smoothing = this.divergence(distance, 0.1 * cell)
      for (let i = 0; i < distance.length; i++)
        distance[i] += step * (smoothing[i] + (1 - slopes[i]) * signs[i])
    }
    return distance.map((value) => profile(value, this.width))
  }

  /** |ε |∇φ| − φ(1 − φ)| in each cell, which is zero for the profile at rest. */
  defect(phase: Float64Array): Float64Array {
    return this.slopes(phase).map((slope, cell) =>
      this.roles[cell] === roleCodes.design
        ? Math.abs(this.width * slope - phase[cell] * (1 - phase[cell]))
        : 0,
    )
  }
}

/** The phase at rest, at a signed distance from the edge. */
export function profile(distance: number, width: number): number {
  return (1 + Math.tanh(distance / (2 * width))) / 2
}
