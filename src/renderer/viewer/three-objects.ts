import * as three from 'three'
import type { Bounds } from '@/model/figures/figure'

export const vectorOf = (point: number[]) => new three.Vector3(point[0], point[1], point[2])
export const centreOf = ({ min, max }: Bounds) => vectorOf(min).lerp(vectorOf(max), 0.5)

export function lines(segments: number[][][], color: string): three.LineSegments {
  const geometry = new three.BufferGeometry().setFromPoints(segments.flat().map(vectorOf))
  return new three.LineSegments(geometry, new three.LineBasicMaterial({ color }))
}
