// The surface of a 3D part.
import type { Manifold, Vec3 } from 'manifold-3d'
import type { Surface } from '@/model/api/figure'
import type { Outline } from '@/model/geometry/arcs'
import { boxShape, facetsOf } from '@/model/geometry/facets'
import type { DomainShape } from '@/model/geometry/schema'
import { outlinesOf } from '@/model/geometry/shapes'
import { crossProduct, difference, dot } from '@/model/geometry/space'
import { surfaceCrossings } from '@/model/geometry/surface-crossings'
import { clearedShapes, clearPolygon, facetsPerCircle } from './clearance'
import { designFunction, type DesignField, type PartDefinition } from './definition'
import { cuttingScale, sectionOf } from './plane-part'
import { manifold, materialRegion, withRegions, type Own } from './regions'
import type { Shell } from './shells'

export interface SurfaceShell extends Shell {
  triangles: number[]
}

/** The design is contoured on a lattice of about this many cubes, each from half a cell to a whole cell long. */
const contourCubes = 60_000
/** Its vertices are found to this share of a cell. */
const contourTolerance = 0.002
/** Slivers thinner than this share of the part's size are merged away: single precision would fold them. */
const sliver = 1e-6

function solidOf(positions: ArrayLike<number>, triangles: ArrayLike<number>, own: Own): Manifold {
  const arrays = { vertProperties: Float32Array.from(positions), triVerts: Uint32Array.from(triangles) }
  return own(new manifold.Manifold(new manifold.Mesh({ numProp: 3, ...arrays })))
}

function surfaceOfSolid(solid: Manifold, own: Own): Surface {
  const { min, max } = solid.boundingBox()
  const tolerance = solid.isEmpty() ? 0 : sliver * Math.max(...difference(max, min))
  // As one original, the faces of different shapes that lie in one plane are merged too.
  const { vertProperties, triVerts } = own(own(solid.asOriginal()).simplify(tolerance)).getMesh()
  return { positions: vertProperties.slice(), triangles: Int32Array.from(triVerts) }
}

function designSolid(design: DesignField, own: Own): Manifold {
  const { cells, spacing, count } = design.grid
  const valueAt = designFunction(design)
  const edge = Math.max(0.5, Math.min(1, Math.cbrt(count / contourCubes)))
  // In cells, so that long cells are sampled as well as cubes. The rough rim of the lattice lies outside the box.
  const rim = 1.7 * edge
  const bounds = { min: [-rim, -rim, -rim] as Vec3, max: cells.map((along) => along + rim) as Vec3 }
  const inCells = ([i, j, k]: Vec3) => valueAt([i * spacing[0], j * spacing[1], k * spacing[2]])
  const contour = own(manifold.Manifold.levelSet(inCells, bounds, edge, 0, contourTolerance))
  return own(contour.scale(spacing as Vec3))
}

/** The rows of a picture touch, so they are joined before they are given depth. */
function pixelSolid(shape: Extract<DomainShape, { type: 'pixels' }>, size: number[], own: Own): Manifold {
  const scale = cuttingScale(size)
  const prism = own(sectionOf(outlinesOf(shape), scale, own).extrude(3 * size[2]))
  return own(own(prism.scale([1 / scale, 1 / scale, 1])).translate([0, 0, -size[2]]))
}

function surfaceShell(vertices: number[][], triangles: number[]): SurfaceShell {
  let measure = 0
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => difference(vertices[triangles[first + corner]], vertices[0]))
    measure += dot(a, crossProduct(b, c)) / 6
  }
  return {
    vertices,
    triangles,
    measure,
    crossings: surfaceCrossings({ vertices: vertices.flat(), triangles }),
  }
}

/** The connected shells of a closed surface. */
export function shellsOfSurface({ positions, triangles }: Surface): SurfaceShell[] {
  const parents = Int32Array.from({ length: positions.length / 3 }, (_, vertex) => vertex)
  function rootOf(vertex: number): number {
    while (parents[vertex] !== vertex) vertex = parents[vertex] = parents[parents[vertex]]
    return vertex
  }
  triangles.forEach((vertex, slot) => (parents[rootOf(vertex)] = rootOf(triangles[slot - (slot % 3)])))
  const shells = new Map<number, { vertices: number[][]; triangles: number[] }>()
  const numbers = new Int32Array(parents.length).fill(-1)
  for (const vertex of triangles) {
    const root = rootOf(vertex)
    if (!shells.has(root)) shells.set(root, { vertices: [], triangles: [] })
    const shell = shells.get(root)!
    if (numbers[vertex] < 0)
      numbers[vertex] = shell.vertices.push([...positions.subarray(3 * vertex, 3 * vertex + 3)]) - 1
    shell.triangles.push(numbers[vertex])
  }
  return [...shells.values()].map((shell) => surfaceShell(shell.vertices, shell.triangles))
}

export function surfaceOfShells(shells: SurfaceShell[]): Surface {
  let count = 0
  const triangles = shells.flatMap((shell) => {
    const first = count
    count += shell.vertices.length
    return shell.triangles.map((vertex) => first + vertex)
  })
  const positions = Float32Array.from(shells.flatMap(({ vertices }) => vertices.flat()))
  return { positions, triangles: Int32Array.from(triangles) }
}

export function solidShells(definition: PartDefinition): SurfaceShell[] {
  const { size } = definition.domain
  const cleared = clearedShapes(definition.domain)
  return withRegions((own) => {
    function ofShape(shape: DomainShape): Manifold {
      if (shape.type === 'pixels') return pixelSolid(shape, size, own)
      const { positions, corners } = facetsOf(cleared(shape), size, () => facetsPerCircle)
      return solidOf(positions, corners, own)
    }
    const maker = {
      box: ofShape(boxShape(size)),
      nothing: solidOf([], [], own),
      union: (solids: Manifold[]) => manifold.Manifold.union(solids),
      ofShape,
      ofDesign: (design: DesignField) => designSolid(design, own),
    }
    return shellsOfSurface(surfaceOfSolid(materialRegion(definition, maker, own), own))
  })
}

/** The solid joined with its image in the plane on which the coordinate `axis` is `at`. */
export function mirroredSurface({ positions, triangles }: Surface, axis: number, at: number): Surface {
  const image = positions.map((value, slot) => (slot % 3 === axis ? 2 * Math.fround(at) - value : value))
  return withRegions((own) => {
    const whole = solidOf(positions, triangles, own).add(solidOf(image, triangles.toReversed(), own))
    return surfaceOfSolid(own(whole), own)
  })
}

/** The same surface with no edge longer than about `length`, so that values at its vertices can colour it. */
export function refinedSurface({ positions, triangles }: Surface, length: number): Surface {
  return withRegions((own) => {
    const { vertProperties, triVerts } = own(
      solidOf(positions, triangles, own).refineToLength(length),
    ).getMesh()
    return { positions: vertProperties.slice(), triangles: Int32Array.from(triVerts) }
  })
}

/** A 2D part as a plate, from z = 0 to `thickness`. */
export function plateSurface(outlines: Outline[], thickness: number, size: number[]): Surface {
  const scale = cuttingScale(size)
  // The material lies to the left, so a hollow arc runs clockwise.
  const rings = outlines.map((outline) => clearPolygon(outline, (bulge) => bulge < 0))
  return withRegions((own) => {
    const prism = own(sectionOf(rings, scale, own).extrude(scale * thickness))
    return surfaceOfSolid(own(prism.scale(1 / scale)), own)
  })
}
