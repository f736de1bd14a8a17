// Collars round holes, and pads under other supports and loads. They take only what is left to design.
import { roleFunction } from '../../../geometry/containment'
import { axisNames, rangesOf } from '../../../geometry/place'
import type { DomainShape } from '../../../geometry/schema'
import { cylinderAxes, difference, dot, shifted, type ShapeOf } from '../../../geometry/space'
import { centroidOf, placeFacets, shapeNamed, type BorderFacet } from '../../../geometry/surface-place'
import type { Attached } from './attachments'
import { spacingOf, type ElasticInput } from './fields'

export interface KeptSolid {
  depth: number
  /** Its exact shape, if it has a simple one. Otherwise it is all within `depth` of the location. */
  shape?: DomainShape
}

/** Anything thinner is one cell wide in places, where it hinges at corners. */
const usualCells = 2

function ringRound(
  hole: ShapeOf<'cylinder'>,
  facets: BorderFacet[],
  { at }: Attached,
  depth: number,
): DomainShape {
  const along = cylinderAxes(hole)[2]
  const heights = facets.flatMap(({ corners }) =>
    corners.map((corner) => dot(along, difference(corner, hole.center))),
  )
  let [from, to] = [heights.reduce((a, b) => Math.min(a, b)), heights.reduce((a, b) => Math.max(a, b))]
  const ring = { ...hole, radius: hole.radius + depth, role: 'solid' as const }
  const narrowing = typeof hole.axis === 'string' ? at[hole.axis] : undefined
  if (Array.isArray(narrowing)) {
    from = Math.max(from, Math.min(...narrowing) - dot(along, hole.center))
    to = Math.min(to, Math.max(...narrowing) - dot(along, hole.center))
  } else if (hole.length === undefined) return ring
  else [from, to] = [-hole.length / 2, hole.length / 2]
  // A blind hole keeps its bottom too.
  if (facets.some(({ face }) => face === 'start')) from -= depth
  if (facets.some(({ face }) => face === 'end')) to += depth
  return to > from
    ? { ...ring, center: shifted(hole.center, along, (from + to) / 2), length: to - from }
    : ring
}

function collarRound(
  hole: DomainShape,
  entry: Attached,
  input: ElasticInput,
  usual: number,
): KeptSolid | undefined {
  const { geometry } = input
  const asked = entry.collar ?? (typeof entry.pad === 'number' ? entry.pad : undefined)
  const depth = asked ?? usual
  if (depth === 0) return undefined
  const facets = placeFacets(entry.at, geometry)
  if (facets.length === 0) return { depth }
  const roleAt = roleFunction(geometry)
  const isOnSolid = ({ corners, normal }: BorderFacet) =>
    roleAt(shifted(centroidOf(corners), normal, -0.1 * usual)) !== 'design'
  if (asked === undefined && facets.every(isOnSolid)) return undefined
  if (hole.type === 'circle' || hole.type === 'sphere')
    return { depth, shape: { ...hole, radius: hole.radius + depth, role: 'solid' } }
  const isBore = hole.type === 'cylinder' && facets.some(({ face }) => face === 'side')
  return { depth, shape: isBore ? ringRound(hole, facets, entry, depth) : undefined }
}

/** The location's box, grown by the depth across it and by half of that past its ends. */
function padUnder({ at }: Attached, size: number[], depth: number): DomainShape {
  const ranges = rangesOf(at, size)
  const center = ranges.map(([from, to]) => (from + to) / 2)
  const lengths = ranges.map(([from, to]) => (to > from ? to - from + depth : 2 * depth))
  if (size.length === axisNames.length) return { type: 'box', center, size: lengths, role: 'solid' }
  return {
    type: 'rectangle',
    center: [center[0], center[1]],
    size: [lengths[0], lengths[1]],
    angle: 0,
    role: 'solid',
  }
}

export function keptSolidOf(entry: Attached, input: ElasticInput): KeptSolid | undefined {
  const { geometry } = input
  const usual = usualCells * Math.max(...spacingOf(input))
  const shape = entry.at.on === undefined ? undefined : shapeNamed(geometry, entry.at.on)
  if (shape?.role === 'void') return collarRound(shape, entry, input, usual)
  if (!entry.pad) return undefined
  const depth = entry.pad === true ? usual : entry.pad
  return { depth, shape: entry.at.on === undefined ? padUnder(entry, geometry.size, depth) : undefined }
}

/** The exact shape of a support's or a load's collar or pad, to show on the drawing. */
export function collarOf(entry: Attached, input: ElasticInput): DomainShape | undefined {
  return keptSolidOf(entry, input)?.shape
}
