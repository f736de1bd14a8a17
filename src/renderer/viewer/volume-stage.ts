import * as three from 'three'
import { OrbitControls } from 'three/addons/controls/OrbitControls.js'
import type { Palette } from '@/figures/colours'
import type { Theme } from '@/figures/theme'
import { boxCorners, boxEdges } from '@/figures/volume/box'
import { cameraOn, standardViews } from '@/figures/volume/camera'
import type { Isosurface } from '@/figures/volume/isosurface'
import { plainSurfaceColour, surfaceOf } from '@/figures/volume/volume-scene'
import type { Bounds, VolumeFigure } from '@/model/api/figure'
import type { Camera, FigureView } from '@/model/api/figure-view'
import { spansOf } from '@/model/geometry/bounds'
import { markerObjects } from './marker-objects'
import { emptied, lines, vectorOf } from './three-objects'

function surfaceMesh(surface: Isosurface, palette?: Palette): three.Mesh {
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
  // The surface gives way to the lines that lie on it.
  const offset = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 }
  const look = { vertexColors: Boolean(palette), color: palette ? '#ffffff' : plainSurfaceColour, ...offset }
  return new three.Mesh(geometry, [
    new three.MeshLambertMaterial(look),
    new three.MeshLambertMaterial({ ...look, flatShading: true }),
  ])
}

/** The edges of a surface of cells, whose faces have four vertices each. */
function cellEdges({ positions, values }: Isosurface, { faint }: Theme): three.LineSegments {
  const ends = Uint32Array.from({ length: 2 * values.length }, (_, slot) => {
    const vertex = slot >> 1
    return vertex - (vertex % 4) + ((vertex + (slot % 2)) % 4)
  })
  const geometry = new three.BufferGeometry().setIndex(new three.BufferAttribute(ends, 1))
  geometry.setAttribute('position', new three.BufferAttribute(positions, 3))
  const color = new three.Color(faint).multiplyScalar(0.5)
  return new three.LineSegments(geometry, new three.LineBasicMaterial({ color }))
}

/** A 3D figure that can be turned, moved and zoomed. It draws only when something changes. */
export class VolumeStage {
  private readonly renderer: three.WebGLRenderer
  private readonly camera = new three.OrthographicCamera()
  private readonly controls: OrbitControls
  private readonly scene = new three.Scene()
  private readonly contents = new three.Group()
  /** What the camera must show at least, before the user's zoom: a width and a height. */
  private framed = [1, 1]
  /** The camera that the user's last move gave. */
  private reported?: Camera
  private isAiming = false
  onMoved?: (camera: Camera) => void
  /** Called after each drawing, for what is laid over it. */
  onDrawn?: () => void

  /** Throws where there is no WebGL. */
  constructor(canvas: HTMLCanvasElement) {
    this.renderer = new three.WebGLRenderer({ canvas, antialias: true, alpha: true })
    this.renderer.setPixelRatio(devicePixelRatio)
    this.controls = new OrbitControls(this.camera, canvas)
    this.controls.listenToKeyEvents(canvas)
    this.controls.addEventListener('change', () => this.isAiming || this.followUser())
    const lamp = new three.DirectionalLight('#ffffff', 2.1)
    lamp.position.set(-0.4, 0.7, 1)
    this.camera.add(lamp, lamp.target)
    this.scene.add(this.camera, this.contents, new three.AmbientLight('#ffffff', 1.1))
  }

  resize(width: number, height: number): void {
    this.renderer.setSize(width, height)
    this.fitFrame()
    this.draw()
  }

  show(figure: VolumeFigure, view: FigureView, theme: Theme): void {
    const { bounds, markers = [] } = figure
    const { surface, palette } = surfaceOf(figure, theme, view)
    const corners = boxCorners(bounds)
    emptied(this.contents).add(
      surfaceMesh(surface, palette),
      ...(figure.tiles ? [cellEdges(surface, theme)] : []),
      lines(
        boxEdges.map((edge) => edge.map((corner) => corners[corner])),
        theme.faint,
      ),
      ...markerObjects(markers, bounds, theme),
    )
    this.draw()
  }

  /** Without a camera, the whole box is seen obliquely. */
  look(wanted: Camera | undefined, bounds: Bounds): void {
    if (wanted && wanted === this.reported) return
    const { toward, up, target, size } = wanted ?? cameraOn(bounds, standardViews.Oblique)
    const distance = 4 * Math.hypot(...spansOf(bounds))
    this.controls.target.copy(vectorOf(target))
    // The orbit keeps y up, so a view along y leans a little to say which way is up.
    const direction = vectorOf(toward).addScaledVector(vectorOf(up), -1e-5)
    this.camera.position.copy(vectorOf(target)).addScaledVector(direction, distance)
    Object.assign(this.camera, { zoom: 1, near: 0, far: 2 * distance })
    this.framed = size
    this.reported = undefined
    this.fitFrame()
    this.isAiming = true
    this.controls.update()
    this.isAiming = false
    this.draw()
  }

  private fitFrame(): void {
    const { width, height } = this.renderer.getSize(new three.Vector2())
    const halfPixel = Math.max(this.framed[0] / width, this.framed[1] / height) / 2
    const [right, top] = [halfPixel * width, halfPixel * height]
    Object.assign(this.camera, { left: -right, right, top, bottom: -top }).updateProjectionMatrix()
  }

  private followUser(): void {
    const { quaternion, right, top, zoom } = this.camera
    const turned = (axis: number[]) => vectorOf(axis).applyQuaternion(quaternion).toArray()
    this.reported = {
      toward: turned([0, 0, 1]),
      up: turned([0, 1, 0]),
      target: this.controls.target.toArray(),
      size: [(2 * right) / zoom, (2 * top) / zoom],
    }
    this.draw()
    this.onMoved?.(this.reported)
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

  dispose(): void {
    emptied(this.contents)
    this.controls.dispose()
    this.renderer.dispose()
    this.renderer.forceContextLoss()
  }
}
