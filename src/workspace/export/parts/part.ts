// A result's parts, and the export of those that are cut from a grid: channels, crystals and older designs.
import { solvedSupercell } from '@/figures/field/geometry-figure'
import { isosurface } from '@/figures/volume/isosurface'
import type { ExportOptions } from '@/model/api/export-options'
import type { PartSummary } from '@/model/api/requests'
import type { Part, StoredRun } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { isObject } from '@/model/core/json'
import { InputError } from '@/model/core/problem'
import { unitOf } from '@/model/core/units'
import { flattenOutline } from '@/model/geometry/arcs'
import { times } from '@/model/geometry/plane'
import type { Geometry, Point } from '@/model/geometry/schema'
import { signedArea } from '@/model/geometry/shapes'
import { enclosedVolume } from '@/model/geometry/solid'
import type { BuiltCell } from '@/model/kinds/study-kind'
import { areaInside, contourRings } from '@/solver/mesh/contours'
import { crystalPart, latticeMap } from './crystal'
import { crystalOutlines } from './crystal-outline'
import { extrude } from './extrude'
import { partFile, type Exported, type PartFormat } from './files'
import { amountOf, levelKeeping, mirrored, smoothed, strandedLoads, tiled } from './material'
import { mirroredSides, remainingMirrors } from './mirrors'

export type PartSource = Pick<StoredRun, 'parts' | 'input' | 'units'> &
  Partial<Pick<StoredRun, 'results' | 'kind'>>

const mostGridValues = 2e7
/** In a solid, a round hole then lacks less than a thousandth of its area. */
const chordsPerCircle = 96

function refuse(field: string, problem: string, remedy: string): never {
  throw new InputError({ field, problem, remedy })
}

/** The crystal that the run designed, or else the one that it solved. */
function cellOf({ kind = '', input, results = {} }: PartSource): BuiltCell | undefined {
  const designed = Object.values(results).find((value) => isObject(value) && value.type === 'cell')
  const geometry = (designed ?? input.geometry) as Geometry | undefined
  if (geometry?.type !== 'cell' || geometry.shapes.length === 0) return undefined
  return solvedSupercell({ kind, input }) ?? { cell: geometry, centre: [0, 0] }
}

/** The parts of a result. A crystal's drawing is one, if its solver gives no other. */
export function partsOf(source: PartSource): PartSummary[] {
  const common = { mirrored: mirroredSides(source), hasDeck: Array.isArray(source.input.supports) }
  if (source.parts.length === 0 && cellOf(source)) return [{ name: 'crystal', dimension: 2, ...common }]
  return source.parts.map(({ name, grid }) => ({ name, dimension: grid.shape.length, ...common }))
}

/** Values are kept off the level, so that no two points of an outline fall together. */
function clearOfLevel({ grid }: Part, level: number): Part['grid'] {
  const clear = (value: number) =>
    value >= level ? Math.max(value, level + 0.004) : Math.min(value, level - 0.004)
  return { ...grid, values: grid.values.map(clear) }
}

/** Drops the points that lie on a straight line between their neighbours. */
function withoutStraightPoints(ring: Point[]): Point[] {
  return ring.filter(([x, y], index) => {
    const [before, after] = [ring.at(index - 1)!, ring[(index + 1) % ring.length]]
    const [u, v] = [
      [x - before[0], y - before[1]],
      [after[0] - x, after[1] - y],
    ]
    return Math.abs(u[0] * v[1] - u[1] * v[0]) > 1e-9 * Math.hypot(...u) * Math.hypot(...v)
  })
}

function prepare(source: PartSource, name: string, options: ExportOptions) {
  const { tile } = options
  const crystal = source.parts.length === 0 ? cellOf(source) : undefined
  const cell = crystal?.cell
  const repeats = tile ?? [1, 1]
  const cells = Math.max(
    40,
    Math.min(source.input.supercell ? 768 : 256, Math.floor(1400 / Math.sqrt(repeats[0] * repeats[1]))),
  )
  const own = crystal ? crystalPart(crystal, cells) : source.parts.find((part) => part.name === name)!
  const dimension = own.grid.shape.length
  const { mirror, notes } = remainingMirrors(source, options.mirror ?? [], dimension)
  if (own.grid.values.length * repeats[0] * repeats[1] * 2 ** mirror.length > mostGridValues) {
    refuse('--tile', 'The whole would be too large to cut.', 'Repeat or mirror it fewer times.')
  }
  const single = smoothed(own)
  const measure = (level: number) =>
    dimension === 2
      ? areaInside(single.grid, single.bounds, level)
      : enclosedVolume(isosurface(single.grid, single.bounds, level))
  const level = levelKeeping(amountOf(single), measure, dimension === 2 ? 1e-4 : 1e-3)
  const whole = mirror.reduce(mirrored, tile ? tiled(single, tile) : single)
  const scale = cell?.latticeConstant ?? 1
  const unit = cell ? (cell.latticeConstant ? 'nm' : 'a') : unitOf('length', source.units)
  const warnings = strandedLoads(single, level)
    .slice(0, 3)
    .map((point) => {
      const place = point.map((value) => formatNumber(value, 4)).join(', ')
      return `Warning: the load at (${place}) no longer reaches a support. Allow more material, or a larger minimum feature size.`
    })
  return {
    whole,
    level,
    unit,
    notes: [...notes, ...warnings],
    place: crystal && latticeMap(crystal, scale),
    thickness: own.thickness ?? scale,
  }
}

function ringsOf({ whole, level, place }: ReturnType<typeof prepare>): Point[][] {
  const rings = contourRings(clearOfLevel(whole, level), whole.bounds, level).map(withoutStraightPoints)
  if (!place) return rings.filter((ring) => ring.length >= 3)
  const keepsTurn = signedArea([place([0, 0]), place([1, 0]), place([0, 1])]) > 0
  return rings
    .filter((ring) => ring.length >= 3)
    .map((ring) => (keepsTurn ? ring : ring.toReversed()).map(place))
}

/** A crystal with its true arcs and corners, unless it has to be traced on a grid. */
function exportExactCrystal(
  source: PartSource,
  format: PartFormat,
  options: ExportOptions,
): Exported | undefined {
  const crystal = source.parts.length === 0 && !options.mirror?.length && cellOf(source)
  const drawn = crystal && crystalOutlines(crystal, options.tile ?? [1, 1])
  if (!drawn || drawn.length === 0) return undefined
  const { latticeConstant } = crystal.cell
  const scale = latticeConstant ?? 1
  const outlines = drawn.map((outline) => ({
    ...outline,
    points: outline.points.map((point) => times(point, scale)),
  }))
  const rings = () => outlines.map((outline) => flattenOutline(outline, () => chordsPerCircle).points)
  const solid = () => extrude(rings(), options.thickness ?? scale)
  return partFile({ unit: latticeConstant ? 'nm' : 'a', outlines: () => outlines, solid }, format)
}

export function exportPart(
  source: PartSource,
  name: string,
  format: PartFormat,
  options: ExportOptions,
): Exported {
  const exact = exportExactCrystal(source, format, options)
  if (exact) return exact
  const prepared = prepare(source, name, options)
  const { whole, level, unit, notes } = prepared
  const isFlat = whole.grid.shape.length === 2
  if (!whole.grid.values.some((value) => value >= level)) {
    refuse('', `The part "${name}" holds no material.`, 'Check the result, or choose another part.')
  }
  const solid = () =>
    isFlat
      ? extrude(ringsOf(prepared), options.thickness ?? prepared.thickness)
      : isosurface(whole.grid, whole.bounds, level)
  const outlines = isFlat ? () => ringsOf(prepared).map((points) => ({ points })) : undefined
  const file = partFile({ unit, outlines, solid }, format)
  return { ...file, notes: [...file.notes, ...notes] }
}
