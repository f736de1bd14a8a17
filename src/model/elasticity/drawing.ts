// What the editors ask of both elastic kinds: markers, tools and refinement.
import type { Marker } from '../figures/figure'
import { axisNames, rangesOf, type Place } from '../geometry/place'
import type { JsonObject } from '../json'
import type { PlacementTool } from '../study-kind'
import { cellsOf, heldAxes, type ElasticInput } from './fields'

export function supportMarkers({ geometry: { size }, supports }: ElasticInput): Marker[] {
  return supports.map((support, index) => ({
    type: 'support',
    ranges: rangesOf(support.at, size),
    vector: size.map((_, axis) => Number(heldAxes(support, size.length).includes(axis))),
    label: support.name,
    field: `supports[${index}]`,
  }))
}

/** A tool whose new entries have `defaults`, and whose dragged entries keep all but their place. */
export function placing(
  tool: Omit<PlacementTool, 'create'>,
  defaults: (size: number[], at: Place) => JsonObject,
): PlacementTool {
  return {
    ...tool,
    create: (at, size, previous) => ({ ...(previous ?? defaults(size, at)), at: at as JsonObject }),
  }
}

/** The axis across the side of the box on which a place lies, or else y. */
function axisAcross(size: number[], at: Place): string {
  const ranges = rangesOf(at, size)
  const onSide = (axis: number) => ranges[axis].every((end) => end === 0) || ranges[axis][0] === size[axis]
  return axisNames[[1, 0, 2].find((axis) => axis < size.length && onSide(axis)) ?? 1]
}

export const supportTools = [
  placing({ label: 'Clamp', marker: 'support', field: 'supports' }, () => ({ fix: 'all' })),
  placing({ label: 'Roller or symmetry', marker: 'support', field: 'supports' }, (size, at) => ({
    fix: axisAcross(size, at),
  })),
]

/** Twice the cells along each axis, or half as many again in 3D. */
export function finerGrid(input: ElasticInput): JsonObject {
  const factor = input.geometry.size.length === 2 ? 2 : 1.5
  if (input.cellSize) return { cellSize: input.cellSize / factor }
  return { cells: cellsOf(input).map((count) => Math.round(factor * count)) }
}
