// Splits a cell into sub-cells, and those that a zero crosses into simplices that lie on one side of every function.
import { inSpace } from '@/model/geometry/levels'
import type { RegularGrid } from '../grid'
import { mostFunctions, snapShare, type Crossing, type Window } from './regions'

/** Corners have three coordinates each, measured from the cell's first corner. The arrays are reused. */
export interface CutVisitor {
  /** A sub-cell full of material, numbered as cells are. */
  subCell?(index: number): void
  simplex?(corners: Float64Array, volume: number): void
  /** A segment or triangle with void beyond it, its length or area, and its unit outward normal. */
  facet(corners: Float64Array, area: number, normal: Float64Array): void
}

/** Kuhn's simplices of a square and a cube, by corners whose bits are z y x. */
const kuhnSimplices: Record<number, number[][]> = {
  2: [
    [0, 1, 3],
    [0, 2, 3],
  ],
  3: [
    [0, 1, 3, 7],
    [0, 1, 5, 7],
    [0, 2, 3, 7],
    [0, 2, 6, 7],
    [0, 4, 5, 7],
    [0, 4, 6, 7],
  ],
}

/** A vertex is its position, and then the value of each function. */
const stride = 3 + mostFunctions

export class CellCutter {
  /** Sub-cells along each axis. */
  readonly subdivisions: number
  private readonly dimension: number
  private readonly spacing: number[]
  private readonly snap: number
  private readonly latticeSize: number
  /** For each sub-cell, the lattice vertices at its corners. */
  private readonly subCells: number[][]
  private vertices: Float64Array
  /** For each vertex, a bit for each function that is negative there, and for each that is positive. */
  private negatives: number[] = []
  private positives: number[] = []
  private vertexCount = 0
  private readonly corners = new Float64Array(12)
  private readonly normal = new Float64Array(3)
  private readonly point = new Float64Array(3)
  private origin: number[] = []
  private crossing!: Crossing
  private visitor!: CutVisitor

  constructor({ dimension, spacing }: RegularGrid) {
    const count = dimension === 2 ? 4 : 3
    this.subdivisions = count
    this.dimension = dimension
    this.spacing = inSpace(spacing)
    this.snap = snapShare * Math.min(...spacing)
    this.latticeSize = (count + 1) ** dimension
    this.vertices = new Float64Array(4 * stride * this.latticeSize)
    const indexAlong = (index: number, base: number, axis: number) => Math.floor(index / base ** axis) % base
    for (let vertex = 0; vertex < this.latticeSize; vertex++) {
      for (let axis = 0; axis < dimension; axis++)
        this.vertices[stride * vertex + axis] = (spacing[axis] * indexAlong(vertex, count + 1, axis)) / count
    }
    this.subCells = Array.from({ length: count ** dimension }, (_, subCell) =>
      Array.from({ length: 2 ** dimension }, (_, corner) =>
        spacing.reduce(
          (vertex, _, axis) =>
            vertex + (indexAlong(subCell, count, axis) + ((corner >> axis) & 1)) * (count + 1) ** axis,
          0,
        ),
      ),
    )
  }

  cut({ centre, half }: Window, crossing: Crossing, visitor: CutVisitor): void {
    this.origin = centre.map((middle, axis) => middle - half[axis])
    this.crossing = crossing
    this.visitor = visitor
    this.sampleLattice()
    this.subCells.forEach((corners, index) => this.cutSubCell(corners, index))
  }

  private sampleLattice(): void {
    const { vertices, point, origin } = this
    const { functions } = this.crossing
    for (let vertex = 0; vertex < this.latticeSize; vertex++) {
      for (let axis = 0; axis < 3; axis++) point[axis] = origin[axis] + vertices[stride * vertex + axis]
      for (let bit = 0; bit < functions.length; bit++)
        vertices[stride * vertex + 3 + bit] = functions[bit](point)
      this.recordSigns(vertex)
    }
  }

  private recordSigns(vertex: number): void {
    let negative = 0
    let positive = 0
    for (let bit = 0; bit < this.crossing.functions.length; bit++) {
      const slot = stride * vertex + 3 + bit
      if (this.vertices[slot] < -this.snap) negative |= 1 << bit
      else if (this.vertices[slot] > this.snap) positive |= 1 << bit
      else this.vertices[slot] = 0
    }
    this.negatives[vertex] = negative
    this.positives[vertex] = positive
  }

  private cutSubCell(corners: number[], index: number): void {
    const all = 2 ** this.crossing.functions.length - 1
    let negative = 0
    let positive = 0
    let touching = 0
    for (const vertex of corners) {
      negative |= this.negatives[vertex]
      positive |= this.positives[vertex]
      touching |= all ^ (this.negatives[vertex] | this.positives[vertex])
    }
    const isWhole = (negative & positive) === 0
    if (isWhole) {
      if (!this.crossing.holds(negative, this.centroidOf(corners))) return
      this.visitor.subCell?.(index)
      if (!touching) return
    }
    for (const kuhn of kuhnSimplices[this.dimension]) {
      const simplex = kuhn.map((corner) => corners[corner])
      this.vertexCount = this.latticeSize
      if (isWhole) this.visitFacets(simplex, negative)
      else this.split(simplex)
    }
  }

  /** Halves a simplex at the root on an edge whose ends have opposite signs, until there is no such edge. */
  private split(simplex: number[]): void {
    const { negatives, positives } = this
    let negative = 0
    let positive = 0
    for (const vertex of simplex) {
      negative |= negatives[vertex]
      positive |= positives[vertex]
    }
    const crossed = negative & positive
    if (crossed === 0) return this.visitSimplex(simplex, negative)
    const lowest = crossed & -crossed
    let inner = 0
    let outer = 0
    while (!(negatives[simplex[inner]] & lowest)) inner++
    while (!(positives[simplex[outer]] & lowest)) outer++
    const [from, to] = [simplex[inner], simplex[outer]]
    const root = this.addRoot(from, to, 31 - Math.clz32(lowest))
    simplex[outer] = root
    this.split(simplex)
    simplex[outer] = to
    simplex[inner] = root
    this.split(simplex)
    simplex[inner] = from
  }

  private addRoot(from: number, to: number, bit: number): number {
    if (stride * (this.vertexCount + 1) > this.vertices.length) {
      const larger = new Float64Array(2 * this.vertices.length)
      larger.set(this.vertices)
      this.vertices = larger
    }
    const { vertices } = this
    const root = this.vertexCount++
    const before = vertices[stride * from + 3 + bit]
    const share = before / (before - vertices[stride * to + 3 + bit])
    for (let slot = 0; slot < 3 + this.crossing.functions.length; slot++) {
      const start = vertices[stride * from + slot]
      vertices[stride * root + slot] = start + share * (vertices[stride * to + slot] - start)
    }
    this.recordSigns(root)
    return root
  }

  private centroidOf(corners: number[]): Float64Array {
    const { point, vertices, origin } = this
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0
      for (const vertex of corners) sum += vertices[stride * vertex + axis]
      point[axis] = origin[axis] + sum / corners.length
    }
    return point
  }

  /** Puts a simplex in `corners` with its corner `last` at the end, and the area vector of the others in `normal`. */
  private gather(simplex: number[], last: number): void {
    const { corners, vertices, normal, dimension } = this
    for (let corner = 0; corner <= dimension; corner++) {
      const vertex = simplex[(last + 1 + corner) % simplex.length]
      for (let axis = 0; axis < 3; axis++) corners[3 * corner + axis] = vertices[stride * vertex + axis]
    }
    if (dimension === 2) {
      normal[0] = corners[4] - corners[1]
      normal[1] = corners[0] - corners[3]
      return
    }
    for (let axis = 0; axis < 3; axis++) {
      const i = (axis + 1) % 3
      const j = (axis + 2) % 3
      const forward = (corners[3 + i] - corners[i]) * (corners[6 + j] - corners[j])
      normal[axis] = (forward - (corners[3 + j] - corners[j]) * (corners[6 + i] - corners[i])) / 2
    }
  }

  /** Of the simplex last gathered: positive if `normal` points towards its last corner. */
  private signedVolume(): number {
    const { corners, normal, dimension } = this
    let sum = 0
    for (let axis = 0; axis < dimension; axis++)
      sum += normal[axis] * (corners[3 * dimension + axis] - corners[axis])
    return sum / dimension
  }

  private visitSimplex(simplex: number[], signs: number): void {
    if (!this.crossing.holds(signs, this.centroidOf(simplex))) return
    if (this.visitor.simplex) {
      this.gather(simplex, 0)
      this.visitor.simplex(this.corners, Math.abs(this.signedVolume()))
    }
    this.visitFacets(simplex, signs)
  }

  /** A face on which some functions vanish is surface if flipping their signs gives void. */
  private visitFacets(simplex: number[], signs: number): void {
    const { corners, normal, point, dimension } = this
    for (let apex = 0; apex <= dimension; apex++) {
      let vanishing = this.negatives[simplex[apex]] | this.positives[simplex[apex]]
      for (let corner = 0; corner <= dimension; corner++) {
        if (corner !== apex) vanishing &= ~(this.negatives[simplex[corner]] | this.positives[simplex[corner]])
      }
      if (!vanishing) continue
      this.gather(simplex, apex)
      const area = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2)
      if (area === 0) continue
      const outward = this.signedVolume() > 0 ? -1 / area : 1 / area
      for (let axis = 0; axis < 3; axis++) {
        normal[axis] *= outward
        point[axis] = this.origin[axis] + 3 * this.snap * normal[axis]
        for (let corner = 0; corner < dimension; corner++)
          point[axis] += corners[3 * corner + axis] / dimension
      }
      if (!this.crossing.holds(signs ^ vanishing, point)) this.visitor.facet(corners, area, normal)
    }
  }

  /** The window of a cell of the grid, by its indices along the axes. */
  windowOf(indices: readonly number[]): Window {
    const half = this.spacing.map((length) => length / 2)
    return { centre: half.map((length, axis) => (2 * (indices[axis] ?? 0) + 1) * length), half }
  }
}
