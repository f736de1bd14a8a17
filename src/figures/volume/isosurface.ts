// Marching tetrahedra, with caps on the bounds. Each cube is cut into the six tetrahedra round its main
// diagonal, which meet face to face across cubes, so the surface is closed and has no ambiguous cases.
import type { Bounds, Grid, Samples } from '@/model/api/figure'
import type { TriangleMesh } from '@/model/geometry/triangle-mesh'
import { sampleUnit } from '../colours'

export interface Isosurface extends TriangleMesh {
  /** The paint at each vertex. */
  values: Float32Array
  /** Unit normals from the field's gradient, for smooth shading. */
  normals: Float32Array
  /** The triangles from this one on are caps. */
  firstCap: number
}

/** Corners of the cube as bits z y x, each tetrahedron positively oriented. */
const tetrahedra = [
  [0, 1, 3, 7],
  [0, 2, 6, 7],
  [0, 4, 5, 7],
  [0, 3, 2, 7],
  [0, 6, 4, 7],
  [0, 5, 1, 7],
]

/** For each set of corners inside a tetrahedron, the edges that the surface cuts, in order round it. */
const cutEdges: number[][][] = []
for (const order of '0123 0231 0312 1032 1203 1320 2013 2130 2301 3021 3102 3210'.split(' ')) {
  const [a, b, c, d] = [...order].map(Number)
  cutEdges[1 << a] = [
    [a, b],
    [a, c],
    [a, d],
  ]
  cutEdges[15 ^ (1 << a)] = [
    [a, d],
    [a, c],
    [a, b],
  ]
  cutEdges[(1 << a) | (1 << b)] = [
    [a, c],
    [a, d],
    [b, d],
    [b, c],
  ]
}

/** The nodes along one axis. Values at cell centres are repeated on the bounds. */
function nodesAlong(count: number, from: number, to: number, at: Grid['at']) {
  const onNodes = at === 'nodes'
  const indices = Array.from({ length: onNodes ? count : count + 2 }, (_, i) => i)
  const shareOf = (i: number) => (onNodes ? i / (count - 1) : Math.max(0, Math.min(1, (i - 0.5) / count)))
  return {
    sources: indices.map((i) => (onNodes ? i : Math.max(0, Math.min(count - 1, i - 1)))),
    coordinates: indices.map((i) => from + shareOf(i) * (to - from)),
  }
}

class SurfaceBuilder {
  readonly positions: number[] = []
  readonly normals: number[] = []
  readonly values: number[] = []
  readonly triangles: number[] = []
  private readonly vertices = new Map<number, number>()
  private readonly axes
  private readonly counts: number[]
  private readonly strides: number[]
  private readonly field: Float32Array
  private readonly paint: Float32Array

  constructor(
    grid: Grid,
    { min, max }: Bounds,
    private readonly level: number,
    paint?: Samples,
  ) {
    this.axes = grid.shape.toReversed().map((count, axis) => nodesAlong(count, min[axis], max[axis], grid.at))
    this.counts = this.axes.map(({ sources }) => sources.length)
    this.strides = [1, this.counts[0], this.counts[0] * this.counts[1]]
    this.field = this.atNodes(grid.values, grid.shape, level - 1)
    this.paint = paint ? this.atNodes(paint, grid.shape, 0) : this.field
  }

  private atNodes(values: Samples, [, rows, columns]: number[], blank: number): Float32Array {
    const result = new Float32Array(this.strides[2] * this.counts[2])
    const unit = sampleUnit(values)
    let index = 0
    for (const k of this.axes[2].sources) {
      for (const j of this.axes[1].sources) {
        for (const i of this.axes[0].sources) {
          const value = unit * values[i + columns * (j + rows * k)]
          result[index++] = Number.isNaN(value) ? blank : value
        }
      }
    }
    return result
  }

  private indexAlong(node: number, axis: number): number {
    return Math.floor(node / this.strides[axis]) % this.counts[axis]
  }

  private slope(node: number, axis: number): number {
    const index = this.indexAlong(node, axis)
    const back = index > 0 ? 1 : 0
    const ahead = index < this.counts[axis] - 1 ? 1 : 0
    const { coordinates } = this.axes[axis]
    const rise = this.field[node + ahead * this.strides[axis]] - this.field[node - back * this.strides[axis]]
    return rise / (coordinates[index + ahead] - coordinates[index - back])
  }

  /** The vertex where the surface cuts an edge, or at a node if both ends are the same. */
  private vertex(first: number, second: number): number {
    const { field } = this
    const key = Math.min(first, second) * field.length + Math.max(first, second)
    const known = this.vertices.get(key)
    if (known !== undefined) return known
    // Kept off the nodes, where vertices of different edges would fall together.
    const exact = first === second ? 0 : (this.level - field[first]) / (field[second] - field[first])
    const share = Math.max(0.02, Math.min(0.98, exact))
    const mix = (from: number, to: number) => from + share * (to - from)
    for (let axis = 0; axis < 3; axis++) {
      const { coordinates } = this.axes[axis]
      this.positions.push(
        mix(coordinates[this.indexAlong(first, axis)], coordinates[this.indexAlong(second, axis)]),
      )
    }
    const slopes = [0, 1, 2].map((axis) => mix(this.slope(first, axis), this.slope(second, axis)))
    const length = Math.hypot(slopes[0], slopes[1], slopes[2]) || 1
    this.normals.push(-slopes[0] / length, -slopes[1] / length, -slopes[2] / length)
    const inner = field[first] >= this.level ? first : second
    this.values.push(this.paint === field ? mix(field[first], field[second]) : this.paint[inner])
    this.vertices.set(key, this.values.length - 1)
    return this.values.length - 1
  }

  private addFan(ring: number[]): void {
    for (let i = 2; i < ring.length; i++) this.triangles.push(ring[0], ring[i - 1], ring[i])
  }

  private addCube(origin: number, offsets: number[]): void {
    let inside = 0
    for (let corner = 0; corner < 8; corner++) {
      if (this.field[origin + offsets[corner]] >= this.level) inside |= 1 << corner
    }
    if (inside === 0 || inside === 255) return
    for (const corners of tetrahedra) {
      const cut = cutEdges[corners.reduce((mask, corner, i) => mask | (((inside >> corner) & 1) << i), 0)]
      if (cut)
        this.addFan(
          cut.map(([a, b]) => this.vertex(origin + offsets[corners[a]], origin + offsets[corners[b]])),
        )
    }
  }

  addInterior(): void {
    const [, row, layer] = this.strides
    const offsets = [0, 1, row, row + 1, layer, layer + 1, layer + row, layer + row + 1]
    for (let k = 0; k < this.counts[2] - 1; k++) {
      for (let j = 0; j < this.counts[1] - 1; j++) {
        for (let i = 0; i < this.counts[0] - 1; i++) this.addCube(i + j * row + k * layer, offsets)
      }
    }
  }

  /** Adds the part of a triangle of nodes that lies inside. */
  private addClipped(nodes: number[]): void {
    const ring: number[] = []
    nodes.forEach((node, index) => {
      const next = nodes[(index + 1) % 3]
      const isInside = this.field[node] >= this.level
      if (isInside) ring.push(this.vertex(node, node))
      if (isInside !== this.field[next] >= this.level) ring.push(this.vertex(node, next))
    })
    this.addFan(ring)
  }

  addCap(axis: number, isUpper: boolean): void {
    const [first, second] = isUpper ? [(axis + 1) % 3, (axis + 2) % 3] : [(axis + 2) % 3, (axis + 1) % 3]
    const [across, up] = [this.strides[first], this.strides[second]]
    const start = isUpper ? (this.counts[axis] - 1) * this.strides[axis] : 0
    for (let j = 0; j < this.counts[second] - 1; j++) {
      for (let i = 0; i < this.counts[first] - 1; i++) {
        const node = start + i * across + j * up
        this.addClipped([node, node + across, node + across + up])
        this.addClipped([node, node + across + up, node + up])
      }
    }
  }
}

/** The closed surface of the region where one frame of a 3D grid reaches `level`. */
export function isosurface(grid: Grid, bounds: Bounds, level: number, paint?: Samples): Isosurface {
  const builder = new SurfaceBuilder(grid, bounds, level, paint)
  builder.addInterior()
  const firstCap = builder.triangles.length / 3
  for (let side = 0; side < 6; side++) builder.addCap(side >> 1, side % 2 === 1)
  return {
    positions: Float32Array.from(builder.positions),
    normals: Float32Array.from(builder.normals),
    values: Float32Array.from(builder.values),
    triangles: Uint32Array.from(builder.triangles),
    firstCap,
  }
}
