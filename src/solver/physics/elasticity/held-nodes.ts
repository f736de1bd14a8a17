// The nodes that supports hold, and the independent directions in which they hold each.
import { axisIndices } from '@/model/geometry/grid-cells'
import { inSpace } from '@/model/geometry/levels'
import type { Face } from '@/model/geometry/place'
import type { Domain } from '@/model/geometry/schema'
import { surfaceOfShape } from '@/model/geometry/shape-surface'
import { dot, magnitude, normalized, shifted, unitVector } from '@/model/geometry/space'
import { shapeNamed } from '@/model/geometry/surface-place'
import { heldAxes, type ElasticInput, type Support } from '@/model/kinds/shared/elasticity/fields'
import type { PlacePoint } from '@/solver/mesh/cut/place-points'
import { roleCodes, type RegularGrid } from '@/solver/mesh/grid'
import { combinations, flatIndex } from '@/solver/mesh/indices'
import { cellsAroundNode, nodesWithin } from './places'
import { cornerShares, sharesInCell, type DrawnSurfaces } from './surfaces'

export interface HeldNode {
  node: number
  point: number[]
  /** Its index among the study's supports. */
  support: number
  /** The axes along which it cannot move. */
  axes: number[]
  /** On a pin or a slide: the unit direction along which it cannot move. */
  normal?: number[]
  /** The cells round it that are not void. */
  cells: number[]
}

/** One direction in which a support holds a node. */
export interface Hold {
  support: number
  direction: number[]
  /** The unit part of `direction` that is square to the node's earlier holds. */
  independent: number[]
}

interface Staircase {
  input: ElasticInput
  grid: RegularGrid
  roles: Uint8Array
  surfaces: DrawnSurfaces
}

/** A normal with less than this along an axis does not face that way. */
const leastFacing = 0.2
/** A direction within about 6° of those that hold a node already adds nothing but locking. */
const leastNovelty = 0.1

/** Whether a corner of a point's cell touches void, on the side that the surface faces there. */
function isOnSkin({ grid, roles }: Staircase, own: number[], node: number[], normal: number[]): boolean {
  const around = node.map((index, axis) =>
    Math.abs(normal[axis]) < leastFacing ? [own[axis]] : [index - 1, index],
  )
  return combinations(around).some((indices) => {
    const outside = indices.findIndex((index, axis) => index < 0 || index >= grid.cells[axis])
    if (outside >= 0) return indices[outside] < 0 === normal[outside] < 0
    return roles[flatIndex(indices, grid.cells)] === roleCodes.void
  })
}

/** The nodes of the staircase that stand for a surface, with their faces. */
function nodesOnSurface(staircase: Staircase, points: PlacePoint[]): { indices: number[]; face?: Face }[] {
  const { grid } = staircase
  const [onSkin, nearest] = [0, 1].map(() => new Map<string, { indices: number[]; face?: Face }>())
  for (const point of points) {
    const own = axisIndices(point.cell, grid.cells)
    const shares = cornerShares(sharesInCell(grid, point).map((share) => Math.max(0, Math.min(1, share))))
    shares.forEach((share, corner) => {
      if (share < 1e-6) return
      const entry = { indices: own.map((index, axis) => index + ((corner >> axis) & 1)), face: point.face }
      const key = `${entry.indices} ${entry.face}`
      if (share === Math.max(...shares)) nearest.set(key, entry)
      if (!onSkin.has(key) && isOnSkin(staircase, own, entry.indices, point.normal!)) onSkin.set(key, entry)
    })
  }
  // A hole that holds no cell's centre leaves no skin.
  return [...(onSkin.size ? onSkin : nearest).values()]
}

/** The unit directions, with three entries each, in which a support holds a point of its location. */
export function supportDirections(
  support: Support,
  domain: Domain,
): (point?: Pick<PlacePoint, 'position' | 'face'>) => number[][] {
  const { at, fix } = support
  const shape = at.on === undefined ? undefined : shapeNamed(domain, at.on)
  const surface = shape && fix === 'normal' ? surfaceOfShape(shape, domain.size) : undefined
  const axes = heldAxes(support, domain.size.length).map((axis) => unitVector(axis))
  return (point) => (surface && point ? [surface.normalAt(point.position, point.face!)] : axes)
}

function nodesHeldBy(staircase: Staircase, support: Support, index: number): HeldNode[] {
  const { input, grid, roles, surfaces } = staircase
  const { at, fix } = support
  const directionsAt = supportDirections(support, input.geometry)
  const nodes =
    at.on !== undefined
      ? nodesOnSurface(staircase, surfaces.pointsOn(at))
      : nodesWithin(at, grid).map((indices) => ({ indices, face: undefined }))
  const counts = grid.cells.map((count) => count + 1)
  const held = nodes.map(({ indices, face }): HeldNode => {
    const point = indices.map((own, axis) => own * grid.spacing[axis])
    const cells = cellsAroundNode(indices, grid).filter((cell) => roles[cell] !== roleCodes.void)
    const common = { node: flatIndex(indices, counts), point, support: index, cells }
    if (fix !== 'normal' || at.on === undefined) return { ...common, axes: heldAxes(support, grid.dimension) }
    // The true normal at the node itself leaves a pin exactly free to turn.
    const normal = directionsAt({ position: inSpace(point), face })[0].slice(0, grid.dimension)
    const axis = normal.findIndex((part) => Math.abs(part) > 1 - 1e-12)
    return axis < 0 ? { ...common, axes: [], normal } : { ...common, axes: [axis] }
  })
  return held.filter(({ cells }) => cells.length > 0)
}

export function heldNodes(staircase: Staircase): HeldNode[] {
  return staircase.input.supports.flatMap((support, index) => nodesHeldBy(staircase, support, index))
}

export function heldDirections({ axes, normal, point }: HeldNode): number[][] {
  return normal ? [normal] : axes.map((axis) => unitVector(axis, point.length))
}

/** For each held node, its holds: those along axes first. Where supports share one, the first has it. */
export function holdsByNode(held: HeldNode[]): Map<number, Hold[]> {
  const byNode = new Map<number, Hold[]>()
  for (const entry of [...held.filter(({ normal }) => !normal), ...held.filter(({ normal }) => normal)]) {
    const holds = byNode.get(entry.node) ?? []
    byNode.set(entry.node, holds)
    for (const direction of heldDirections(entry)) {
      const rest = holds.reduce(
        (part, { independent }) => shifted(part, independent, -dot(part, independent)),
        direction,
      )
      if (magnitude(rest) > leastNovelty)
        holds.push({ support: entry.support, direction, independent: normalized(rest) })
    }
  }
  return byNode
}
