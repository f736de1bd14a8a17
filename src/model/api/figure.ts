// Figures as data. A solver returns these, and one viewer and one report writer draw them for every kind.
// Large data belongs in typed arrays, which the result store keeps as .npy files.
import type { Json } from '../core/json'
import type { Quantity } from '../core/units'
import type { Bore } from '../geometry/bore'
import type { Place } from '../geometry/place'
import type { DomainShape } from '../geometry/schema'

export type Numbers = readonly number[] | Float64Array | Float32Array
export type Samples = Float64Array | Float32Array | Uint8Array

export interface Axis {
  label: string
  unit?: Quantity
  log?: boolean
  range?: [number, number]
  /** Named positions, such as Γ, X and M, in place of numbers. */
  ticks?: { at: number; label: string }[]
  /** More that is known at each x of the series, such as the components of k. A CSV has a column for each. */
  columns?: { label: string; unit?: Quantity; values: Numbers }[]
  /** Other scales for a y axis, drawn on the right: `factor · y`, or `factor / y` if `reciprocal`. */
  twins?: { label: string; unit?: Quantity; factor: number; reciprocal?: boolean }[]
}

interface Titled {
  /** Stable, lower case with hyphens: `fieldform export --figure` takes it. */
  name: string
  title: string
  caption?: string
  /** It says nothing about these results, so the window does not offer it. It can still be exported by name. */
  isUnlisted?: boolean
}

/** A question that the viewer puts to the study's solver, which answers with figures. See `Solver.inspect`. */
export interface Inquiry {
  inspection: string
  query?: Record<string, Json>
  /** Tells the user what to do, such as "Click a band to see its mode." */
  hint?: string
}

export interface Series {
  /** Series with the same label share a colour and one legend entry, as the bands of one polarization do. */
  label: string
  x: Numbers
  /** NaN breaks the line. */
  y: Numbers
  style?: 'line' | 'dashed' | 'points' | 'line-points' | 'bars'
  /** Plotted against the figure's `secondY`. */
  second?: boolean
  /** For points: a strength from 0 to 1 for each, drawn as opacity. */
  weights?: Numbers
  /** Added to the query when a point of this series is clicked. */
  query?: Record<string, Json>
}

export interface CurvesFigure extends Titled {
  type: 'curves'
  x: Axis
  y: Axis
  secondY?: Axis
  series: Series[]
  /** Shaded ranges, such as gaps. With `series`, they take the colour of the series with that label. */
  spans?: { axis: 'x' | 'y'; from: number; to: number; label?: string; series?: string }[]
  /** Dashed lines across the plot, such as a target or a restart. */
  rules?: { axis: 'x' | 'y'; at: number; label?: string }[]
  /** Asked when a point is clicked, with the series' `query` and the point's `index`, `x` and `y`. */
  onPick?: Inquiry
  /** Asked after a pan or zoom along x, with `min` and `max` as lists; the answer's first figure replaces this one. */
  onView?: Inquiry
}

export interface ColourScale {
  label: string
  unit?: Quantity
  /** `material` runs from paper to ink, for designs; `diverging` is centred on zero; `cyclic` is for phases. */
  map: 'sequential' | 'diverging' | 'material' | 'cyclic'
  /** By default, the range of the values in all frames. */
  range?: [number, number]
  log?: boolean
  /** For whole values 0, 1, 2…: their names, drawn as a legend in place of a colour bar. */
  categories?: string[]
  /** Leave the colour bar out, where the strokes' labels say enough. */
  hidden?: boolean
}

/** Colours by meaning, so that they suit each theme. A number picks from the series palette. */
export type Ink = 'ink' | 'faint' | 'paper' | 'accent' | 'warning' | 'solid' | 'void' | 'design' | number

/** Lines, polygons, dots and labels in the figure's coordinates. */
export interface Stroke {
  /** x and y in turn. A pair of NaN lifts the pen, so one stroke may hold a whole mesh. */
  points: Numbers
  closed?: boolean
  /** Fill all that the runs wind round. By default, a run within another is a hole. */
  nonzero?: boolean
  /** Draw a dot at each point and no line. */
  dots?: boolean
  /** End each run in an arrowhead. */
  arrow?: boolean
  line?: Ink
  fill?: Ink
  /** Fill with this value's colour on the figure's colour scale. */
  value?: number
  opacity?: number
  width?: number
  dashed?: boolean
  /** Written beside the first point. */
  text?: string
  /** An entry in the legend. */
  label?: string
  /** Drawn in this frame only. */
  frame?: number
}

/** The drawn surface that a marker lies on. */
export interface MarkerSurface {
  /** In 2D the surface itself, with the material on its left. In 3D the lines round it. */
  lines: number[][][]
  centroid: number[]
  /** In 3D: points spread over it, of which any first few are spread too, with the normal out of the material. */
  samples?: { at: number[]; normal: number[] }[]
  /** If it is the wall of a round hole: that, centred on the middle of the surface. */
  bore?: Bore
}

/** A support, load or port, drawn with an engineer's symbol. */
export interface Marker {
  type: 'support' | 'force' | 'output' | 'inlet' | 'outlet' | 'probe'
  /** The range `[from, to]` on each axis. */
  ranges: [number, number][]
  /** For a support, 1 on each axis that it holds. For the others, their direction. */
  vector?: number[]
  /** What kind of support or force, if not a plain one. A moment's `vector` has three entries, also in 2D. */
  symbol?: 'normal' | 'bearing' | 'pressure' | 'moment'
  surface?: MarkerSurface
  label?: string
  /** Written after the label, in the project's units. */
  magnitude?: { value: number; unit: Quantity }
  /** The collar or pad that is kept solid there. */
  keptSolid?: DomainShape
  /** The place as the study gives it, for the editor. */
  place?: Place
  /** The path of the study's entry that this draws, such as `loads[0]`, so that the editor can select it. */
  field?: string
}

/** A box from `min` to `max`, in the order x, y, z. */
export interface Bounds {
  min: number[]
  max: number[]
}

/** Values on a regular grid that fills the bounds, in C order with row 0 at the bottom. NaN is left blank. */
export interface Grid {
  /** (ny, nx) or (nz, ny, nx). */
  shape: number[]
  /** Frames follow one another. A `Uint8Array` holds values from 0 to 1 as 0 to 255, to keep films small. */
  values: Samples
  /** Whether values sit at cell centres, the default, or at nodes, the outermost of them on the bounds. */
  at?: 'cells' | 'nodes'
}

/** The steps of a film: a slider in the viewer, and an animated GIF. */
export interface Frames {
  label: string
  unit?: Quantity
  values: number[]
  /** Where the grid lies in each frame, if it moves. */
  bounds?: Bounds[]
}

/** The place of the largest value, marked with a ring and this text. */
export interface Peak {
  point: number[]
  text: string
}

/** A closed mesh: x, y and z of each vertex, and three vertices for each triangle, anticlockwise from outside. */
export interface Surface {
  positions: Float32Array
  triangles: Int32Array
}

export interface FieldFigure extends Titled {
  type: 'field'
  bounds: Bounds
  x?: Axis
  y?: Axis
  /** Fill the plot, for axes of different quantities. By default, x and y are drawn to one scale. */
  stretch?: boolean
  /** Without a grid, the figure is a drawing of its strokes alone. */
  grid?: Grid
  colour?: ColourScale
  /** One value from 0 to 1 for each grid value of a frame: the density under a stress plot, say. */
  opacity?: Samples
  /** Draw each value as a sharp tile. By default, values are interpolated. */
  tiles?: boolean
  frames?: Frames
  /** x and y displacement at each node, shaped (ny + 1, nx + 1, 2) for a grid of cells: draws the deformed shape. */
  displacement?: Float64Array | Float32Array
  /** How much the displacement is magnified at first. By default, enough to be seen. */
  magnification?: number
  /**
   * A part's closed rings, as a stroke's points. The grid shows only inside them, and they move with the
   * displacement. With `fill`, they are drawn in that colour, and the grid is only the figure's data.
   */
  outline?: { points: Numbers; fill?: Ink }
  peak?: Peak
  strokes?: Stroke[]
  markers?: Marker[]
  /** Asked after a pan or zoom, with the new `min` and `max`; the first figure of the answer replaces this one. */
  onView?: Inquiry
  /** Asked on a click, with the point's `x` and `y`. */
  onPick?: Inquiry
}

/** A 3D field, shown as the surface round the region where it exceeds `level`, and as slices. */
export interface VolumeFigure extends Titled {
  type: 'volume'
  bounds: Bounds
  grid: Grid
  level: number
  colour: ColourScale
  /** Values on the same grid that colour the surface and the slices, such as stress. `colour` then describes these. */
  paint?: Samples
  /** A part's own surface, shown in place of the one at `level`, with the paint at each vertex. */
  surface?: Surface & { values?: Float32Array }
  /** Draw each cell as a block with its edges, as a mesh. By default, the surface is smooth. */
  tiles?: boolean
  peak?: Peak
  frames?: Frames
  markers?: Marker[]
}

export interface TableFigure extends Titled {
  type: 'table'
  columns: { label: string; unit?: Quantity; digits?: number }[]
  rows: (string | number | null)[][]
  /** Shown when there are no rows. */
  empty?: string
}

/** Curves side by side on the first panel's y axis, such as a spectrum beside a band diagram. */
export interface PanelsFigure extends Titled {
  type: 'panels'
  panels: CurvesFigure[]
}

export type Figure = CurvesFigure | FieldFigure | VolumeFigure | TableFigure | PanelsFigure
