import * as three from 'three'
import { OrbitControls } from 'three/addons/controls/OrbitControls.js'
import type { Theme } from '@/figures/theme'
import { boxCorners, boxEdges } from '@/figures/volume/box'
import { plainSurfaceColour, surfaceOf, towardViewer } from '@/figures/volume/volume-scene'
import type { VolumeFigure } from '@/model/api/figure'
import { spansOf } from '@/model/geometry/bounds'
import { markerObjects } from './marker-objects'
import { centreOf, lines, vectorOf } from './three-objects'

function surfaceMesh(figure: VolumeFigure, frame: number, level: number, theme: Theme): three.Mesh {
  const { surface, palette } = surfaceOf(figure, frame, theme, level)
  const geometry = new three.BufferGeometry()
  geometry.setAttribute('position', new three.BufferAttribute(surface.positions, 3))
  geometry.setAttribute('normal', new three.BufferAttribute(surface.normals, 3))
  geometry.setIndex(new three.BufferAttribute(surface.triangles, 1))
  geometry.addGroup(0, 3 * surface.firstCap, 0)
  geometry.addGroup(3 * surface.firstCap, surface.triangles.length - 3 * surface.firstCap, 1)
  if (palette) {
    // three.js takes vertex colours as linear light.
    const linear = Float32Array.from(palette.table, (channel) => (channel / 255) ** 2.2)
    const colours = surface.positions.map(
      (_, i) => linear[3 * palette.stepOf(surface.values[Math.floor(i / 3)]) + (i % 3)],
    )
    geometry.setAttribute('color', new three.BufferAttribute(colours, 3))
  }
  const look = { vertexColors: Boolean(palette), color: palette ? '#ffffff' : plainSurfaceColour }
  return new three.Mesh(geometry, [
    new three.MeshLambertMaterial(look),
    new three.MeshLambertMaterial({ ...look, flatShading: true }),
  ])
}

/** A 3D figure that can be turned, moved and zoomed. It draws only when something changes. */
export class VolumeStage {
  private readonly renderer: three.WebGLRenderer
  private readonly camera = new three.PerspectiveCamera(26)
  private readonly controls: OrbitControls
  private readonly scene = new three.Scene()
  private readonly contents = new three.Group()
  private framed = ''
  /** Called after each drawing, for what is laid over it. */
  onDrawn?: () => void

  /** Throws where there is no WebGL. */
  constructor(canvas: HTMLCanvasElement) {
    this.renderer = new three.WebGLRenderer({ canvas, antialias: true, alpha: true })
    this.renderer.setPixelRatio(devicePixelRatio)
    this.controls = new OrbitControls(this.camera, canvas)
    this.controls.listenToKeyEvents(canvas)
    this.controls.addEventListener('change', () => this.draw())
    const lamp = new three.DirectionalLight('#ffffff', 2.1)
    lamp.position.set(-0.4, 0.7, 1)
    this.camera.add(lamp, lamp.target)
    this.scene.add(this.camera, this.contents, new three.AmbientLight('#ffffff', 1.1))
  }

  resize(width: number, height: number): void {
    this.renderer.setSize(width, height)
    this.camera.aspect = width / height
    this.camera.updateProjectionMatrix()
    this.draw()
  }

  show(figure: VolumeFigure, frame: number, level: number, theme: Theme): void {
    const { bounds, markers = [] } = figure
    const size = Math.hypot(...spansOf(bounds))
    const corners = boxCorners(bounds)
    this.clear()
    this.contents.add(
      surfaceMesh(figure, frame, level, theme),
      lines(
        boxEdges.map((edge) => edge.map((corner) => corners[corner])),
        theme.faint,
      ),
      ...[0, 1, 2].map((axis) => lines([[corners[0], corners[1 << axis]]], theme.series[axis])),
      ...markerObjects(markers, bounds, theme),
    )
    if (this.framed !== JSON.stringify(bounds)) {
      this.framed = JSON.stringify(bounds)
      this.controls.target.copy(centreOf(bounds))
      const distance = (2.15 * size) / Math.min(1, this.camera.aspect)
      this.camera.position.copy(centreOf(bounds)).addScaledVector(vectorOf(towardViewer), distance)
      Object.assign(this.camera, { near: size / 50, far: 50 * size }).updateProjectionMatrix()
      this.controls.update()
    }
    this.draw()
  }

  /** Where a point of the figure lies on the canvas, in pixels. */
  toScreen(point: number[]): number[] {
    const { x, y } = new three.Vector3(...point).project(this.camera)
    const { width, height } = this.renderer.getSize(new three.Vector2())
    return [((1 + x) * width) / 2, ((1 - y) * height) / 2]
  }

  private draw(): void {
    this.renderer.render(this.scene, this.camera)
    this.onDrawn?.()
  }

  private clear(): void {
    this.contents.traverse((object) => {
      const { geometry, material } = object as Partial<three.Mesh>
      for (const resource of [geometry, material].flat()) resource?.dispose()
    })
    this.contents.clear()
  }

  dispose(): void {
    this.clear()
    this.controls.dispose()
    this.renderer.dispose()
    this.renderer.forceContextLoss()
  }
}
