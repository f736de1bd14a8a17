import type { Bounds } from '@/model/api/figure'
import type { Raster } from '@/model/api/raster'
import type { SvgNode } from '@/model/core/markup'
import type { UnitSystem } from '@/model/core/units'
import type { Box } from './projection'
import type { Theme } from './theme'

export interface SceneOptions {
  width: number
  height: number
  theme: Theme
  units: UnitSystem
  /** By default, the last. */
  frame?: number
  /** What to show after a pan or zoom. By default, everything. */
  view?: Bounds
  /** Use all the room, with grid lines, as an editor does. */
  canvas?: boolean
  /** No axes, legend or colour bar, for a thumbnail. */
  bare?: boolean
  magnification?: number
  /** Raster pixels for each pixel of the scene. */
  pixelRatio?: number
}

/** A drawn figure: a picture of its values, with vector graphics over it. */
export interface Scene {
  picture?: { box: Box; raster: Raster }
  nodes: SvgNode[]
}
