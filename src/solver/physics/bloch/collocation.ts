// The multidomain pseudospectral scheme of Chiang, Yu and Chang: −Δu = λ ε u at each element's inner Chebyshev
// points, and fluxes that sum to zero at each point that elements share.
import type { Point } from '@/model/geometry/schema'
import { borderFirstRanks } from '@/solver/mesh/elements/condensed-factor'
import { metricLength, fillMetrics } from '@/solver/mesh/elements/space'
import { mapLength } from '@/solver/mesh/quads/mesh'
import { edgeNode, mapNodes, numberNodes, type Numbering } from '@/solver/mesh/quads/nodes'
import { condense } from '@/solver/numerics/dense/condensation'
import { DenseLu } from '@/solver/numerics/dense/factors'
import {
  blockOf,
  matrixOf,
  multiply,
  multiplyInto,
  transposed,
  zeroMatrix,
  type Matrix,
} from '@/solver/numerics/dense/matrix'
import { withArena, type Arena } from '@/solver/numerics/heap'
import { chebyshevLobatto, LagrangeBasis } from '@/solver/numerics/polynomials'
import { dissect } from '@/solver/numerics/sparse/dissection'
import { graphOf } from '@/solver/numerics/sparse/graph'
import { patternOfElements } from '@/solver/numerics/sparse/pattern'
import type { BlochOperator } from './operator'

/** An element with its inner points eliminated. */
interface Subdomain {
  epsilon: number
  interior: DenseLu
  /** Row b is the inner solution for a unit value at border point b, negated. */
  response: Matrix
  /** The outward flux at each border point, from the inner values. */
  innerFlux: Matrix
  /** The same from the border values, once the inner ones have followed. */
  borderFlux: Matrix
  /** The slot of each border point. */
  slots: number[]
}

/** The shared points renumbered by nested dissection, which keeps their LU factors sparse. */
function dissected(numbering: Numbering, elements: number): Numbering {
  const { skeleton, nodes } = numbering
  const slots = nodes.length / elements
  const sharedNodes = (element: number) =>
    nodes.subarray(element * slots, (element + 1) * slots).filter((node) => node < skeleton)
  const ranks = new Int32Array(skeleton)
  dissect(graphOf(patternOfElements(skeleton, elements, sharedNodes))).forEach(
    (node, rank) => (ranks[node] = rank),
  )
  return { ...numbering, nodes: nodes.map((node) => (node < skeleton ? ranks[node] : node)) }
}

/** (A − shift)⁻¹ on the inner points, for any k. A complex vector is two rows, re and im. */
export class Collocation {
  readonly basis: LagrangeBasis
  readonly maps: Float64Array
  readonly metrics: Float64Array
  readonly shift: number
  private readonly numbering: Numbering
  private readonly ranks: Int32Array
  private readonly derivative: Float64Array
  private readonly subdomains: Subdomain[]

  /** The mesh, materials and polarization are those of `operator`. */
  constructor(
    arena: Arena,
    operator: BlochOperator,
    readonly degree: number,
  ) {
    const { mesh } = operator.space
    this.basis = new LagrangeBasis(chebyshevLobatto(degree))
    this.maps = mapNodes(mesh, this.basis.nodes)
    this.numbering = dissected(numberNodes(mesh, degree), mesh.quads.length)
    const weights = this.basis.nodes.map((x) => Math.sqrt(1 - x * x))
    this.metrics = fillMetrics(
      this.maps,
      weights,
      new Float64Array(metricLength * this.numbering.nodes.length),
    )
    this.ranks = borderFirstRanks(degree)
    this.derivative = this.basis.derivativeMatrix()
    // Below zero, because zero is an eigenvalue at Γ.
    this.shift =
      -Math.max(...operator.crystal.zone.polygon.map(([x, y]) => x * x + y * y)) /
      operator.crystal.meanEpsilon
    this.subdomains = mesh.quads.map(({ region }, element) =>
      this.subdomain(arena, element, operator.crystal.epsilons[region], operator.stiffness[element]),
    )
  }

  /** Factors the skeleton's equations at a Cartesian k, and returns the solver of rows. */
  inverseAt(arena: Arena, k: Point): (rows: Matrix) => void {
    const { skeleton, nodes } = this.numbering
    // The unknown at a shared point is the periodic part of u, which each copy multiplies by its own phase.
    const blochAngle = (slot: number) =>
      2 * Math.PI * (k[0] * this.maps[mapLength * slot] + k[1] * this.maps[mapLength * slot + 1])
    const matrix = arena.doubles(2 * skeleton * skeleton)
    for (const { slots, borderFlux } of this.subdomains) {
      slots.forEach((row, i) =>
        slots.forEach((column, j) => {
          const entry = 2 * (nodes[row] * skeleton + nodes[column])
          matrix[entry] +=
            borderFlux.data[i * slots.length + j] * Math.cos(blochAngle(column) - blochAngle(row))
          matrix[entry + 1] +=
            borderFlux.data[i * slots.length + j] * Math.sin(blochAngle(column) - blochAngle(row))
        }),
      )
    }
    const factor = new DenseLu(arena, matrix, skeleton, { complex: true })
    return (rows) => withArena((scratch) => this.solve(scratch, factor, blochAngle, rows))
  }

  private solve(arena: Arena, factor: DenseLu, blochAngle: (slot: number) => number, rows: Matrix): void {
    const { skeleton, nodes } = this.numbering
    const [inner, border] = [(this.degree - 1) ** 2, 4 * this.degree]
    const shared = arena.doubles(rows.rows * skeleton)
    const local = zeroMatrix(arena, rows.rows, inner)
    const eachBorderValue = (
      slots: number[],
      visit: (own: number, common: number, cos: number, sin: number) => void,
    ) =>
      slots.forEach((slot, i) => {
        const [cos, sin] = [Math.cos(blochAngle(slot)), Math.sin(blochAngle(slot))]
        for (let row = 0; row < rows.rows; row += 2)
          visit(row * border + i, row * skeleton + 2 * nodes[slot], cos, sin)
      })
    this.subdomains.forEach(({ epsilon, interior, innerFlux, slots }, element) => {
      const place = (i: number) => Math.floor(i / inner) * rows.columns + element * inner + (i % inner)
      for (let i = 0; i < local.data.length; i++) local.data[i] = epsilon * rows.data[place(i)]
      interior.solve(local.data)
      for (let i = 0; i < local.data.length; i++) rows.data[place(i)] = local.data[i]
      const { data } = multiply(arena, local, transposed(innerFlux))
      eachBorderValue(slots, (own, common, cos, sin) => {
        shared[common] -= cos * data[own] + sin * data[own + border]
        shared[common + 1] -= cos * data[own + border] - sin * data[own]
      })
    })
    factor.solve(shared)
    const values = zeroMatrix(arena, rows.rows, border)
    this.subdomains.forEach(({ response, slots }, element) => {
      eachBorderValue(slots, (own, common, cos, sin) => {
        values.data[own] = cos * shared[common] - sin * shared[common + 1]
        values.data[own + border] = cos * shared[common + 1] + sin * shared[common]
      })
      multiplyInto(blockOf(rows, 0, element * inner, rows.rows, inner), values, response, -1)
    })
  }

  /** Visits the entries of the rows of ∂/∂x and ∂/∂y at one of an element's points, by the chain rule. */
  private eachSlope(
    element: number,
    point: number,
    visit: (other: number, byX: number, byY: number) => void,
  ): void {
    const width = this.degree + 1
    const [i, j] = [point % width, Math.floor(point / width)]
    const first = metricLength * (element * width * width + point)
    const { metrics, derivative } = this
    for (let m = 0; m < width; m++) {
      visit(
        j * width + m,
        metrics[first] * derivative[i * width + m],
        metrics[first + 1] * derivative[i * width + m],
      )
      visit(
        m * width + i,
        metrics[first + 2] * derivative[j * width + m],
        metrics[first + 3] * derivative[j * width + m],
      )
    }
  }

  /** All of an element's equations, with the border's rows and columns first. */
  private equations(arena: Arena, element: number, epsilon: number, stiffness: number): Matrix {
    const { degree, ranks } = this
    const size = ranks.length
    const matrix = zeroMatrix(arena, size, size)
    ranks.forEach((row, point) => {
      if (row < 4 * degree) return
      matrix.data[row * (size + 1)] -= this.shift * epsilon
      this.eachSlope(element, point, (middle, firstX, firstY) =>
        this.eachSlope(element, middle, (other, byX, byY) => {
          matrix.data[row * size + ranks[other]] -= firstX * byX + firstY * byY
        }),
      )
    })
    for (let edge = 0; edge < 4; edge++) {
      for (let step = 0; step <= degree; step++) {
        const point = edgeNode(degree, edge, step)
        // The outward normal is along −∇η, ∇ξ, ∇η and −∇ξ on the four edges.
        const [x, y] = this.metrics.subarray(metricLength * (element * size + point) + (edge % 2 ? 0 : 2))
        const factor = ((edge === 1 || edge === 2 ? 1 : -1) * stiffness) / Math.hypot(x, y)
        this.eachSlope(element, point, (other, byX, byY) => {
          matrix.data[ranks[point] * size + ranks[other]] += factor * (x * byX + y * byY)
        })
      }
    }
    return matrix
  }

  private subdomain(arena: Arena, element: number, epsilon: number, stiffness: number): Subdomain {
    const [border, inner] = [4 * this.degree, (this.degree - 1) ** 2]
    const size = border + inner
    const { schur, response, coupling, interior } = withArena((scratch) =>
      condense(arena, this.equations(scratch, element, epsilon, stiffness).data, { size, kept: border }),
    )
    return {
      epsilon,
      interior,
      response: transposed(matrixOf(response, inner, border)),
      innerFlux: matrixOf(coupling, border, inner),
      borderFlux: matrixOf(schur, border, border),
      slots: Array.from({ length: border }, (_, rank) => element * size + this.ranks.indexOf(rank)),
    }
  }
}
