// A geometry as a figure, for the editor, the wizard and the report.
import type { FieldFigure, Figure, Marker, Stroke } from '../figures/figure'
import { formatNumber } from '../format'
import { clippedToRanges } from '../geometry/convex'
import type { Cell, Domain, DomainShape, Geometry, PlaneShape, Point } from '../geometry/schema'
import { corners, latticeVectors, outlinesOf } from '../geometry/shapes'
import { contoursOf, silhouetteOf } from '../geometry/silhouette'
import { findKind } from '../kinds'
import type { RunRecord } from '../result'
import { boundsOf, spansOf } from './projection'
import { joinRuns } from './strokes'

const heading = { type: 'field', name: 'geometry', title: 'Geometry' } as const

function shapeStroke(shape: PlaneShape, shift: Point = [0, 0], segments?: number): Stroke {
  const rings = outlinesOf(shape, segments).map((ring) => ring.map(([x, y]) => [x + shift[0], y + shift[1]]))
  return {
    points: joinRuns(rings),
    closed: true,
    width: 0.8,
    line: shape.type === 'pixels' ? undefined : 'faint',
  }
}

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

export const realPart = (value: number | readonly number[]): number =>
  typeof value === 'number' ? value : value[0]

/** The cell's corners, for a cell that reaches `reach` lattice vectors to each side. */
export function cellCorners(cell: Pick<Cell, 'lattice'>, reach = 0.5): Point[] {
  const [first, second] = latticeVectors(cell)
  const square = corners(-reach, -reach, reach, reach)
  return square.map(([u, v]) => [u * first[0] + v * second[0], u * first[1] + v * second[1]])
}

function cellFigure(cell: Cell): FieldFigure {
  const [first, second] = latticeVectors(cell)
  const reach = cell.shapes.length <= 12 ? 4 : cell.shapes.length <= 120 ? 2 : 1
  const steps = Array.from({ length: 2 * reach + 1 }, (_, i) => i - reach)
  const shifts = steps.flatMap((u) =>
    steps.map((v): Point => [u * first[0] + v * second[0], u * first[1] + v * second[1]]),
  )
  const materials = [cell.background, ...cell.shapes.map(({ epsilon }) => epsilon)].map(realPart)
  const filling = (value: number) => ({ value, label: `ε = ${formatNumber(value, 4)}` })
  const ground = cellCorners(cell, reach + 0.5)
  const images = cell.shapes.flatMap((shape, index) =>
    shifts.map((shift) => ({ ...shapeStroke(shape, shift, 56), ...filling(materials[index + 1]) })),
  )
  const { min, max } = boundsOf([...cellCorners(cell, 0.5), first, second])
  const margin = 0.12 * Math.max(...spansOf({ min, max }))
  const half = [0, 1].map((axis) => Math.max(-min[axis], max[axis]) + margin)
  const vector = (end: Point, text: string): Stroke[] => [
    { points: [0, 0, ...end], arrow: true, line: 'accent', width: 1.8 },
    { points: end, text, line: 'accent' },
  ]
  const veil = joinRuns([cellCorners(cell, reach + 3), cellCorners(cell)])
  return {
    ...heading,
    x: { label: 'x', unit: 'cellLength' },
    y: { label: 'y', unit: 'cellLength' },
    bounds: { min: half.map((length) => -length), max: half },
    colour: { label: 'ε', map: 'material', range: [0.6, 1.45 * Math.max(2, ...materials)], hidden: true },
    strokes: [
      { points: ground.flat(), closed: true, ...filling(materials[0]) },
      ...images,
      { points: veil, closed: true, fill: 'paper', opacity: 0.45 },
      { points: cellCorners(cell).flat(), closed: true, line: 'accent', dashed: true },
      ...vector(first, 'a₁'),
      ...vector(second, 'a₂'),
    ],
  }
}

export function geometryFigure(
  geometry: Geometry,
  markers: Marker[] = [],
  groundLabel = 'Design',
): FieldFigure {
  return geometry.type === 'cell' ? cellFigure(geometry) : domainFigure(geometry, markers, groundLabel)
}

/** A run's figures, and the drawing that it was given. */
export function figuresWithGeometry(
  run: Pick<RunRecord, 'kind' | 'input'> & { figures: Figure[] },
): Figure[] {
  const geometry = run.input.geometry as Geometry | undefined
  if (!geometry || run.figures.some(({ name }) => name === heading.name)) return run.figures
  const kind = findKind(run.kind)
  const input = kind?.schema.safeParse(run.input)
  const markers = input?.success ? kind?.markers?.(input.data) : []
  return [...run.figures, geometryFigure(geometry, markers, kind?.groundLabel)]
}
