// What the editors ask of both elastic kinds: markers, tools, switches and refinement.
import type { Marker } from '../../../api/figure'
import type { JsonObject } from '../../../core/json'
import { boreOf, markersAt } from '../../../geometry/marker-surface'
import { axisNames, boxFaces, rangesOf, type Place } from '../../../geometry/place'
import type { Domain } from '../../../geometry/schema'
import { magnitude } from '../../../geometry/space'
import { facetsUnder, shapeNamed, sideOfPlace } from '../../../geometry/surface-place'
import type { PlacementTool, StudySwitch } from '../../study-kind'
import type { Attached } from './attachments'
import { cellsOf, heldAxes, type ElasticInput } from './fields'
import { collarOf } from './kept-solid'

/** The marker of a support, load or port, if its place can be found. */
export function entryMarkers(input: ElasticInput, entry: Attached, marker: Omit<Marker, 'ranges'>): Marker[] {
  return markersAt(entry.at, input.geometry, marker).map((found) => ({
    ...found,
    keptSolid: collarOf(entry, input),
  }))
}

export function supportMarkers(input: ElasticInput): Marker[] {
  const { size } = input.geometry
  return input.supports.flatMap((support, index) =>
    entryMarkers(input, support, {
      type: 'support',
      symbol: support.fix === 'normal' ? 'normal' : undefined,
      vector: size.map((_, axis) => Number(heldAxes(support, size.length).includes(axis))),
      label: support.name,
      field: `supports[${index}]`,
    }),
  )
}

export function forceSymbol(
  force: number[],
  bearing?: boolean,
): Pick<Marker, 'symbol' | 'vector' | 'magnitude'> {
  return {
    symbol: bearing ? 'bearing' : undefined,
    vector: force,
    magnitude: { value: magnitude(force), unit: 'force' },
  }
}

/** What a new entry's defaults depend on. */
export interface Site {
  size: number[]
  /** The axis that the surface faces along, if it is flat and square to one. */
  across?: number
  isSurface: boolean
  bore?: { axis?: number[] }
}

function siteOnBox(at: Place, size: number[]): Site {
  const ranges = rangesOf(at, size)
  const isOnSide = (axis: number) => [0, size[axis]].some((side) => ranges[axis].every((end) => end === side))
  const across = [1, 0, 2].find((axis) => axis < size.length && isOnSide(axis))
  return {
    size,
    across,
    isSurface: across !== undefined && ranges.filter(([from, to]) => from === to).length === 1,
  }
}

function siteOnShape(at: Place, domain: Domain): Site {
  const facets = facetsUnder(at, domain)
  const across = [...domain.size.keys()].find((axis) =>
    facets.every(({ normal }) => Math.abs(normal[axis]) > 1 - 1e-9),
  )
  return { size: domain.size, across, isSurface: true, bore: boreOf(at, domain) }
}

/** A place on a side of the box by that side's name, so that it follows when the domain is resized. */
function bySide(at: Place, size: number[]): Place {
  const face = sideOfPlace(at, size)
  if (!face) return at
  const axis = axisNames[boxFaces.indexOf(face) >> 1]
  return { face, ...Object.fromEntries(Object.entries(at).filter(([key]) => key !== axis)) }
}

/**
 * A tool whose new entries have `defaults`, and whose dragged entries keep all but their place. A new one has a
 * pad, unless it is a line of symmetry, or on a hole, which has its collar.
 */
export function placing(
  tool: Omit<PlacementTool, 'create' | 'attach'>,
  defaults: (site: Site) => JsonObject,
): PlacementTool {
  function entry(at: Place, site: Site, isHole = false): JsonObject {
    const own = defaults(site)
    return { at: at as JsonObject, ...own, ...(!isHole && !own.mirror && { pad: true }) }
  }
  return {
    ...tool,
    create(at, size, previous) {
      if (!previous) return entry(bySide(at, size), siteOnBox(at, size))
      const hadSide = (previous.at as Place | undefined)?.face !== undefined
      return { ...previous, at: (hadSide ? bySide(at, size) : at) as JsonObject }
    },
    attach(at, domain) {
      if (at.on === undefined) return entry(at, siteOnBox(at, domain.size))
      return entry(at, siteOnShape(at, domain), shapeNamed(domain, at.on)?.role === 'void')
    },
  }
}

/** A unit force along an axis, or across a bore that runs along that. On a round bore it is a bearing load. */
export function unitForce({ size, bore }: Site, axis: number, sign: number): JsonObject {
  const across = [axis, 1, 0, 2].find((each) => Math.abs(bore?.axis?.[each] ?? 0) < 1e-9)
  const force = size.map((_, each) => (each === (across ?? axis) ? sign : 0))
  return bore && across !== undefined ? { force, bearing: true } : { force }
}

const supportTool = (label: string, help: string, defaults: (site: Site) => JsonObject) =>
  placing({ label, help, marker: 'support', field: 'supports' }, defaults)

export const supportTools = [
  supportTool('Clamp', 'Fixed in every direction.', () => ({ fix: 'all' })),
  supportTool(
    'Pin or slide',
    'Fixed only normal to the surface: a bore can turn, and a flat face can slide.',
    ({ isSurface }) => ({
      fix: isSurface ? 'normal' : 'all',
    }),
  ),
  supportTool('Roller', 'Fixed in one direction.', ({ across, isSurface, bore }) => ({
    fix: across === undefined && isSurface && !bore ? 'normal' : axisNames[across ?? 1],
  })),
  supportTool('Symmetry', 'A side of the domain in which the part is mirrored.', ({ across = 1 }) => ({
    fix: axisNames[across],
    mirror: true,
  })),
]

/** Analyses the drawing itself. `more` is what else the kind sets for that. */
export function asDrawnSwitch(more: JsonObject = {}): StudySwitch {
  return {
    label: 'Analyse as drawn',
    help: 'Nothing is optimized: all that is not void is solid, and that part is analysed.',
    beside: 'volume',
    isOn: ({ start, maxIterations }) => String(start) === '1' && String(maxIterations) === '0',
    turn: (written, isOn) =>
      isOn
        ? { ...written, startFrom: undefined, start: '1', maxIterations: 0, ...more }
        : { ...written, start: undefined, maxIterations: undefined },
  }
}

/** Twice the cells along each axis, or half as many again in 3D. */
export function finerGrid(input: ElasticInput): JsonObject {
  const factor = input.geometry.size.length === 2 ? 2 : 1.5
  if (input.cellSize) return { cellSize: input.cellSize / factor }
  return { cells: cellsOf(input).map((count) => Math.round(factor * count)) }
}
