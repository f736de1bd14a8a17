// What the mesher takes: a frame, curves, and the region at any point. Cells and domains both become one.
import { formatNumber } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import { boxSearch, type Box } from '@/model/geometry/box-tree'
import { planeContainment } from '@/model/geometry/containment'
import {
  combine,
  coordinatesIn,
  cross,
  inner,
  minus,
  shortestBasis,
  type Basis,
} from '@/model/geometry/plane'
import type { Cell, Domain, PlaneShape, Point } from '@/model/geometry/schema'
import { edgeCount, isPlaneShape, latticeVectors } from '@/model/geometry/shapes'
import { reciprocalBasis } from '@/model/geometry/zone'
import { curvesOf, extentOf, shiftCurve, type Curve } from './curves'

/** The parallelogram origin + s · sides[0] + t · sides[1], with s and t from 0 to 1. Its sides run anticlockwise. */
export interface Frame {
  origin: Point
  sides: Basis
  /** Whether the mesh must repeat along each side, so that the two edges across it are divided alike. */
  periodic: [boolean, boolean]
}

/** The region of a hole, which gets no elements. */
export const hole = -1

export interface Drawing {
  frame: Frame
  /** They may cross and leave the frame. Only the parts that lie between two regions count. */
  curves: Curve[]
  /** A whole number for each material, or `hole`. */
  regionAt(point: Point): number
}

/** The refusal of a drawing that cannot be meshed. `place` is where the trouble lies. */
export class TooFineError extends InputError {
  constructor(
    readonly place: Point,
    cause = 'The drawing is too fine to mesh',
  ) {
    super({
      field: 'geometry.shapes',
      place,
      problem: `${cause} near (${place.map((value) => formatNumber(value, 4)).join(', ')}).`,
      remedy: 'Widen or remove the thinnest parts there, let near shapes overlap, or use larger elements.',
    })
  }
}

const mostCurves = 20_000

function tooManyEdges(index: number): InputError {
  return new InputError({
    field: `geometry.shapes[${index}]`,
    problem: `With this shape and its periodic images, the drawing has too many edges to mesh: the limit is ${mostCurves}.`,
    remedy: 'Make it no larger than a few cells, or give it fewer corners or pixels.',
  })
}

/** Refuses a drawing with too many edges before any of them is made. */
function checkEdgeCount(shapes: PlaneShape[]): void {
  let count = 0
  shapes.forEach((shape, index) => {
    count += edgeCount(shape)
    if (count > mostCurves) throw tooManyEdges(index)
  })
}

/** Meshing takes up to five milliseconds for each vertex of outlines that overlap. */
const mostQuickVertices = 256

/**
 * Whether so many copies of these shapes are meshed in a moment. If not, `check` goes by the estimate, and leaves the
 * mesh to the run. Too many edges are refused at once.
 */
export function isQuickToMesh(shapes: PlaneShape[], copies = 1): boolean {
  checkEdgeCount(shapes)
  // An ellipse starts as four arcs.
  return copies * shapes.reduce((sum, shape) => sum + Math.max(4, edgeCount(shape)), 0) <= mostQuickVertices
}

export function frameCoordinates({ origin, sides }: Frame, point: Point): Point {
  return coordinatesIn(sides, minus(point, origin))
}

function extentOfAll(curves: Curve[], direction: Point): Point {
  const extents = curves.map((curve) => extentOf(curve, direction))
  return extents.reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])], [Infinity, -Infinity])
}

/** The coordinate at which to cut a periodic drawing: far from corners and tangents, and across few curves. */
function clearestCut(curves: Curve[], direction: Point): number {
  const extents = curves.slice(0, 2000).map((curve) => extentOf(curve, direction))
  const critical = extents.flatMap((ends) => ends.map((end) => end - Math.floor(end))).sort((a, b) => a - b)
  let best = { cut: 0.5, score: 0 }
  critical.forEach((low, i) => {
    const high = critical[i + 1] ?? critical[0] + 1
    if (high - low <= best.score) return
    const cut = (low + high) / 2
    const crossings = extents.reduce(
      (sum, [from, to]) => sum + Math.floor(to - cut) - Math.floor(from - cut),
      0,
    )
    const score = (high - low) / (1 + 2 * crossings)
    if (score > best.score + 1e-9) best = { cut, score }
  })
  return best.cut - Math.floor(best.cut) - 1
}

/** A frame for a cell that avoids slivers. Which parallelogram is meshed changes no periodic problem. */
export function clearestFrame(cell: Cell): Frame {
  checkEdgeCount(cell.shapes)
  const sides = shortestBasis(latticeVectors(cell))
  const curves = cell.shapes.flatMap(curvesOf)
  const [first, second] = reciprocalBasis(sides).map((direction) => clearestCut(curves, direction))
  return { origin: combine(sides, [first, second]), sides, periodic: [true, true] }
}

/** The cell as it is drawn: the parallelogram of its lattice vectors, centred on the origin. */
export function centredFrame(cell: Cell): Frame {
  const [first, second] = latticeVectors(cell)
  const sides: Basis = cross(first, second) > 0 ? [first, second] : [second, first]
  return { origin: combine(sides, [-0.5, -0.5]), sides, periodic: [true, true] }
}

interface Image {
  contains(point: Point): boolean
  region: number
  shift: Point
  /** In the frame's coordinates. */
  box: Box
}

/** The shapes, and their periodic images, that reach the frame. */
function drawShapes(frame: Frame, shapes: PlaneShape[], regions: number[], background: number): Drawing {
  checkEdgeCount(shapes)
  const margin = 1e-5
  const dual = reciprocalBasis(frame.sides)
  const images: Image[] = []
  const curves: Curve[] = []
  shapes.forEach((shape, index) => {
    const own = curvesOf(shape)
    if (own.length === 0) return
    const extents = dual.map((direction): Point => {
      const [low, high] = extentOfAll(own, direction)
      return [low - inner(frame.origin, direction) - margin, high - inner(frame.origin, direction) + margin]
    })
    const [across, up] = extents.map(([low, high], axis) =>
      frame.periodic[axis] ? [Math.ceil(-high), Math.floor(1 - low)] : [0, 0],
    )
    const count = (across[1] - across[0] + 1) * (up[1] - up[0] + 1)
    if (!(count <= 400 && curves.length + count * own.length <= mostCurves)) throw tooManyEdges(index)
    const contains = planeContainment(shape)
    for (let n = 0; n < count; n++) {
      const width = across[1] - across[0] + 1
      const steps: Point = [across[0] + (n % width), up[0] + Math.floor(n / width)]
      const shift = combine(frame.sides, steps)
      const [s, t] = extents.map(([low, high], axis): Point => [low + steps[axis], high + steps[axis]])
      images.push({ contains, region: regions[index], shift, box: [s[0], t[0], s[1], t[1]] })
      for (const curve of own) curves.push(shiftCurve(curve, shift))
    }
  })
  const imagesIn = boxSearch(images.map(({ box }) => box))
  function regionAt(point: Point): number {
    const [s, t] = frameCoordinates(frame, point)
    let last = -1
    for (const index of imagesIn([s, t, s, t])) {
      if (index > last && images[index].contains(minus(point, images[index].shift))) last = index
    }
    return images[last]?.region ?? background
  }
  return { frame, curves, regionAt }
}

export interface CellDrawing extends Drawing {
  /** The permittivity of each region. Region 0 is the background's. */
  materials: Cell['background'][]
}

/** The sides of `frame` must span the cell's lattice. */
export function drawCell(cell: Cell, frame = clearestFrame(cell)): CellDrawing {
  const all = [cell.background, ...cell.shapes.map((shape) => shape.epsilon)]
  const distinct = new Map(all.map((epsilon) => [String(epsilon), epsilon]))
  const materials = [...distinct.values()]
  const indices = new Map([...distinct.keys()].map((key, index) => [key, index]))
  const regions = cell.shapes.map(({ epsilon }) => indices.get(String(epsilon))!)
  return { ...drawShapes(frame, cell.shapes, regions, 0), materials }
}

/** A 2D domain, whose void shapes are holes and all else region 0. Shapes are cut off at its edges. */
export function drawDomain(domain: Domain, periodic: Frame['periodic'] = [false, false]): Drawing {
  const sides: Basis = [
    [domain.size[0], 0],
    [0, domain.size[1]],
  ]
  const shapes = domain.shapes.flatMap((shape) => (isPlaneShape(shape) ? [shape] : []))
  const regions = shapes.map((shape) => (shape.role === 'void' ? hole : 0))
  const drawing = drawShapes({ origin: [0, 0], sides, periodic: [false, false] }, shapes, regions, 0)
  return { ...drawing, frame: { ...drawing.frame, periodic } }
}
