import { film, stackPictures, timeFrames } from '@/figures/build/film'
import { timeAxis } from '@/figures/build/history'
import type { FieldFigure, Figure, Series } from '@/model/api/figure'
import type { Complex } from '@/model/core/complex'
import { formatNumber } from '@/model/core/format'
import type { DefectPacketInput } from '@/model/kinds/defect-packet/schema'
import { ComplexMatrix } from '@/solver/numerics/dense/complex-matrix'
import { withArena } from '@/solver/numerics/heap'
import { spread } from '@/solver/physics/scattering/sweep'
import type { Lattice } from './lattice'
import { formulasOf, middles } from './packet'

export type Moment = { time: number; field: Float64Array; held: number }

const [x, y] = ['x', 'y'].map((label) => ({ label, unit: 'length' as const }))

/** Fields on the grid of some places along each axis, with re and im in turn. */
export function resampled({ axes }: Lattice, fields: Float64Array[], places: number[][]): Float64Array[] {
  return withArena((arena) => {
    const [across, up = ComplexMatrix.identity(arena, 1)] = axes.map((line, axis) => {
      const values = places[axis].map((place) => line.valuesAt(place))
      return ComplexMatrix.of(arena, values.length, line.nodeCount, (row, node) => values[row][node])
    })
    const transposed = across.transposed()
    return fields.map((field) =>
      up
        .times(new ComplexMatrix(arena, up.columns, across.columns, arena.doubles(field)))
        .times(transposed)
        .data.slice(),
    )
  })
}

const modulus = (values: Float64Array) =>
  Float32Array.from({ length: values.length / 2 }, (_, i) => Math.hypot(values[2 * i], values[2 * i + 1]))

/** The potential of the central cell and its neighbours, and the packet at the start. */
export function startFigure(input: DefectPacketInput): Figure {
  const { cell } = input
  const { potential, defect, initial } = formulasOf(input)
  const folded = (place: number, axis: number) =>
    cell[axis] ? place - cell[axis] * Math.round(place / cell[axis]) : 0
  const levelAt = (across: number, up: number) =>
    (folded(across, 0) === across && folded(up, 1) === up ? defect : potential)(
      folded(across, 0),
      folded(up, 1),
    )
  const size = (value: Complex) => Math.hypot(...value)
  const common = { name: 'start', title: 'The lattice and the initial packet', x }
  if (cell.length === 1) {
    const places = middles(5 * cell[0], 1000)
    return {
      ...common,
      type: 'curves',
      y: { label: 'Potential V' },
      secondY: { label: '|u|' },
      series: [
        { label: 'Potential', x: places, y: places.map((place) => levelAt(place, 0)) },
        { label: 'Packet', x: places, y: places.map((place) => size(initial(place, 0))), second: true },
      ],
      spans: [{ axis: 'x', from: -cell[0] / 2, to: cell[0] / 2 }],
      caption: 'The defect cell is shaded.',
    }
  }
  const [xs, ys] = cell.map((length) => middles(3 * length, 150))
  const [across, up] = cell.map((length) => middles(length, 40))
  const dots = up.flatMap((row) =>
    across.map((column) => ({ place: [column, row], size: size(initial(column, row)) })),
  )
  const peak = Math.max(...dots.map((dot) => dot.size))
  const corners = [-1, -1, 1, -1, 1, 1, -1, 1].map((side, i) => (side * cell[i % 2]) / 2)
  return {
    ...common,
    type: 'field',
    y,
    bounds: { min: cell.map((length) => -1.5 * length), max: cell.map((length) => 1.5 * length) },
    grid: {
      shape: [150, 150],
      values: Float32Array.from(ys.flatMap((row) => xs.map((column) => levelAt(column, row)))),
    },
    colour: { label: 'Potential V', map: 'sequential' },
    strokes: [
      { points: corners, closed: true, line: 'warning', dashed: true, label: 'Defect cell' },
      {
        points: dots.flatMap((dot) => (dot.size > peak / 3 ? dot.place : [])),
        dots: true,
        line: 'accent',
        fill: 'accent',
        label: 'Packet',
      },
    ],
  }
}

export function packetFigures(input: DefectPacketInput, lattice: Lattice, moments: Moment[]): Figure[] {
  const { cell, times } = input
  const places = cell.map((length) => middles(length, cell.length === 1 ? 400 : 128))
  const sizes = resampled(
    lattice,
    moments.map(({ field }) => field),
    places,
  ).map(modulus)
  const held: Figure = {
    type: 'curves',
    name: 'held',
    title: 'Probability in the defect cell',
    x: timeAxis,
    y: { label: 'Survival probability', range: [0, 1.02] },
    series: [
      {
        label: 'Survival probability',
        x: moments.map(({ time }) => time),
        y: moments.map((moment) => moment.held),
        style: moments.length > 40 ? 'line' : 'line-points',
      },
    ],
  }
  const common = { type: 'field' as const, x, colour: { label: '|u|', map: 'sequential' as const } }
  if (cell.length === 2) {
    const field: FieldFigure = {
      ...common,
      name: 'packet',
      title: `Packet at t = ${formatNumber(moments.at(-1)!.time)}`,
      caption: 'The defect cell.',
      y,
      bounds: { min: cell.map((length) => -length / 2), max: cell.map((length) => length / 2) },
      grid: { shape: [128, 128], values: sizes.at(-1)! },
    }
    const moving = {
      ...field,
      name: 'film',
      title: 'The packet in time',
      ...film(sizes, { shape: [128, 128] }, timeFrames(moments)),
    }
    return [field, held, moving, startFigure(input)]
  }
  const shown = spread(
    [...moments.keys()].filter((i) => i === 0 || times.includes(moments[i].time)),
    6,
  )
  const series = shown.map((i): Series => ({
    label: `t = ${formatNumber(moments[i].time)}`,
    x: places[0],
    y: sizes[i],
  }))
  const last = moments.at(-1)!.time
  const rows = middles(last, 41).map(
    (time) =>
      sizes[
        moments.reduce(
          (best, moment, i) =>
            Math.abs(moment.time - time - last / 2) < Math.abs(moments[best].time - time - last / 2)
              ? i
              : best,
          0,
        )
      ],
  )
  const history: Figure = {
    ...common,
    name: 'history',
    title: 'The packet in space and time',
    y: timeAxis,
    stretch: true,
    bounds: { min: [-cell[0] / 2, 0], max: [cell[0] / 2, last] },
    grid: { shape: [41, 400], values: stackPictures(rows) },
  }
  return [
    ...(moments.length > 20 ? [history] : []),
    held,
    {
      type: 'curves',
      name: 'packet',
      title: 'The packet in the defect cell',
      x,
      y: { label: '|u|' },
      series,
    },
    startFigure(input),
  ]
}
