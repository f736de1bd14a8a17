import * as three from 'three'
import { markerColour } from '@/model/drawing/markers'
import { spansOf } from '@/model/drawing/projection'
import { markerBounds, markerLines } from '@/model/drawing/space-markers'
import type { Theme } from '@/model/drawing/theme'
import type { Bounds, Marker } from '@/model/figures/figure'
import { centreOf, lines, vectorOf } from './three-objects'

function objectsOf(marker: Marker, size: number, theme: Theme): three.Object3D[] {
  const color = markerColour(marker, theme)
  const bounds = markerBounds(marker)
  const objects: three.Object3D[] = [lines(markerLines(marker), color)]
  if (marker.type !== 'inlet' && marker.type !== 'outlet') {
    const [x, y, z] = spansOf(bounds).map((span) => span + 0.015 * size)
    const body = new three.Mesh(
      new three.BoxGeometry(x, y, z),
      new three.MeshBasicMaterial({ color, transparent: true, opacity: 0.45, depthWrite: false }),
    )
    body.position.copy(centreOf(bounds))
    objects.push(body)
  }
  if (marker.type !== 'support' && marker.vector?.some(Boolean)) {
    objects.push(
      new three.ArrowHelper(
        vectorOf(marker.vector).normalize(),
        centreOf(bounds),
        0.16 * size,
        color,
        0.05 * size,
        0.03 * size,
      ),
    )
  }
  return objects
}

export function markerObjects(markers: Marker[], bounds: Bounds, theme: Theme): three.Object3D[] {
  return markers.flatMap((marker) => objectsOf(marker, Math.hypot(...spansOf(bounds)), theme))
}
