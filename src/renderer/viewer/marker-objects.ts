// Markers in a three.js scene. What the part hides of them shows through faintly.
import * as three from 'three'
import { LineMaterial } from 'three/addons/lines/LineMaterial.js'
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js'
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js'
import { markerColour } from '@/figures/markers/marker-glyphs'
import { spaceLabel, spaceSymbol, type SpaceSymbol } from '@/figures/markers/space-markers'
import type { Theme } from '@/figures/theme'
import type { Bounds, Marker } from '@/model/api/figure'
import { segmentsOf, vectorOf } from './three-objects'

const hidden = { transparent: true, opacity: 0.3, depthFunc: three.GreaterDepth, depthWrite: false }
/** Lines lie on the part's surface, and must win against it. */
const lifted = { polygonOffset: true, polygonOffsetFactor: -2, polygonOffsetUnits: -8 }

function solidsOf({ cones, balls }: SpaceSymbol): three.BufferGeometry[] {
  return [
    ...cones.map(({ base, tip }) => {
      const axis = vectorOf(tip).sub(vectorOf(base))
      const turn = new three.Quaternion().setFromUnitVectors(
        new three.Vector3(0, 1, 0),
        axis.clone().normalize(),
      )
      return new three.ConeGeometry(0.36 * axis.length(), axis.length(), 14)
        .applyQuaternion(turn)
        .translate(...vectorOf(base).addScaledVector(axis, 0.5).toArray())
    }),
    ...balls.map(({ at, radius }) => new three.SphereGeometry(radius, 12, 8).translate(at[0], at[1], at[2])),
  ]
}

const labelHeight = 17
/** Texels for each pixel of a label. */
const labelSharpness = 2

/** Text that faces the viewer, and keeps its size in pixels. */
function labelSprite(text: string, at: number[], colour: string, theme: Theme): three.Sprite {
  const canvas = document.createElement('canvas')
  const pen = canvas.getContext('2d')!
  const font = `bold ${11.5 * labelSharpness}px ${theme.font}`
  pen.font = font
  canvas.width = Math.ceil(pen.measureText(text).width) + 8 * labelSharpness
  canvas.height = labelHeight * labelSharpness
  Object.assign(pen, {
    font,
    fillStyle: theme.paper,
    globalAlpha: 0.88,
    textAlign: 'center',
    textBaseline: 'middle',
  })
  pen.roundRect(0, 0, canvas.width, canvas.height, 3 * labelSharpness)
  pen.fill()
  Object.assign(pen, { fillStyle: colour, globalAlpha: 1 }).fillText(
    text,
    canvas.width / 2,
    0.54 * canvas.height,
  )
  const map = new three.CanvasTexture(canvas)
  Object.assign(map, {
    colorSpace: three.SRGBColorSpace,
    generateMipmaps: false,
    minFilter: three.LinearFilter,
  })
  const sprite = new three.Sprite(new three.SpriteMaterial({ map, depthTest: false, sizeAttenuation: false }))
  sprite.material.addEventListener('dispose', () => map.dispose())
  sprite.position.copy(vectorOf(at))
  sprite.renderOrder = 2
  sprite.frustumCulled = false
  sprite.onBeforeRender = (renderer, _, { projectionMatrix }) => {
    const pixel = 2 / (projectionMatrix.elements[5] * renderer.getSize(new three.Vector2()).y)
    sprite.scale.set(canvas.width, canvas.height, 1).multiplyScalar(pixel / labelSharpness)
    sprite.updateMatrixWorld()
  }
  return sprite
}

function objectsOf(marker: Marker, bounds: Bounds, theme: Theme): three.Object3D[] {
  const symbol = spaceSymbol(marker, bounds)
  const color = markerColour(marker, theme)
  const positions = segmentsOf(symbol.lines).flat(2)
  const solids = solidsOf(symbol)
  const objects = [{}, hidden].flatMap((look): three.Object3D[] => [
    ...(positions.length
      ? [
          new LineSegments2(
            new LineSegmentsGeometry().setPositions(positions),
            new LineMaterial({ color, linewidth: 2.2, ...lifted, ...look }),
          ),
        ]
      : []),
    ...solids.map((solid) => new three.Mesh(solid, new three.MeshLambertMaterial({ color, ...look }))),
  ])
  const text = spaceLabel(marker)
  return text ? [...objects, labelSprite(text, symbol.labelAt, color, theme)] : objects
}

/** Only their labels are written: see `withMagnitudes`. */
export function markerObjects(markers: Marker[], bounds: Bounds, theme: Theme): three.Object3D[] {
  return markers.flatMap((marker) => objectsOf(marker, bounds, theme))
}
