// A geometry as a figure, for the editor, the wizard and the report.
import type { FieldFigure, Figure, Marker, Stroke } from '@/model/api/figure'
import type { RunRecord } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { clippedToRanges } from '@/model/geometry/convex'
import type { Domain, DomainShape, Geometry } from '@/model/geometry/schema'
import { corners, outlinesOf } from '@/model/geometry/shapes'
import { contoursOf, silhouetteOf } from '@/model/geometry/silhouette'
import { findKind } from '@/model/kinds'
import type { BuiltCell } from '@/model/kinds/study-kind'
import { cellFigure, shapeStroke } from '../cell-figure'
import { joinRuns } from './strokes'

const heading = { type: 'field', name: 'geometry', title: 'Geometry' } as const

function silhouetteStroke(shape: DomainShape, size: number[]): Stroke {
  if (shape.type !== 'surface') return shapeStroke(silhouetteOf(shape, size))
  return { points: joinRuns(contoursOf(shape, size)), closed: true, nonzero: true, width: 0.8, line: 'faint' }
}

function keptSolidStrokes({ keptSolid }: Marker, size: number[]): Stroke[] {
  if (!keptSolid) return []
  const box = size.slice(0, 2).map((length) => [0, length])
  const outline = clippedToRanges(outlinesOf(silhouetteOf(keptSolid, size))[0], box)
  return outline.length < 3
    ? []
    : [{ points: outline.flat(), closed: true, fill: 'faint', label: 'Collar or pad' }]
}

function domainFigure(
  { size, shapes, background = 'design' }: Domain,
  markers: Marker[],
  groundLabel: string,
): FieldFigure {
  const roleLabels = { solid: 'Solid', void: 'Void', design: groundLabel }
  const box = { points: corners(0, 0, size[0], size[1]).flat(), closed: true }
  const drawn = shapes.map((shape): Stroke => ({
    ...silhouetteStroke(shape, size),
    fill: shape.role,
    label: roleLabels[shape.role],
    opacity: size.length === 3 ? 0.75 : undefined,
  }))
  // Collars and pads take only design cells, so the holes go over them.
  const firstHole = shapes.findLastIndex(({ role }) => role === 'design') + 1
  drawn.splice(firstHole, 0, ...markers.flatMap((marker) => keptSolidStrokes(marker, size)))
  return {
    ...heading,
    caption: size.length === 3 ? `Seen along z; the depth is ${formatNumber(size[2])}.` : undefined,
    bounds: { min: [0, 0], max: size.slice(0, 2) },
    strokes: [
      { ...box, fill: background, label: roleLabels[background] },
      ...drawn,
      { ...box, line: background === 'void' ? 'faint' : 'ink', width: 1 },
    ],
    markers,
  }
}

export function geometryFigure(
  geometry: Geometry,
  markers: Marker[] = [],
  groundLabel = 'Design',
  supercell?: BuiltCell,
): FieldFigure {
  return geometry.type === 'cell'
    ? { ...heading, ...cellFigure(geometry, supercell) }
    : domainFigure(geometry, markers, groundLabel)
}

/** The supercell that a run solved, if it had one. */
export function solvedSupercell(run: Pick<RunRecord, 'kind' | 'input'>): BuiltCell | undefined {
  const kind = findKind(run.kind)
  const input = kind?.supercell && kind.schema.safeParse(run.input)
  return input?.success ? kind?.supercell?.(input.data) : undefined
}

/** A run's figures, and the model that it solved. */
export function figuresWithGeometry(
  run: Pick<RunRecord, 'kind' | 'input'> & { figures: Figure[] },
): Figure[] {
  const geometry = run.input.geometry as Geometry | undefined
  if (!geometry || run.figures.some(({ name }) => name === heading.name)) return run.figures
  const kind = findKind(run.kind)
  const input = kind?.schema.safeParse(run.input)
  const markers = input?.success ? kind?.markers?.(input.data) : []
  return [...run.figures, geometryFigure(geometry, markers, kind?.groundLabel, solvedSupercell(run))]
}
