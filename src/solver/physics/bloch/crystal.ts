import { combine, cross, lengthOf, minus, coordinatesIn, plus } from '@/model/geometry/plane'
import type { Cell, Point } from '@/model/geometry/schema'
import { latticeVectors } from '@/model/geometry/shapes'
import { zoneOf, type Zone } from '@/model/geometry/zone'
import type { MeshSettings } from '@/model/kinds/bands/schema'
import { framePoint } from '@/solver/mesh/quads/arrangement'
import { curvesOf, isLine } from '@/solver/mesh/quads/curves'
import { drawCell, type CellDrawing } from '@/solver/mesh/quads/drawing'
import { meshDrawing } from '@/solver/mesh/quads/generate'
import { meshLoneEllipse } from '@/solver/mesh/quads/lone-shape'
import type { QuadMesh } from '@/solver/mesh/quads/mesh'
import type { Selection } from './selection'

/** An element spans at most this many wavelengths of the highest band, in its own material. */
const wavelengthsPerElement = 1.3
/** Nor does it span much over half the cell, however long the waves are. */
const widestShare = 0.55
/** A general mesh of up to this many elements converges faster than the fixed layout of twenty round a lone shape. */
const smallMesh = 40
/** The steps of the R₂ sequence: 1/ρ and 1/ρ², where ρ³ = ρ + 1. */
const r2Steps = [0.7548776662, 0.569840291]

/** A lossless cell, meshed but not yet graded toward its corners. */
export interface Crystal {
  cell: Cell
  zone: Zone
  drawing: CellDrawing
  /** The permittivity of each region. */
  epsilons: number[]
  meanEpsilon: number
  mesh: QuadMesh
}

/** From an even, aperiodic sample of the cell (the R₂ sequence). */
function sampleMeanEpsilon({ frame, regionAt, materials }: CellDrawing): number {
  const samples = 400
  let sum = 0
  for (let i = 1; i <= samples; i++) {
    sum += Number(materials[regionAt(framePoint(frame, [(r2Steps[0] * i) % 1, (r2Steps[1] * i) % 1]))])
  }
  return sum / samples
}

/** A point's images round the frame, so that a finer spot near one edge reaches across it. */
function periodicImages({ frame }: CellDrawing, point: Point): Point[] {
  const [s, t] = coordinatesIn(frame.sides, minus(point, frame.origin))
  const home = framePoint(frame, [s - Math.floor(s), t - Math.floor(t)])
  return [-1, 0, 1].flatMap((i) => [-1, 0, 1].map((j) => plus(home, combine(frame.sides, [i, j]))))
}

/** Meshes a cell, whose permittivities must be real and positive, finely enough for the selected bands. */
export function meshCrystal(
  cell: Cell,
  { bands, near = 0 }: Selection,
  settings: Partial<MeshSettings> = {},
): Crystal {
  const drawing = drawCell(cell)
  const epsilons = drawing.materials.map(Number)
  const meanEpsilon = sampleMeanEpsilon(drawing)
  const { sides } = drawing.frame
  // Weyl's law: a cell has about π f² ∫ε bands below f. Two spare bands are resolved too.
  const highest = Math.sqrt(near ** 2 + (bands + 2) / (Math.PI * meanEpsilon * cross(...sides)))
  const widest =
    widestShare * Math.min(2 * Math.min(...sides.map(lengthOf)), Math.max(...sides.map(lengthOf)))
  const size = (region: number) =>
    settings.size ?? Math.min(widest, wavelengthsPerElement / (highest * Math.sqrt(epsilons[region])))
  const refine = settings.refine?.flatMap((spot) =>
    periodicImages(drawing, spot.at).map((at) => ({ ...spot, at })),
  )
  const common = { cell, zone: zoneOf(latticeVectors(cell)), epsilons, meanEpsilon }
  const mesh = meshDrawing(drawing, { size, refine })
  const [curve] =
    mesh.quads.length > smallMesh && cell.shapes.length === 1 && epsilons.length === 2
      ? curvesOf(cell.shapes[0])
      : []
  const small = curve && !isLine(curve) && !refine?.length ? meshLoneEllipse(curve, sides, size) : undefined
  if (small) return { ...common, drawing: drawCell(cell, small.frame), mesh: small }
  return { ...common, drawing, mesh }
}
