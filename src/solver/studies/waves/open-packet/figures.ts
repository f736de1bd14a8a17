import { film } from '@/figures/build/film'
import type { CurvesFigure, FieldFigure, Figure, Series, Stroke } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import { corners } from '@/model/geometry/shapes'
import { firstWindow, type PacketInput } from '@/model/kinds/open-packet/schema'
import { contourStroke } from '@/solver/mesh/contours'
import { rangeOf } from '@/solver/physics/quasiperiodic/sampling'
import { nodesAlong } from '@/solver/physics/quasiperiodic/wave-figures'
import { moduliOf, type Frame } from './flight'
import { potentialOn, startOn, Window } from './window'

const colour = { label: '|u|', map: 'sequential' } as const
const linePoints = 8192
/** A potential is outlined at this share of its greatest size. */
const outlinedShare = 0.2
const square = (half: number) => ({ min: [-half, -half], max: [half, half] })

/** Values at the nodes, moved from the order of the FFT to that of rising x and y. */
export function inRisingOrder<Values extends Float64Array>(
  window: Window,
  values: Values,
  width = 1,
): Values {
  const { points } = window
  const node = (place: number) => (place + ((points + 1) >> 1)) % points
  return values.map((_, i) => {
    const entry = Math.floor(i / width)
    const row = window.dimension === 2 ? node(Math.floor(entry / points)) : 0
    return values[width * (row * points + node(entry % points)) + (i % width)]
  }) as Values
}

/** The first window, on no more points than a picture needs. */
export function pictureWindow(input: PacketInput): Window {
  const { halfWidth } = firstWindow(input)
  return new Window(input.dimension, { halfWidth, points: input.dimension === 1 ? linePoints : 256 })
}

function potentialGrid(input: PacketInput) {
  const window = pictureWindow(input)
  const values = inRisingOrder(window, potentialOn(input, window))
  const { halfWidth, spacing } = window
  const bounds = { min: [-halfWidth, -halfWidth], max: [halfWidth - spacing, halfWidth - spacing] }
  return { bounds, grid: { shape: window.shape, values, at: 'nodes' as const } }
}

/** In 2D, the outline of the potential at a fifth of its greatest size. */
function outlineOf(input: PacketInput): Stroke[] {
  const { bounds, grid } = potentialGrid(input)
  const sizes = grid.values.map(Math.abs)
  const highest = rangeOf(sizes)[1]
  return highest > 0
    ? [
        {
          ...contourStroke({ ...grid, values: sizes }, bounds, outlinedShare * highest),
          line: 'warning',
          width: 1,
          label: 'Potential',
        },
      ]
    : []
}

/** On a line, the stretches where the potential exceeds a fifth of its greatest size, as bands through all times. */
function potentialBands(input: PacketInput, { halfWidth, time }: Frame): Stroke[] {
  const window = new Window(1, { halfWidth, points: linePoints })
  const sizes = inRisingOrder(window, potentialOn(input, window)).map(Math.abs)
  const level = outlinedShare * rangeOf(sizes)[1]
  const edge = (node: number) => -halfWidth + Math.max(0, node - 0.5) * window.spacing
  const points: number[] = []
  for (let node = 0, first = 0; node < sizes.length; node++) {
    if (sizes[node] <= level) first = node + 1
    else if (!(sizes[node + 1] > level))
      points.push(...corners(edge(first), 0, edge(node + 1), time || 1).flat(), NaN, NaN)
  }
  return points.length > 0 ? [{ points, closed: true, line: 'warning', width: 1, label: 'Potential' }] : []
}

function moduliSeries({ halfWidth, moduli }: Pick<Frame, 'halfWidth' | 'moduli'>, label: string): Series {
  const reach = halfWidth * (1 - 1 / moduli.length)
  return { label, x: nodesAlong(-reach, reach, moduli.length), y: moduli }
}

/** |u| at some moments, with the potential: all of them on a line, or the last in the plane. */
export function packetFigure(
  input: PacketInput,
  name: string,
  title: string,
  moments: Pick<Frame, 'time' | 'halfWidth' | 'moduli'>[],
): CurvesFigure | FieldFigure {
  const { halfWidth, moduli } = moments[moments.length - 1]
  const axes = { name, title, x: { label: 'x' } }
  if (input.dimension === 2) {
    const cells = Math.sqrt(moduli.length)
    return {
      type: 'field',
      ...axes,
      y: { label: 'y' },
      bounds: square(halfWidth),
      grid: { shape: [cells, cells], values: moduli },
      colour,
      strokes: outlineOf(input),
    }
  }
  const { bounds, grid } = potentialGrid(input)
  const series = moments.map((moment) => moduliSeries(moment, `|u| at t = ${formatNumber(moment.time, 4)}`))
  if (grid.values.every((value) => value === 0))
    return { type: 'curves', ...axes, y: { label: '|u|' }, series }
  const potential = {
    label: 'Potential',
    x: nodesAlong(bounds.min[0], bounds.max[0], grid.values.length),
    y: new Float32Array(grid.values),
    second: true,
  }
  return {
    type: 'curves',
    ...axes,
    y: { label: '|u|' },
    secondY: { label: 'V' },
    series: [...series, potential],
  }
}

export function startFigure(input: PacketInput): Figure {
  const window = pictureWindow(input)
  const moment = { time: 0, halfWidth: window.halfWidth, moduli: moduliOf(window, startOn(input, window)) }
  return packetFigure(input, 'start', 'The initial condition and the potential', [moment])
}

/** The potential alone, in 2D. */
export function potentialFigure(input: PacketInput): Figure {
  const { bounds, grid } = potentialGrid(input)
  const axes = { x: { label: 'x' }, y: { label: 'y' } }
  return {
    type: 'field',
    name: 'potential',
    title: 'Potential',
    ...axes,
    bounds,
    grid,
    colour: { label: 'V', map: 'sequential' },
  }
}

export function filmFigure(input: PacketInput, frames: Frame[], extensions: number[]): FieldFigure {
  const last = frames[frames.length - 1]
  const size = last.moduli.length
  const common = {
    type: 'field',
    name: 'film',
    title: 'The packet over time',
    x: { label: 'x' },
    colour,
  } as const
  const frameLine = { line: 'accent', dashed: true, label: 'Window' } as const
  if (input.dimension === 2) {
    const borders = frames.map(({ halfWidth: half }, frame) => ({
      ...frameLine,
      points: [-half, -half, half, -half, half, half, -half, half],
      closed: true,
      frame,
    }))
    const times = {
      label: 'Time',
      values: frames.map(({ time }) => time),
      bounds: frames.map(({ halfWidth }) => square(halfWidth)),
    }
    const pictures = frames.map(({ moduli }) => moduli)
    // The packet spreads and fades, so the colours are set by the middle of the run.
    const range: [number, number] = [0, rangeOf(frames[frames.length >> 1].moduli)[1]]
    return {
      ...common,
      colour: { ...colour, range },
      y: { label: 'y' },
      bounds: square(last.halfWidth),
      ...film(pictures, { shape: [Math.sqrt(size), Math.sqrt(size)] }, times),
      strokes: [...outlineOf(input), ...borders],
    }
  }
  const values = new Float32Array(frames.length * size)
  frames.forEach(({ halfWidth, moduli }, row) => {
    for (let i = 0; i < size; i++) {
      const cell = Math.floor(size / 2 + ((i + 0.5 - size / 2) * last.halfWidth) / halfWidth)
      values[row * size + i] = moduli[cell] ?? NaN
    }
  })
  const changes = [0, ...extensions, last.time]
  const side = (sign: number) =>
    changes.slice(1).flatMap((end, i) => {
      const x = sign * frames[0].halfWidth * 2 ** i
      return [x, changes[i], x, end]
    })
  return {
    ...common,
    caption: 'Time runs upwards. The dashed line is the edge of the window; nothing is computed outside it.',
    y: { label: 'Time' },
    bounds: { min: [-last.halfWidth, 0], max: [last.halfWidth, last.time || 1] },
    stretch: true,
    grid: { shape: [frames.length, size], values, at: frames.length > 1 ? 'nodes' : 'cells' },
    strokes: [...potentialBands(input, last), { ...frameLine, points: [...side(-1), NaN, NaN, ...side(1)] }],
  }
}

export function historyFigures(frames: Frame[], extensions: number[]): Figure[] {
  const x = frames.map(({ time }) => time)
  const common = {
    type: 'curves',
    x: { label: 'Time' },
    rules: extensions.map((at) => ({ axis: 'x' as const, at, label: 'Doubled' })),
  } as const
  const shares = frames.map(({ transmitted }) => transmitted)
  return [
    {
      ...common,
      name: 'transmission',
      title: 'Transmitted and reflected',
      caption: 'The fractions of the mass on each side of x = 0. They are final once they level off.',
      y: { label: 'Probability', range: [0, 1] },
      series: [
        { label: 'In x > 0', x, y: shares },
        { label: 'In x < 0', x, y: shares.map((share) => 1 - share) },
      ],
    },
    {
      ...common,
      name: 'mass',
      title: 'Drift of the mass',
      caption: 'The equation keeps the mass, so any change is an error of the time steps.',
      y: { label: 'Relative change' },
      series: [{ label: 'Mass', x, y: frames.map(({ mass }) => mass / frames[0].mass - 1) }],
    },
  ]
}
