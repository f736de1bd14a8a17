import type { Figure, Marker } from '@/model/figures/figure'
import type { RegularGrid } from '@/solver/mesh/grid'
import type { Body } from '../elasticity/body'
import { wholeOf, type Whole } from './mirror'
import type { SmoothPart } from './smooth-part'

/** What every picture of a design shows. */
export interface Scene {
  grid: RegularGrid
  markers: Marker[]
  whole: Whole
  /** Of a finished design. Without it, the pictures show the cells. */
  part?: SmoothPart
}

export function sceneOf(body: Body, markers: Marker[]): Scene {
  return { grid: body.grid, markers, whole: wholeOf(body) }
}

export type Titles = Pick<Figure, 'name' | 'title' | 'caption'>

export const planeAxes = { x: { label: 'x', unit: 'length' }, y: { label: 'y', unit: 'length' } } as const
