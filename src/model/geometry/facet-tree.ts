import { cornersOfFacet, facetNormal, type Facets } from './facets'
import { inSpace } from './levels'
import { crossProduct, difference, dot, normalized, type Vector } from './space'

interface Edge {
  from: Vector
  along: Vector
  squaredLength: number
  /** In the facet's plane, away from the facet. */
  outward: Vector
}

/** A segment of the plane z = 0, or a triangle. */
export class Facet {
  readonly corners: number[][]
  readonly normal: number[]
  readonly offset: number
  private readonly edges: Edge[]

  constructor(
    facets: Facets,
    readonly index: number,
  ) {
    this.corners = cornersOfFacet(facets, index).map(inSpace)
    this.normal = normalized(inSpace(facetNormal(facets, index)))
    this.offset = dot(this.normal, this.corners[0])
    this.edges = this.corners.slice(0, facets.dimension === 2 ? 1 : 3).map((from, corner) => {
      const along = difference(this.corners[(corner + 1) % facets.dimension], from)
      return { from, along, squaredLength: dot(along, along), outward: crossProduct(along, this.normal) }
    })
  }

  /** The signed distance from the facet's plane. */
  heightOf(point: ArrayLike<number>): number {
    const { normal } = this
    return normal[0] * point[0] + normal[1] * point[1] + normal[2] * point[2] - this.offset
  }

  squaredDistanceTo(point: ArrayLike<number>): number {
    let least = Infinity
    for (const { from, along, squaredLength, outward } of this.edges) {
      const x = point[0] - from[0]
      const y = point[1] - from[1]
      const z = point[2] - from[2]
      if (this.edges.length > 1 && x * outward[0] + y * outward[1] + z * outward[2] <= 0) continue
      const share = Math.max(0, Math.min(1, (x * along[0] + y * along[1] + z * along[2]) / squaredLength))
      const squared = (x - share * along[0]) ** 2 + (y - share * along[1]) ** 2 + (z - share * along[2]) ** 2
      least = Math.min(least, squared)
    }
    // A point beyond no edge lies over the triangle.
    return least < Infinity ? least : this.heightOf(point) ** 2
  }
}

export function nearestFacet(facets: readonly Facet[], point: ArrayLike<number>): Facet {
  let nearest = facets[0]
  let least = Infinity
  for (const facet of facets) {
    if (facet.heightOf(point) ** 2 >= least) continue
    const squared = facet.squaredDistanceTo(point)
    if (squared >= least) continue
    least = squared
    nearest = facet
  }
  return nearest
}

interface Branch {
  min: number[]
  max: number[]
  children: Branch[]
  facets: Facet[]
}

const leafSize = 6

function branchOf(facets: Facet[]): Branch {
  const [min, max] = [inSpace([Infinity, Infinity, Infinity]), inSpace([-Infinity, -Infinity, -Infinity])]
  for (const { corners } of facets) {
    for (const corner of corners) {
      for (let axis = 0; axis < 3; axis++) {
        min[axis] = Math.min(min[axis], corner[axis])
        max[axis] = Math.max(max[axis], corner[axis])
      }
    }
  }
  if (facets.length <= leafSize) return { min, max, children: [], facets }
  const spans = difference(max, min)
  const axis = spans.indexOf(Math.max(...spans))
  const positionOf = ({ corners }: Facet) => corners[0][axis] + corners[1][axis] + (corners[2]?.[axis] ?? 0)
  facets.sort((a, b) => positionOf(a) - positionOf(b))
  const half = facets.length >> 1
  return { min, max, children: [facets.slice(0, half), facets.slice(half)].map(branchOf), facets: [] }
}

/** A hierarchy of bounding boxes over a surface's facets. Those with no size are left out. */
export class FacetTree {
  readonly facets: Facet[]
  private readonly root: Branch

  constructor(surface: Facets) {
    this.facets = surface.faces
      .map((_, index) => new Facet(surface, index))
      .filter(({ offset }) => Number.isFinite(offset))
    this.root = branchOf([...this.facets])
  }

  /** The facets that come within `reach` of a point. */
  near(point: ArrayLike<number>, reach: number): Facet[] {
    const found: Facet[] = []
    const branches = [this.root]
    for (let branch = branches.pop(); branch; branch = branches.pop()) {
      let squared = 0
      for (let axis = 0; axis < 3; axis++)
        squared += Math.max(0, branch.min[axis] - point[axis], point[axis] - branch.max[axis]) ** 2
      if (squared > reach ** 2) continue
      branches.push(...branch.children)
      for (const facet of branch.facets) if (facet.squaredDistanceTo(point) <= reach ** 2) found.push(facet)
    }
    return found
  }
}
