import { historyFigure } from '@/figures/build/history'
import type { ColourScale, Figure, Stroke } from '@/model/api/figure'
import { rangesOf } from '@/model/geometry/place'
import { flowMarkers } from '@/model/kinds/flow/ports'
import { contourStroke } from '@/solver/mesh/contours'
import { speedSquared, totalOf, type Parts } from '@/solver/physics/flow/energy'
import type { FlowProblem } from '@/solver/physics/flow/problem'
import { streamlines } from '@/solver/physics/flow/streamlines'
import type { FlowState } from './scheme'
import { fluidPressure, inFluid, type Sharp } from './sharp'

const axes = { x: { label: 'x', unit: 'length' }, y: { label: 'y', unit: 'length' } } as const
const solidScale: ColourScale = { label: 'Solid, φ', map: 'material', range: [0, 1] }

const porousLines = { dashed: true, label: 'Streamlines of the porous model' }

const flowName = (sharp?: Sharp) =>
  sharp ? 'the flow between solid walls' : 'the porous model, whose solid leaks'

type Titles = Pick<Figure, 'name' | 'title' | 'caption'>

function cellGrid({ layout }: FlowProblem, field: Float64Array) {
  return { shape: layout.grid.shape, values: Float32Array.from(layout.toCells(field)) }
}

/** In 3D: the surface of the channel, which may be painted with a field. */
function channelFigure(
  problem: FlowProblem,
  phase: Float64Array,
  titles: Titles,
  colour: ColourScale,
  paint?: Float64Array,
): Figure {
  const fluid = phase.map((value) => 1 - value)
  return {
    ...titles,
    type: 'volume',
    bounds: problem.layout.grid.bounds,
    grid: cellGrid(problem, fluid),
    level: 0.5,
    colour,
    paint: paint && cellGrid(problem, paint).values,
    markers: flowMarkers(problem.input),
  }
}

function fieldFigure(
  problem: FlowProblem,
  phase: Float64Array,
  titles: Titles,
  colour: ColourScale,
  field: Float64Array,
): Figure {
  const { bounds, dimension } = problem.layout.grid
  if (dimension === 3) return channelFigure(problem, phase, titles, colour, field)
  const wall = contourStroke(cellGrid(problem, phase), bounds, 0.5, {
    line: 'warning',
    width: 1.5,
    label: 'Wall',
  })
  return {
    ...titles,
    ...axes,
    type: 'field',
    bounds,
    grid: cellGrid(problem, field),
    colour,
    strokes: [wall],
  }
}

/** Each body force's region: a rectangle with corners rounded by its radius. */
function forceRegions({ input }: FlowProblem): Stroke[] {
  return input.bodyForces.map(({ at, radius }) => {
    const [xs, ys] = rangesOf(at, input.geometry.size)
    const points = Array.from({ length: 64 }, (_, index) => {
      const angle = ((index + 0.5) * Math.PI) / 32
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
      return [xs[Number(cos > 0)] + radius * cos, ys[Number(sin > 0)] + radius * sin]
    })
    return { points: points.flat(), closed: true, dashed: true, line: 'warning', label: 'Body force' }
  })
}

/** The solid and the streamlines, seen along z. */
function planFigure(problem: FlowProblem, { phase, flow }: FlowState, titles: Titles, sharp?: Sharp): Figure {
  const { layout, input } = problem
  const [nx, ny, nz = 1] = layout.grid.cells
  const values = new Float32Array(nx * ny)
  layout.places.forEach((place, cell) => (values[cell % values.length] += phase[place] / nz))
  return {
    ...titles,
    ...axes,
    type: 'field',
    bounds: { min: [0, 0], max: layout.grid.size.slice(0, 2) },
    grid: { shape: [ny, nx], values },
    colour: layout.dimension === 2 ? solidScale : { ...solidScale, label: 'Solid fraction of the depth' },
    strokes: [
      sharp ? streamlines(problem, sharp.flow) : { ...streamlines(problem, flow), ...porousLines },
      ...forceRegions(problem),
    ],
    markers: layout.dimension === 2 ? flowMarkers(input) : undefined,
  }
}

export function designFigure(problem: FlowProblem, state: FlowState, sharp?: Sharp): Figure {
  const titles = { name: 'design', title: 'Design' }
  if (problem.layout.dimension === 2) {
    const caption = `The solid, and the streamlines of ${flowName(sharp)}. The same flow passes between each two lines.`
    return planFigure(problem, state, { ...titles, caption }, sharp)
  }
  const caption = 'The channel: the surface round the fluid.'
  return channelFigure(problem, state.phase, { ...titles, caption }, { ...solidScale, label: 'Fluid, 1 − φ' })
}

const partLabels: Record<keyof Parts, string> = {
  viscous: 'Viscous',
  drag: 'Brinkman',
  force: 'Body force',
  interface: 'Perimeter',
  obstacle: 'Obstacle penalty',
  volume: 'Volume penalty',
}

export function energyFigure(history: Parts[]): Figure {
  const present = (Object.keys(partLabels) as (keyof Parts)[]).filter((key) =>
    history.some((parts) => parts[key]),
  )
  return historyFigure(history, {
    name: 'energy',
    title: 'Energy history',
    caption: 'The objective and its terms after each step.',
    x: { label: 'Step' },
    y: { label: 'Objective and terms' },
    curves: [
      { label: 'Objective', value: totalOf },
      ...present.map((key) => ({ label: partLabels[key], value: (parts: Parts) => parts[key] })),
    ],
  })
}

/** The flow is that between solid walls, if there is one. */
export function flowFigures(problem: FlowProblem, state: FlowState, sharp?: Sharp): Figure[] {
  const { layout } = problem
  const { flow } = sharp ?? state
  const caption = `Paths from the inlets, seen along z, in ${flowName(sharp)}.`
  const paths = { name: 'streamlines', title: 'Streamlines', caption }
  // A surface is painted from both of its sides, so only a plane figure leaves the solid blank.
  const shown = (field: Float64Array) => (sharp && layout.dimension === 2 ? inFluid(sharp, field) : field)
  return [
    designFigure(problem, state, sharp),
    ...(layout.dimension === 3 ? [planFigure(problem, state, paths, sharp)] : []),
    fieldFigure(
      problem,
      state.phase,
      { name: 'speed', title: 'Speed', caption: `In ${flowName(sharp)}.` },
      { label: 'Speed', unit: 'speed', map: 'sequential' },
      shown(speedSquared(layout, flow).map(Math.sqrt)),
    ),
    fieldFigure(
      problem,
      state.phase,
      { name: 'pressure', title: 'Pressure', caption: `Measured from its mean, in ${flowName(sharp)}.` },
      { label: 'Pressure', unit: 'stress', map: 'diverging' },
      shown(sharp ? fluidPressure(problem, sharp) : layout.component(flow, layout.dimension)),
    ),
    energyFigure(state.history),
  ]
}
