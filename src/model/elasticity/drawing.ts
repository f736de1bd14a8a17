// What the editors ask of both elastic kinds: checks, markers, tools and refinement.
import type { Marker } from '../figures/figure'
import { checkAxisCount } from '../geometry/grid-cells'
import { axisNames, rangesOf, type Place } from '../geometry/place'
import type { JsonObject } from '../json'
import type { Problem } from '../problem'
import type { PlacementTool } from '../study-kind'
import { cellsOf, heldAxes, type ElasticInput, type Support } from './fields'

export function checkPlace(field: string, what: string, at: Place, size: readonly number[]): Problem[] {
  if (size.length === 2 && at.z !== undefined)
    return [{ field: `${field}.z`, problem: 'The domain is 2D, so it has no z.', remedy: 'Remove it.' }]
  return rangesOf(at, size).flatMap(([from, to], axis) => {
    const slack = 1e-9 * size[axis]
    if (to >= -slack && from <= size[axis] + slack) return []
    const problem = `This ${what} lies outside the domain.`
    return [
      { field: `${field}.${axisNames[axis]}`, problem, remedy: `Enter a value from 0 to ${size[axis]}.` },
    ]
  })
}

/** The side of the box that a support lies on, if it holds only the direction across that side. */
function sideOf(support: Support, size: readonly number[]): { axis: number; at: number } | undefined {
  const [axis, ...others] = heldAxes(support, size.length)
  const [from, to] = rangesOf(support.at, size)[axis] ?? []
  return others.length === 0 && from === to && (from === 0 || from === size[axis])
    ? { axis, at: from }
    : undefined
}

/** For each axis, where its plane of symmetry lies, if it has one. */
export function mirrorSides({ geometry: { size }, supports }: ElasticInput): (number | undefined)[] {
  const sides = supports.filter(({ mirror }) => mirror).map((support) => sideOf(support, size))
  return size.map((_, axis) => sides.find((side) => side?.axis === axis)?.at)
}

export function checkBody(input: ElasticInput): Problem[] {
  const { size } = input.geometry
  const problems = checkAxisCount('cells', input.cells, size.length)
  const refuse = (field: string, problem: string, remedy: string) => problems.push({ field, problem, remedy })
  if (input.cells && input.cellSize)
    refuse('cellSize', 'The grid is given twice.', 'Remove the cells or the cell size.')
  if (input.start !== undefined && input.startFrom)
    refuse('startFrom', 'The start is given twice.', 'Remove the formula or the drawing.')
  for (const field of ['compareWith', 'startFrom'] as const) {
    if (input[field] && input[field].size.join() !== size.join())
      refuse(field, "This drawing differs in size from the study's domain.", `Make it ${size.join(' × ')}.`)
  }
  input.supports.forEach((support, index) => {
    problems.push(...checkPlace(`supports[${index}].at`, 'support', support.at, size))
    if (heldAxes(support, size.length).length === 0)
      refuse(
        `supports[${index}].fix`,
        'The domain is 2D, so this support holds nothing.',
        'Hold x, y or both.',
      )
    else if (support.mirror && !sideOf(support, size))
      refuse(
        `supports[${index}].mirror`,
        'A line of symmetry lies on a side of the box, and holds only the direction across it.',
        'Change the support, or turn this off.',
      )
  })
  return problems
}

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
