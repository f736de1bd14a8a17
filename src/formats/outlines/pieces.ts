// From the paths of a plane drawing to its outlines and holes.
import type { Imported, Layer, Piece } from '@/model/api/imported'
import { limits } from '@/model/core/limits'
import { flattenOutline, outlineArea } from '@/model/geometry/arcs'
import { longestSide } from '@/model/geometry/box-tree'
import { selfCrossing } from '@/model/geometry/crossing'
import { distance } from '@/model/geometry/plane'
import type { DomainShape, Point } from '@/model/geometry/schema'
import { checkPointCount, refuseImport, type Dropped } from '../reading'
import { joinPaths } from './joining'
import { nestRings, type Ring } from './nesting'
import { pathBox, type Path } from './path'
import { fewestSides, thinned } from './simplify'

/** A ring is a circle if it strays by less than this share of the radius, and misses less than this of the area. */
const [circleStray, circleArea] = [2e-3, 3e-3]

function circleOf({ outline, area, box }: Ring): { center: Point; radius: number } | undefined {
  const center: Point = [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2]
  const distances = outline.points.map((point) => distance(point, center))
  const radius = distances.reduce((a, b) => a + b) / distances.length
  const isRound = [...distances, longestSide(box) / 2].every(
    (each) => Math.abs(each / radius - 1) < circleStray,
  )
  return isRound && Math.abs(area / (Math.PI * radius ** 2) - 1) < circleArea ? { center, radius } : undefined
}

function ringOf(path: Path, dropped: Dropped): Ring[] {
  let outline = fewestSides(path)
  if (outline.points.length > limits.polygonPoints) {
    outline = thinned(outline, limits.polygonPoints)
    dropped.add(`fine detail of an outline of more than ${limits.polygonPoints} points`)
  }
  const box = pathBox({ ...outline, points: [...outline.points, outline.points[0]] })
  const ring = { outline, box, area: Math.abs(outlineArea(outline)), paint: path.paint }
  const isSound = () => circleOf(ring) || !selfCrossing(flattenOutline(outline, () => 48).points)
  if (outline.points.length > 1 && !isSound()) dropped.add('outline that crosses itself')
  else if (!(ring.area > 1e-9 * longestSide(box) ** 2)) dropped.add('outline with no area')
  else return [ring]
  return []
}

/** A polygon has three points or more, so an outline of two sides has its arc halved. */
function polygonOf({ points, bulges }: Ring['outline']): DomainShape {
  if (points.length > 2)
    return { type: 'polygon', points, ...(bulges.some(Boolean) && { bulges }), role: 'design' }
  const first = bulges[0] ? 0 : 1
  const [[x, y], [toX, toY], bulge] = [points[first], points[1 - first], bulges[first]]
  const middle: Point = [(x + toX + bulge * (toY - y)) / 2, (y + toY - bulge * (toX - x)) / 2]
  const half = Math.tan(Math.atan(bulge) / 2)
  return polygonOf({ points: [[x, y], middle, [toX, toY]], bulges: [half, half, bulges[1 - first]] })
}

export function piecesOf(paths: Path[], dropped: Dropped): Piece[] {
  const isReadable = ({ points, bulges }: Path) =>
    points.every(([x, y]) => Math.abs(x) < 1e15 && Math.abs(y) < 1e15) &&
    bulges.every((bulge) => Math.abs(bulge) < 1e8)
  const readable = paths.filter(isReadable)
  dropped.add('line whose numbers cannot be read', paths.length - readable.length)
  checkPointCount(readable.reduce((count, { points }) => count + points.length, 0))
  const closed = joinPaths(
    readable.filter(({ bulges }) => bulges.length > 0),
    dropped,
  )
  const rings = nestRings(
    closed.flatMap((path) => ringOf(path, dropped)),
    dropped,
  )
  const crossing = rings.filter(({ overlaps, paint }) => overlaps && paint !== 'paper')
  dropped.add('crossing of two outlines, which are merged', crossing.length)
  const indices = new Map(rings.map((ring, index) => [ring, index]))
  return rings.map((ring): Piece => {
    const circle = circleOf(ring)
    const { box, parent } = ring
    return {
      shape: circle ? { type: 'circle', ...circle, role: 'design' } : polygonOf(ring.outline),
      measure: circle ? Math.PI * circle.radius ** 2 : ring.area,
      bounds: circle
        ? {
            min: circle.center.map((value) => value - circle.radius),
            max: circle.center.map((value) => value + circle.radius),
          }
        : { min: box.slice(0, 2), max: box.slice(2) },
      parent: parent && indices.get(parent),
      overlaps: ring.overlaps,
    }
  })
}

/** A drawing with no outline is refused, unless another choice of layers may give one. */
export function planeDrawing(
  pieces: Piece[],
  dropped: Dropped,
  layers: Layer[],
  millimetres?: number,
): Imported {
  if (pieces.length === 0 && layers.every(({ isTaken }) => isTaken)) {
    refuseImport(
      `The file holds no closed outline${dropped.inBrackets()}.`,
      'Close its paths, turn text into paths, and save it again.',
    )
  }
  return { dimension: 2, pieces, layers, dropped: dropped.lines(), millimetres }
}
