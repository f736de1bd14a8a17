// The meshes of a slab's crystal cell and of its surface layers.
import { abs, divide, toComplex, type Complex } from '@/model/core/complex'
import { combine, cross, inner, lengthOf, times, type Basis } from '@/model/geometry/plane'
import type { Cell, Point } from '@/model/geometry/schema'
import { latticeVectors } from '@/model/geometry/shapes'
import { valuesOf } from '@/model/kinds/shared/scattering/fields'
import type { TransmissionInput } from '@/model/kinds/transmission/schema'
import { curvesOf, isLine } from '@/solver/mesh/quads/curves'
import { drawCell, frameCoordinates, type CellDrawing, type Frame } from '@/solver/mesh/quads/drawing'
import { meshDrawing } from '@/solver/mesh/quads/generate'
import { gradeCorners } from '@/solver/mesh/quads/grading'
import { meshLoneEllipse } from '@/solver/mesh/quads/lone-shape'
import { jacobianRatio, type QuadMesh } from '@/solver/mesh/quads/mesh'
import { twinVertices } from '@/solver/mesh/quads/nodes'
import { isThin, meshThinFrame } from '@/solver/mesh/quads/thin-frame'
import type { Medium } from '@/solver/physics/scattering/helmholtz-cell'

export interface Part {
  drawing: CellDrawing
  mesh: QuadMesh
}

/** The lattice vectors along the surface and into the slab, which lies on the left of the first. */
export function slabBasis(cell: Cell): Basis {
  const vectors = latticeVectors(cell)
  const [first, second] = vectors[1][1] === 0 ? vectors.toReversed() : vectors
  const along = first[0] < 0 ? times(first, -1) : first
  return [along, cross(along, second) > 0 ? second : times(second, -1)]
}

/** A period's width, its height, and how far it is shifted along the surface from the one below. */
export function measurePeriod([along, up]: Basis): { width: number; height: number; shear: number } {
  const width = lengthOf(along)
  return { width, height: cross(along, up) / width, shear: inner(along, up) / width }
}

export const highestFrequency = ({ frequencies, field }: TransmissionInput): number =>
  valuesOf(frequencies).reduce((a, b) => Math.max(a, b), field.frequency ?? 0)

/** Where an interface meets the slab's surface it ends, which makes a corner that the endless crystal lacks. */
function withSurfaceCorners(mesh: QuadMesh): QuadMesh {
  const regions = mesh.points.map(() => new Set<number>())
  for (const { vertices, region } of mesh.quads) for (const vertex of vertices) regions[vertex].add(region)
  const corners = new Set(mesh.corners)
  for (const pair of twinVertices(mesh)[1]) {
    const isInside = Math.abs(frameCoordinates(mesh.frame, mesh.points[pair[0]])[0] - 0.5) < 0.5 - 1e-6
    if (isInside && pair.some((vertex) => regions[vertex].size > 1))
      for (const vertex of pair) corners.add(vertex)
  }
  if (corners.size === mesh.corners.size) return mesh
  const graded = gradeCorners({ ...mesh, corners }, 3)
  return graded.quads.every((quad) => jacobianRatio(graded.points, quad) > 0.005)
    ? { ...mesh, corners }
    : mesh
}

function meshPart(input: TransmissionInput, cell: Cell, sides: Basis, isCrystal: boolean): Part {
  const frame: Frame = { origin: combine(sides, [-0.5, -0.5]), sides, periodic: [true, true] }
  const drawing = { ...drawCell(cell, { ...frame, periodic: [true, isCrystal] }), frame }
  const frequency = highestFrequency(input)
  const size = (region: number) =>
    input.mesh.size ??
    Math.min(
      0.55 * lengthOf(sides[0]),
      1 / (frequency * Math.sqrt(abs(toComplex(drawing.materials[region])))),
    )
  // Beside a pattern, a thin layer needs its small elements for the near field.
  const isUnpatterned = [input.geometry, ...input.below.layers, ...input.above.layers].every(
    ({ shapes }) => shapes.length === 0,
  )
  if (isUnpatterned && isThin(frame)) return { drawing, mesh: meshThinFrame(drawing, size(0)) }
  const [curve] = cell.shapes.length === 1 && drawing.materials.length === 2 ? curvesOf(cell.shapes[0]) : []
  const small =
    curve && !isLine(curve) && lengthOf(curve.center) === 0 ? meshLoneEllipse(curve, sides, size) : undefined
  return { drawing, mesh: small ?? withSurfaceCorners(meshDrawing(drawing, { size })) }
}

export const meshCrystalCell = (input: TransmissionInput): Part =>
  meshPart(input, input.geometry, slabBasis(input.geometry), true)

/** From the crystal outward. */
export function meshLayers(input: TransmissionInput, side: 'below' | 'above'): Part[] {
  const [along, up] = slabBasis(input.geometry)
  const { height } = measurePeriod([along, up])
  return input[side].layers.map(({ thickness, epsilon, shapes }) => {
    const sides: [Point, Point] = [along, times(up, thickness / height)]
    return meshPart(input, { type: 'cell', lattice: sides, background: epsilon, shapes }, sides, false)
  })
}

/**
 * Only TE fields are strongly singular at corners. A layer for every two degrees keeps pace with the degree at most
 * corners; the few that still hold the error up at a high degree get more.
 */
export function gradedMesh({ mesh, polarization }: TransmissionInput, part: Part, degree: number): QuadMesh {
  const layers =
    polarization === 'TE'
      ? Math.min(7, Math.max(Math.ceil(degree / 2) - 1, degree - 5))
      : Math.min(2, Math.floor(degree / 6))
  return gradeCorners(part.mesh, mesh.grading ?? layers)
}

/** TM has a = 1 and b = ε; TE has a = 1 / ε and b = 1. */
export function helmholtzMedium({ polarization }: TransmissionInput, { drawing }: Part): Medium {
  const epsilons = drawing.materials.map(toComplex)
  const one: Complex = [1, 0]
  if (polarization === 'TM') return { stiffness: () => one, mass: (region) => epsilons[region] }
  return { stiffness: (region) => divide(one, epsilons[region]), mass: () => one }
}
