import { film, timeFrames } from '@/figures/build/film'
import type { CurvesFigure, FieldFigure, Figure, Stroke, TableFigure } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import { contourStroke } from '@/solver/mesh/contours'
import type { RegularGrid } from '@/solver/mesh/grid'
import { shareAt, sizeInside } from './measures'
import type { Plan } from './plan'
import type { FrontEvent } from './topology'

export type Snapshot = {
  time: number
  area: number
  /** (1 + φ)/2 from 0 to 255, on the film's grid. */
  picture: Uint8Array
  /** The front's points: in 3D, those in one layer of cells. */
  outline: Float32Array
}

const mostPictureCells = 300_000

/** The shape of the film's grid, which is coarser than a large grid of cells. */
export function pictureShape({ shape, count, dimension }: RegularGrid): number[] {
  const factor = Math.ceil((count / mostPictureCells) ** (1 / dimension))
  return shape.map((length) => Math.ceil(length / factor))
}

function pictureOf({ grid, width, cellSize }: Plan, depth: Float32Array): Uint8Array {
  const [nx, ny, nz = 1] = grid.cells
  const [px, py, pz = 1] = pictureShape(grid).toReversed()
  const sums = new Float32Array(px * py * pz)
  const counts = new Uint16Array(sums.length)
  for (let k = 0, cell = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const row = px * (Math.floor((j * py) / ny) + py * Math.floor((k * pz) / nz))
      for (let i = 0; i < nx; i++) {
        const pixel = row + Math.floor((i * px) / nx)
        sums[pixel] += depth[cell++]
        counts[pixel]++
      }
    }
  }
  // A surface drawn from a profile much sharper than a cell would be terraced.
  const drawnWidth = grid.dimension === 2 ? width : Math.max(width, (cellSize * nx) / px)
  return new Uint8Array(sums.map((sum, pixel) => Math.round(255 * shareAt(sum / counts[pixel], drawnWidth))))
}

/** The layer of cells that has most of the inside. */
export function fullestLayer({ cells: [nx, ny, nz = 1] }: RegularGrid, depth: Float32Array): number {
  const insides = Array.from({ length: nz }, (_, k) =>
    depth.subarray(k * nx * ny, (k + 1) * nx * ny).reduce((sum, value) => sum + Math.max(0, value), 0),
  )
  return insides.indexOf(Math.max(...insides))
}

const planeBounds = ({ size }: RegularGrid) => ({ min: [0, 0], max: size.slice(0, 2) })

export function outlineOf(grid: RegularGrid, depth: Float32Array, layer: number): Float32Array {
  const [nx, ny] = grid.cells
  const values = depth.subarray(layer * nx * ny, (layer + 1) * nx * ny)
  return Float32Array.from(contourStroke({ shape: [ny, nx], values }, planeBounds(grid), 0).points)
}

export function snapshotOf(plan: Plan, depth: Float32Array, time: number, layer: number): Snapshot {
  return {
    time,
    area: sizeInside(plan, depth),
    picture: pictureOf(plan, depth),
    outline: outlineOf(plan.grid, depth, layer),
  }
}

export function filmFigure({ grid }: Plan, snapshots: Snapshot[], start: Snapshot): Figure {
  const pictures = snapshots.map(({ picture }) => picture)
  const common = {
    name: 'film',
    title: 'The moving front',
    bounds: grid.bounds,
    ...film(
      pictures,
      { shape: pictureShape(grid) },
      snapshots.length > 1 ? timeFrames(snapshots) : undefined,
    ),
    colour: { label: 'Inside', map: 'material', range: [0, 1] as [number, number] } as const,
  }
  if (grid.dimension === 3) return { ...common, type: 'volume', level: 0.5 }
  const fronts = snapshots.map(({ outline }, frame): Stroke => ({ points: outline, line: 'accent', frame }))
  const strokes: Stroke[] = [
    { points: start.outline, line: 'faint', dashed: true, label: 'Initial' },
    ...fronts,
  ]
  return { ...common, type: 'field', strokes }
}

export function frontsFigure(
  { grid }: Plan,
  snapshots: Snapshot[],
  layer: number,
  exact?: Float32Array,
): FieldFigure {
  const shown = snapshots.filter(({ outline }) => outline.length > 0)
  const stride = Math.max(1, Math.ceil((shown.length - 1) / 6))
  const strokes = shown
    .filter((_, index) => index % stride === 0 || index === shown.length - 1)
    .map(({ outline, time }, index): Stroke => ({
      points: outline,
      line: index,
      width: 1.5,
      label: `t = ${formatNumber(time, 3)}`,
    }))
  if (exact) strokes.push({ points: exact, line: 'ink', dashed: true, label: 'Exact, at the end' })
  const caption =
    grid.dimension === 3
      ? `The section at z = ${formatNumber((layer + 0.5) * grid.spacing[2], 3)}.`
      : undefined
  return {
    type: 'field',
    name: 'fronts',
    title: 'The front at several times',
    caption,
    bounds: planeBounds(grid),
    strokes,
  }
}

const eventLabels = {
  split: 'Split',
  merge: 'Merge',
  appear: 'New piece',
  vanish: 'Piece gone',
  fill: 'Domain filled',
}

export function areaFigure({ grid }: Plan, snapshots: Snapshot[], events: FrontEvent[]): CurvesFigure {
  const [label, unit] = grid.dimension === 2 ? (['Area', 'area'] as const) : (['Volume', 'volume'] as const)
  return {
    type: 'curves',
    name: 'area',
    title: `${label} inside the front`,
    x: { label: 'Time', unit: 'time' },
    y: { label, unit },
    series: [
      {
        label,
        x: snapshots.map(({ time }) => time),
        y: snapshots.map(({ area }) => area),
        style: 'line-points',
      },
    ],
    rules:
      events.length > 6
        ? []
        : events.map(({ time, type }) => ({ axis: 'x', at: time, label: eventLabels[type] })),
  }
}

export function eventsFigure(events: FrontEvent[]): TableFigure {
  return {
    type: 'table',
    name: 'events',
    title: 'Splits and merges',
    columns: [{ label: 'Time', unit: 'time', digits: 4 }, { label: 'Event' }, { label: 'Pieces afterwards' }],
    rows: events.map(({ time, type, pieces }) => [time, eventLabels[type], pieces]),
    empty: 'The number of pieces never changed.',
  }
}
