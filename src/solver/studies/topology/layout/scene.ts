import type { Figure, Marker } from '@/model/api/figure'
import type { RegularGrid } from '@/solver/mesh/grid'
import type { Body } from '@/solver/physics/elasticity/body'
import { wholeOf, type Whole } from '@/solver/physics/elasticity/part/mirror'
import type { SmoothPart } from '@/solver/physics/elasticity/part/smooth-part'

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
