// One cell of a chain: ∫ a ∇u · ∇v − λ b u v on curved spectral elements, condensed to its faces.
import { multiply, polar, type Complex } from '@/model/core/complex'
import { lengthOf } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { elementMatrix } from '@/solver/mesh/elements/condense.wasm'
import { elementSpace, metricLength, nodePositions, type ElementSpace } from '@/solver/mesh/elements/space'
import { frameCoordinates } from '@/solver/mesh/quads/drawing'
import { mapLength, type QuadMesh } from '@/solver/mesh/quads/mesh'
import { boundaryEdges, edgeNode } from '@/solver/mesh/quads/nodes'
import { ComplexMatrix } from '@/solver/numerics/dense/complex-matrix'
import type { Arena } from '@/solver/numerics/heap'
import { Condenser, pickRows, tie, untie, type Condensed, type Ties } from './condenser'
import { Face, type Walls } from './face'
import { fitInterpolant, interpolatedMatrix, type Interpolant } from './interpolant'
import { cellMaps, type Maps } from './maps'

export interface Medium {
  /** a, in a region of the mesh. */
  stiffness(region: number): Complex
  /** b, at a point of a region. */
  mass(region: number, point: Point): Complex
}

/** A cell at one frequency and one phase across it. */
export interface SolvedCell extends Maps {
  /** On the near face, the far face, and then the walls. */
  matrix: ComplexMatrix
  response: ComplexMatrix
  /** The field at every node, from the unknowns of `matrix`. */
  expand(values: ComplexMatrix): ComplexMatrix
}

/** The nodes on each side of the frame (s = 0, s = 1, t = 0, t = 1) in order along it, and those round holes. */
export function borderNodes(space: ElementSpace): { sides: number[][]; holes: Set<number>; places: Point[] } {
  const { mesh, degree, nodes } = space
  const [x, y] = nodePositions(space)
  const places = Array.from(x, (_, node) => frameCoordinates(mesh.frame, [x[node], y[node]]))
  const sides = [0, 1, 2, 3].map(() => new Set<number>())
  const holes = new Set<number>()
  for (const { quad, edge } of boundaryEdges(mesh)) {
    const own = Array.from(
      { length: degree + 1 },
      (_, step) => nodes[quad * (degree + 1) ** 2 + edgeNode(degree, edge, step)],
    )
    const gaps = sides.map((_, side) =>
      Math.max(...own.map((node) => Math.abs(places[node][side >> 1] - (side & 1)))),
    )
    const least = Math.min(...gaps)
    for (const node of own) (least < 1e-6 ? sides[gaps.indexOf(least)] : holes).add(node)
  }
  const sorted = sides.map((side, index) =>
    [...side].sort((a, b) => places[a][1 - (index >> 1)] - places[b][1 - (index >> 1)]),
  )
  return { sides: sorted, holes, places }
}

/** The matrices of ∫ ∇u · ∇v over each element, one after another. */
export function stiffnessMatrices(
  arena: Arena,
  { degree, derivative, metrics, mesh }: ElementSpace,
): Float64Array[] {
  const size = (degree + 1) ** 2
  const ranks = arena.integers(Array.from({ length: size }, (_, slot) => slot))
  return mesh.quads.map((_, element) => {
    const matrix = arena.doubles(size * size)
    elementMatrix(
      degree + 1,
      derivative,
      metrics.subarray(element * size * metricLength),
      1,
      0,
      ranks,
      matrix,
    )
    return matrix
  })
}

/** Where each slot lies, moved by a hair into its element, so that a formula that jumps is read on the right side. */
export function slotPoints({ degree, maps, nodes }: ElementSpace): Point[] {
  const size = (degree + 1) ** 2
  return Array.from(nodes, (_, slot): Point => {
    const middle = mapLength * (slot - (slot % size) + (degree >> 1) * (degree + 2))
    const [x, y] = [maps[mapLength * slot], maps[mapLength * slot + 1]]
    return [x + 1e-10 * (maps[middle] - x), y + 1e-10 * (maps[middle + 1] - y)]
  })
}

export class HelmholtzCell {
  readonly space: ElementSpace
  readonly face: Face
  /** The frame coordinates of each node. */
  readonly places: Point[]
  /** b times the quadrature weight, at each slot. */
  readonly masses: Complex[]
  /** If set, the condensed matrix is read from this, and fields condense it anew when they are asked for. */
  interpolant?: Interpolant
  private readonly stiffnesses: Float64Array[]
  private readonly condenser: Condenser
  /** For each kept node: its unknown, its scale, and whether it lies on the wall that carries the phase. */
  private readonly links: { place: number; scale: number; isTurned: boolean }[] = []
  private readonly unknowns: number

  /** Waves travel along the frame's side `axis`. Holes hold the field at zero. */
  constructor(
    arena: Arena,
    mesh: QuadMesh,
    degree: number,
    axis: 0 | 1,
    walls: Walls,
    private readonly medium: Medium,
  ) {
    const space = (this.space = elementSpace(arena, mesh, degree, [false, false]))
    const { sides, holes, places } = borderNodes(space)
    const [near, far, low, high] = [2 * axis, 2 * axis + 1, 2 - 2 * axis, 3 - 2 * axis].map(
      (side) => sides[side],
    )
    if (near.length !== far.length || (walls === 'quasi-periodic' && low.length !== high.length))
      throw new Error('Opposite edges of the mesh do not match.')
    const breaks = near.filter((_, i) => i % degree === 0).map((node) => places[node][1 - axis])
    const face = (this.face = new Face(breaks, degree, lengthOf(mesh.frame.sides[1 - axis]), walls))
    const kept: number[] = []
    const keep = (node: number, place: number, scale: number, isTurned: boolean) => {
      kept.push(node)
      this.links.push({ place, scale, isTurned })
    }
    for (const [index, side] of [near, far].entries()) {
      side.forEach((node, i) => {
        const unknown = face.unknownOf(i)
        if (unknown >= 0)
          keep(node, index * face.size + unknown, 1 / face.roots[unknown], unknown === 0 && i === face.size)
      })
    }
    const wallCount = walls === 'quasi-periodic' ? low.length - 2 : 0
    for (let i = 0; i < wallCount; i++) {
      keep(low[i + 1], 2 * face.size + i, 1, false)
      keep(high[i + 1], 2 * face.size + i, 1, true)
    }
    this.unknowns = 2 * face.size + wallCount
    const held = new Set([...holes, ...(walls === 'dirichlet' ? [...low, ...high] : [])])
    const size = (degree + 1) ** 2
    const points = slotPoints(space)
    const elements = mesh.quads.map((_, element) => ({
      nodes: space.nodes
        .slice(element * size, (element + 1) * size)
        .map((node) => (held.has(node) ? -1 : node)),
      centre: points[element * size + (degree >> 1) * (degree + 2)],
    }))
    this.places = places
    this.condenser = new Condenser(elements, space.count, kept)
    this.stiffnesses = stiffnessMatrices(arena, space)
    this.masses = points.map((point, slot) => {
      const [re, im] = medium.mass(mesh.quads[Math.floor(slot / size)].region, point)
      const weight = space.metrics[metricLength * slot + 4]
      return [re * weight, im * weight]
    })
  }

  /** The number of nodes that the cell is condensed to. */
  get border(): number {
    return this.links.length
  }

  elementMatrix(arena: Arena, element: number, lambda: Complex): ComplexMatrix {
    const size = (this.space.degree + 1) ** 2
    const matrix = new ComplexMatrix(arena, size, size)
    const [re, im] = this.medium.stiffness(this.space.mesh.quads[element].region)
    const [stiffness, data] = [this.stiffnesses[element], matrix.data]
    for (let i = 0; i < stiffness.length; i++) {
      data[2 * i] = re * stiffness[i]
      data[2 * i + 1] = im * stiffness[i]
    }
    const opposite: Complex = [-lambda[0], -lambda[1]]
    for (let i = 0; i < size; i++) matrix.add(i, i, multiply(opposite, this.masses[element * size + i]))
    return matrix
  }

  /** The matrix is made exactly symmetric, so that a lossless cell loses nothing over a million periods. */
  condense(arena: Arena, lambda: Complex): Condensed {
    const { matrix, expand } = this.condenser.condense(arena, (scratch, element) =>
      this.elementMatrix(scratch, element, lambda),
    )
    return { matrix: matrix.transposed().addScaled(matrix).scaled(0.5), expand }
  }

  /** Fits the condensed matrix over a range of λ, from at most `most` exact ones. */
  interpolate(arena: Arena, range: [number, number], tolerance: number, most: number) {
    const exact = (scratch: Arena, lambda: number) => this.condense(scratch, [lambda, 0]).matrix
    return fitInterpolant(arena, exact, this.border, range, tolerance, most)
  }

  /** The cell at λ, as a function of the phase from one wall to the other. */
  at(arena: Arena, lambda: Complex, eta: Complex): (phase: number, home?: Arena) => SolvedCell {
    const interpolated = this.interpolant && interpolatedMatrix(arena, this.interpolant, lambda)
    let exact = interpolated ? undefined : this.condense(arena, lambda)
    const condensed = interpolated ?? exact!.matrix
    return (phase, home = arena) => {
      const ties = this.blochTies(phase, condensed.rows - this.border)
      const matrix = tie(condensed.within(home), ties)
      const expand = (values: ComplexMatrix) => {
        exact ??= this.condense(arena, lambda)
        return exact.expand(withDelayed(exact.matrix, untie(values, ties)))
      }
      return { ...cellMaps(matrix, this.face.size, eta), matrix, expand }
    }
  }

  /** Values at nodes, as values at slots. */
  atSlots(values: ComplexMatrix): ComplexMatrix {
    return pickRows(values, this.space.nodes)
  }

  private blochTies(phase: number, delayed: number): Ties {
    const places = this.links.map(({ place }) => place)
    const factors = this.links.flatMap(({ scale, isTurned }) => polar(scale, isTurned ? phase : 0))
    for (let i = 0; i < delayed; i++) {
      places.push(this.unknowns + i)
      factors.push(1, 0)
    }
    return { size: this.unknowns + delayed, places, factors }
  }
}

/** Completes border values with the unknowns that a resonance kept in the matrix, if they are missing. */
function withDelayed(matrix: ComplexMatrix, border: ComplexMatrix): ComplexMatrix {
  const [known, missing] = [border.rows, matrix.rows - border.rows]
  if (missing === 0) return border
  const inside = matrix
    .block(known, known, missing, missing)
    .solve(matrix.block(known, 0, missing, known).times(border))
  return new ComplexMatrix(border.arena, matrix.rows, border.columns)
    .addBlock(0, 0, border)
    .addBlock(known, 0, inside, -1)
}

/** Runs `work` while each cell reads its condensed matrix from its interpolant. */
export function withInterpolants<Result>(
  cells: HelmholtzCell[],
  interpolants: (Interpolant | undefined)[],
  work: () => Result,
): Result {
  cells.forEach((cell, index) => (cell.interpolant = interpolants[index]))
  try {
    return work()
  } finally {
    for (const cell of cells) cell.interpolant = undefined
  }
}
