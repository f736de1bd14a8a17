// The figures that structures and mechanisms share.
import { stackPictures } from '@/figures/build/film'
import { historyFigure, iterationAxis } from '@/figures/build/history'
import type { Axis, CurvesFigure, FieldFigure, Figure, Samples, TableFigure } from '@/model/api/figure'
import { formatNumber, roundToDigits } from '@/model/core/format'
import type { Quantity } from '@/model/core/units'
import { contourStroke } from '@/solver/mesh/contours'
import type { RegularGrid } from '@/solver/mesh/grid'
import { cornerOffsets, firstCorners, nodeCount } from '@/solver/mesh/nodes'
import { largest, type Assessment, type Assessments } from './assess'
import { cutToPart, showingPart } from './part-figures'
import { planeAxes, type Scene, type Titles } from './scene'
import { toBytes, type Reached, type Trail } from './trail'

export { planeAxes, sceneOf, type Scene } from './scene'

export function designFigure({ grid, markers }: Scene, titles: Titles, density: Samples): Figure {
  const values = density instanceof Float64Array ? Float32Array.from(density) : density
  const colour = { label: 'Density', map: 'material', range: [0, 1] as [number, number] } as const
  const common = { ...titles, bounds: grid.bounds, grid: { shape: grid.shape, values }, colour, markers }
  if (grid.dimension === 2) return { ...common, type: 'field', ...planeAxes }
  return { ...common, type: 'volume', level: density instanceof Float64Array ? surfaceLevel(density) : 0.5 }
}

/** ½, unless the design is still a faint cloud. */
function surfaceLevel(density: Float64Array): number {
  return Math.min(0.5, 0.6 * largest(density))
}

export function liveDesignFigure(scene: Scene, density: Float64Array): Figure {
  return designFigure(scene, { name: 'design', title: 'Design' }, density)
}

/** The smooth part if there is one, and else the densities. */
function partFigure(scene: Scene, density: Float64Array): Figure {
  const figure = liveDesignFigure(scene, density)
  const caption = 'The part as it is exported: a smooth design, with the drawn shapes exact.'
  return scene.part ? showingPart({ ...figure, caption }, scene.part.shape) : figure
}

function wholeFigures(scene: Scene, density: Float64Array): Figure[] {
  const { bounds, gridOf } = scene.whole
  const grid = gridOf(density)
  if (grid.values.length === density.length) return []
  const titles = { name: 'whole', title: 'The whole part', caption: 'The design with its mirror image.' }
  const figure = { ...designFigure(scene, titles, density), bounds, grid, markers: [] } as Figure
  return [scene.part ? showingPart(figure, scene.part.whole) : figure]
}

function filmFigure(scene: Scene, { film, history }: Trail, last: Float64Array): Figure {
  const iteration = history.iteration.at(-1)!
  const frames = [
    ...film.filter((frame) => frame.iteration < iteration),
    { iteration, density: toBytes(last) },
  ]
  const values = stackPictures(frames.map(({ density }) => density))
  const titles = { name: 'film', title: 'How the design formed' }
  const steps = { label: 'Iteration', values: frames.map((frame) => frame.iteration) }
  return { ...designFigure(scene, titles, values), frames: steps } as Figure
}

export function progressFigure(
  { history }: Trail,
  measure: string,
  axis: Axis,
  budget: number,
): CurvesFigure {
  return historyFigure(history.iteration, {
    name: 'history',
    title: 'History',
    caption: `The volume fraction is that of the box, and its target is ${formatNumber(budget, 3)}.`,
    x: iterationAxis,
    at: (iteration) => iteration,
    y: axis,
    secondY: { label: 'Volume fraction', range: [0, 1] },
    curves: [
      { label: axis.label, value: (_, index) => history[measure][index] },
      { label: 'Volume fraction', second: true, style: 'dashed', value: (_, index) => history.volume[index] },
    ],
  })
}

/** Each thin cell takes the value of its densest neighbour, so that the void's values do not tint the edges. */
function extendedToEdges({ cells }: RegularGrid, density: Float64Array, values: Float64Array): Float32Array {
  const strides = [1, cells[0], cells[0] * cells[1]]
  return Float32Array.from(values, (_, cell) => {
    let densest = cell
    for (let axis = 0; axis < cells.length && density[cell] < 0.9; axis++) {
      const [stride, index] = [strides[axis], Math.floor(cell / strides[axis]) % cells[axis]]
      if (index > 0 && density[cell - stride] > density[densest]) densest = cell - stride
      if (index < cells[axis] - 1 && density[cell + stride] > density[densest]) densest = cell + stride
    }
    return values[densest]
  })
}

/** Colours the material by a value. The scale stops short of the few largest values, which point loads inflate. */
function paintedFigure(
  scene: Scene,
  titles: Titles,
  density: Float64Array,
  values: Float64Array,
  label: string,
  unit: Quantity,
): Figure {
  const { grid, markers } = scene
  const level = surfaceLevel(density)
  const inside = values.filter((_, cell) => density[cell] >= level).sort()
  const top = inside[Math.floor((unit === 'stress' ? 0.99 : 1) * (inside.length - 1))] || 1
  const colour = { label, unit, map: 'sequential', range: [0, top] as [number, number] } as const
  const common = { ...titles, bounds: grid.bounds, colour, markers }
  const paint = extendedToEdges(grid, density, values)
  const cut = (figure: Figure) => (scene.part ? cutToPart(figure, grid, scene.part, density) : figure)
  if (grid.dimension === 3) {
    const material = { shape: grid.shape, values: Float32Array.from(density) }
    return cut({ ...common, type: 'volume', grid: material, level, paint })
  }
  const opacity = Float32Array.from(density, (value) => Math.max(0, Math.min(1, 2 * (value / level) - 1.5)))
  return cut({ ...common, type: 'field', ...planeAxes, grid: { shape: grid.shape, values: paint }, opacity })
}

/** A displacement with its components last, as figures and numpy take it. */
export function interleaved(grid: RegularGrid, displacement: Float64Array): Float64Array {
  const nodes = nodeCount(grid.cells)
  const { dimension } = grid
  return displacement.map(
    (_, slot) => displacement[Math.floor(slot / dimension) + (slot % dimension) * nodes],
  )
}

export function deformedFigure(
  scene: Scene,
  titles: Titles,
  { density, results }: Assessment,
  displacement: Float64Array,
): Figure {
  const { grid } = scene
  const nodes = nodeCount(grid.cells)
  const corners = cornerOffsets(grid.cells)
  const sizes = Float64Array.from(firstCorners(grid.cells), (first) => {
    const centre = grid.cells.map((_, axis) =>
      corners.reduce((sum, offset) => sum + displacement[axis * nodes + first + offset], 0),
    )
    return Math.hypot(...centre) / corners.length
  })
  const figure = paintedFigure(scene, titles, density, sizes, 'Displacement', 'length')
  if (figure.type !== 'field') return figure
  const style = { line: 'faint', width: 0.7, label: 'At rest' } as const
  const outline = figure.outline
    ? { ...style, points: figure.outline.points, closed: true }
    : contourStroke({ shape: grid.shape, values: density }, grid.bounds, 0.5, style)
  return {
    ...figure,
    displacement: Float32Array.from(interleaved(grid, displacement)),
    magnification: magnificationFor(grid, results.maxDisplacement),
    strokes: [outline],
  }
}

/** A round factor that makes the largest displacement about a twentieth of the domain, and never shrinks a moderate one. */
export function magnificationFor({ size }: RegularGrid, displacement: number): number {
  const factor = (0.05 * Math.max(...size)) / (displacement || 1)
  return factor < 1.5 && factor > 0.2 ? 1 : roundToDigits(factor, 1)
}

function levelFigures({ grid }: Scene, { material, variables }: Reached): Figure[] {
  if (!material.levels) return []
  const bins = new Array<number>(20).fill(0)
  for (const value of variables) bins[Math.min(19, Math.floor(10 * (value + 1)))]++
  const spread: CurvesFigure = {
    type: 'curves',
    name: 'coefficients',
    title: 'Coefficients of the level set',
    caption: 'They gather at the two ends as the design converges.',
    x: { label: 'Coefficient', range: [-1, 1] },
    y: { label: 'Count' },
    series: [
      { label: 'Coefficients', x: bins.map((_, bin) => (bin + 0.5) / 10 - 1), y: bins, style: 'bars' },
    ],
  }
  if (grid.dimension === 3) return [spread]
  const levels = { shape: grid.shape, values: Float32Array.from(material.levels()) }
  const field: FieldFigure = {
    type: 'field',
    name: 'level-set',
    title: 'Level set',
    caption: 'Material is where Φ is positive.',
    ...planeAxes,
    bounds: grid.bounds,
    grid: levels,
    colour: { label: 'Φ', map: 'diverging', range: [-1, 1] },
    strokes: [contourStroke(levels, grid.bounds, 0, { line: 'ink' })],
  }
  return [field, spread]
}

export interface Column {
  key: string
  label: string
  unit?: Quantity
}

function comparisonFigure({ smooth, sharp, drawn }: Assessments, own: Column[]): TableFigure {
  const columns: Column[] = [
    ...own,
    { key: 'volume', label: 'Volume fraction' },
    { key: 'maxStress', label: 'Maximum stress', unit: 'stress' },
    { key: 'pieces', label: 'Pieces' },
  ]
  const designs = { 'As optimized': smooth, Thresholded: sharp, 'Your drawing': drawn }
  return {
    type: 'table',
    name: 'comparison',
    title: 'Designs compared',
    columns: [{ label: 'Design' }, ...columns.map(({ label, unit }) => ({ label, unit, digits: 4 }))],
    rows: Object.entries(designs).flatMap(([name, design]) =>
      design ? [[name, ...columns.map(({ key }) => design.results[key])]] : [],
    ),
  }
}

/** The design first, then the study's `own` figures, then the rest. */
export function layoutFigures(
  scene: Scene,
  reached: Reached,
  assessments: Assessments,
  own: Figure[],
  columns: Column[],
): Figure[] {
  const { smooth, sharp, drawn } = assessments
  const stressOf = (shown: Scene, name: string, title: string, { density, stress }: Assessment) => {
    const caption = 'Von Mises stress, the largest of any load case. The scale ends at the 99th percentile.'
    return paintedFigure(shown, { name, title, caption }, density, stress, 'Stress', 'stress')
  }
  const sharpTitles = {
    name: 'sharp',
    title: 'Thresholded design',
    caption: 'The design behind the thresholded results.',
  }
  const densityTitles = {
    name: 'density',
    title: 'Density',
    caption: 'The design as it was optimized, cell by cell.',
  }
  return [
    partFigure(scene, smooth.density),
    ...own,
    stressOf(scene, 'stress', 'Stress', smooth),
    ...wholeFigures(scene, smooth.density),
    ...(scene.part ? [designFigure(scene, densityTitles, smooth.density)] : []),
    ...(sharp ? [designFigure(scene, sharpTitles, sharp.density)] : []),
    ...(drawn ? [stressOf({ ...scene, part: undefined }, 'drawn', 'Stress in your drawing', drawn)] : []),
    comparisonFigure(assessments, columns),
    filmFigure(scene, reached.trail, smooth.density),
    ...levelFigures(scene, reached),
  ]
}
