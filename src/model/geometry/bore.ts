import type { DomainShape } from './schema'
import { cylinderAxes } from './space'

/** A round hole. In 3D it has an axis, on which its centre is any point. */
export interface Bore {
  center: number[]
  radius: number
  axis?: number[]
}

export function asBore(shape: DomainShape | undefined, dimension: number): Bore | undefined {
  if (shape?.role !== 'void') return undefined
  if (shape.type === 'cylinder')
    return { center: shape.center, radius: shape.radius, axis: cylinderAxes(shape)[2] }
  if (shape.type !== 'circle') return undefined
  const { center, radius } = shape
  return dimension === 2 ? { center, radius } : { center: [...center, 0], radius, axis: [0, 0, 1] }
}
