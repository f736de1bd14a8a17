// Total Lagrangian equilibrium on a cloud of nodes: R(u) = f_int(u) + K_springs u − f = 0, by Newton's method.
import type { Material } from '@/model/kinds/shared/elasticity/fields'
import type { Doubles, Integers } from '@/solver/numerics/arena-arrays'
import type { Arena } from '@/solver/numerics/heap'
import { SparseFactor } from '@/solver/numerics/sparse/factor'
import { entryIndex, multiplySymmetric, patternOfElements } from '@/solver/numerics/sparse/pattern'
import { addScaled, norm } from '@/solver/numerics/vector'
import { lameOf } from '@/solver/physics/elasticity/element'
import { MaterialPoint } from './material'
import { cellPoints, type Quadrature } from './quadrature'
import { differentiate, integrate } from './quadrature.wasm'

/** A measure l·u of the displacement, as the entries of l by unknown. Nodal parameters are not displacements. */
export type Gauge = Map<number, number>

/** A spring with the matrix k l lᵀ. Supports are very stiff ones. */
export interface Spring {
  gauge: Gauge
  stiffness: number
}

const mostNewtonSteps = 15
const shortestLoadStep = 1 / 64

export class Equilibrium {
  /** The nodal parameters of the last equilibrium found, which are the first guess of the next. */
  readonly u: Doubles
  /** At each Gauss point: the stiffness as a share of the material's, and the factor η on nonlinear terms. */
  readonly stiffness: Float64Array
  readonly fade: Float64Array
  private readonly factor: SparseFactor
  private readonly springValues: Float64Array
  private readonly targets: Integers
  private readonly point: MaterialPoint
  private readonly weights: number[]
  private readonly work: Record<
    'gradients' | 'adjoint' | 'stresses' | 'moduli' | 'scratch' | 'residual',
    Doubles
  >

  constructor(
    arena: Arena,
    private readonly quadrature: Quadrature,
    private readonly material: Material,
    springs: Spring[],
    private readonly tolerance: number,
  ) {
    const { cloud, grid, nodesOfCells } = quadrature
    const points = cellPoints.length * grid.count
    const size = 2 * cloud.count
    const elements = [
      ...nodesOfCells.map((nodes) => nodes.flatMap((node) => [2 * node, 2 * node + 1])),
      ...springs.map(({ gauge }) => [...gauge.keys()].flatMap((unknown) => [unknown, unknown ^ 1])),
    ]
    const pattern = patternOfElements(size, elements.length, (element) => elements[element])
    // Unscattered positions give straight separators.
    const coordinates = [0, 1].map((axis) =>
      new Int32Array(size).map((_, unknown) =>
        axis ? (unknown >> 1) / cloud.counts[0] : (unknown >> 1) % cloud.counts[0],
      ),
    )
    this.factor = new SparseFactor(arena, pattern, { coordinates })
    this.springValues = new Float64Array(pattern.columns.length)
    for (const { gauge, stiffness } of springs) {
      for (const [row, first] of gauge) {
        for (const [column, second] of gauge)
          if (column <= row) this.springValues[entryIndex(pattern, row, column)] += stiffness * first * second
      }
    }
    this.targets = arena.integers(nodesOfCells.reduce((sum, { length }) => sum + length * (length + 1), 0))
    let slot = 0
    for (const nodes of nodesOfCells) {
      for (let row = 0; row < nodes.length; row++) {
        for (let column = 0; column <= row; column++) {
          this.targets[slot++] = entryIndex(pattern, 2 * nodes[row], 2 * nodes[column])
          this.targets[slot++] = entryIndex(pattern, 2 * nodes[row] + 1, 2 * nodes[column])
        }
      }
    }
    this.u = arena.doubles(size)
    this.stiffness = new Float64Array(points).fill(1)
    this.fade = new Float64Array(points)
    this.point = new MaterialPoint(lameOf(material, 2))
    this.weights = cellPoints.map(({ share }) => share * grid.cellVolume * material.thickness)
    this.work = {
      gradients: arena.doubles(4 * points),
      adjoint: arena.doubles(4 * points),
      stresses: arena.doubles(4 * points),
      moduli: arena.doubles(16 * points),
      scratch: arena.doubles(128),
      residual: arena.doubles(size),
    }
  }

  /** ∂uᵢ/∂xₖ at every Gauss point. The array is reused. */
  gradients(): Float64Array {
    differentiate(...this.quadrature.layout, this.u, this.work.gradients)
    return this.work.gradients
  }

  /** Fills the residual and factors the tangent. A pivot that is not positive means that the body buckles. */
  private linearize(forces: Float64Array, share: number): boolean {
    const { factor, point, stiffness, fade, weights } = this
    const { stresses, moduli, scratch, residual } = this.work
    const gradients = this.gradients()
    for (let index = 0; index < stiffness.length; index++) {
      point.load(gradients, index, fade[index])
      point.linearize(weights[index % weights.length] * stiffness[index], index, stresses, moduli)
    }
    multiplySymmetric(factor.pattern, this.springValues, this.u, residual)
    for (let unknown = 0; unknown < residual.length; unknown++) residual[unknown] -= share * forces[unknown]
    factor.values.set(this.springValues)
    integrate(...this.quadrature.layout, stresses, moduli, this.targets, scratch, residual, factor.values)
    return factor.refactor().negative === 0
  }

  /** Newton's method from the present u, under a share of the forces. If it fails, u is left as it was. */
  private iterate(forces: Float64Array, share: number): boolean {
    const { residual } = this.work
    const before = this.u.slice()
    const isLinear = !this.fade.some(Boolean)
    for (let step = 0; step < mostNewtonSteps && this.linearize(forces, share); step++) {
      this.factor.solve(residual)
      addScaled(this.u, -1, residual)
      if (isLinear || norm(residual) <= this.tolerance * norm(this.u)) return true
    }
    this.u.set(before)
    return false
  }

  /** Raises the forces from one share, whose equilibrium u holds, to another, halving the step on failure. */
  follow(forces: Float64Array, from: number, to: number, firstStep = to - from): boolean {
    for (let share = from, step = firstStep; share < to;) {
      if (step < shortestLoadStep) return false
      const next = Math.min(to, share + step)
      if (this.iterate(forces, next)) share = next
      else step /= 2
    }
    return true
  }

  /** Finds equilibrium from the last one, or else from rest. If there is none, the last one is kept. */
  settle(forces: Float64Array): boolean {
    if (this.iterate(forces, 1)) return true
    const before = this.u.slice()
    this.u.fill(0)
    if (this.follow(forces, 0, 1, 0.25)) return true
    this.u.set(before)
    return false
  }

  /** How a gauge's reading changes, as each point's stiffness and η change at the given rates. By the adjoint. */
  sensitivity(gauge: Gauge, stiffnessRates: Float64Array, fadeRates: Float64Array): Float64Array {
    const { point, stiffness, fade, weights } = this
    const { adjoint, residual } = this.work
    residual.fill(0)
    for (const [unknown, entry] of gauge) residual[unknown] = entry
    this.factor.solve(residual)
    differentiate(...this.quadrature.layout, residual, adjoint)
    const gradients = this.gradients()
    return stiffnessRates.map((rate, index) => {
      if (rate === 0) return 0
      point.load(gradients, index, fade[index])
      return (
        -weights[index % weights.length] *
        point.workRate(adjoint, index, stiffness[index], rate, fadeRates[index])
      )
    })
  }

  read(gauge: Gauge): number {
    return [...gauge].reduce((sum, [unknown, entry]) => sum + entry * this.u[unknown], 0)
  }

  /** Von Mises stress at every Gauss point. */
  stress(): Float64Array {
    const gradients = this.gradients()
    return this.stiffness.map((share, index) => {
      this.point.load(gradients, index, this.fade[index])
      return share * this.point.vonMises(this.material.law === 'plane-stress')
    })
  }
}
