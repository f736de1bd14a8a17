import * as three from 'three'
import type { Bounds } from '@/model/api/figure'

export const vectorOf = (point: number[]) => new three.Vector3(point[0], point[1], point[2])
export const centreOf = ({ min, max }: Bounds) => vectorOf(min).lerp(vectorOf(max), 0.5)

export function lines(segments: number[][][], color: string): three.LineSegments {
  const geometry = new three.BufferGeometry().setFromPoints(segments.flat().map(vectorOf))
  return new three.LineSegments(geometry, new three.LineBasicMaterial({ color }))
}

export function segmentsOf(polylines: number[][][]): number[][][] {
  return polylines.flatMap((line) => line.slice(1).map((end, index) => [line[index], end]))
}

/** Frees what a group holds on the graphics card, and gives it back empty. */
export function emptied(group: three.Group): three.Group {
  group.traverse((object) => {
    const { geometry, material } = object as Partial<three.Mesh>
    for (const resource of [geometry, material].flat()) resource?.dispose()
  })
  return group.clear()
}
