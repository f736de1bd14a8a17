import type { Bounds } from '@/model/api/figure'
import type { FigureView } from '@/model/api/figure-view'
import type { Raster } from '@/model/api/raster'
import type { SvgNode } from '@/model/core/markup'
import type { UnitSystem } from '@/model/core/units'
import type { Box } from './projection'
import type { Theme } from './theme'

export interface SceneOptions extends Omit<FigureView, 'zoom'> {
  width: number
  height: number
  theme: Theme
  units: UnitSystem
  /** What to show after a pan or zoom. By default, everything. */
  view?: Bounds
  /** Show no more than `view`, where the room has another shape. */
  isCropped?: boolean
  /** Use all the room, with grid lines, as an editor does. */
  canvas?: boolean
  /** No axes, legend or colour bar, for a thumbnail. */
  bare?: boolean
  /** Raster pixels for each pixel of the scene. */
  pixelRatio?: number
}

/** A drawn figure: a picture of its values, with vector graphics over it. */
export interface Scene {
  picture?: { box: Box; raster: Raster }
  nodes: SvgNode[]
}
