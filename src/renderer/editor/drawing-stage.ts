// A 3D domain as it is drawn, which can be turned and pointed at. It draws only when something changes.
import * as three from 'three'
import { MeshBVH } from 'three-mesh-bvh'
import { OrbitControls } from 'three/addons/controls/OrbitControls.js'
import type { Theme } from '@/figures/theme'
import { boxCorners, boxEdges } from '@/figures/volume/box'
import { towardViewer } from '@/figures/volume/volume-scene'
import type { Marker } from '@/model/api/figure'
import { simplicesOf } from '@/model/geometry/convex'
import { drawnSurface, theBox } from '@/model/geometry/drawn-surface'
import { borePassed, visibleFaces, type Target } from '@/model/geometry/picking'
import { rimOf } from '@/model/geometry/rim'
import type { Domain, Point } from '@/model/geometry/schema'
import { facetsOfPiece } from '@/model/geometry/surface-place'
import { markerObjects } from '../viewer/marker-objects'
import { emptied, lines, segmentsOf, vectorOf } from '../viewer/three-objects'

/** Triangles to lay over the part in a colour. */
export interface Tint {
  triangles: number[][][]
  colour: string
  opacity: number
}

export interface Hit {
  target: Target
  /** Where the line of sight meets the part, if it does. */
  point?: number[]
}

const roleColours = { design: '#b4d0ea', solid: '#66788c', void: '#ffffff' }
/** Faces stand back, so that the lines and tints on them win. */
const setBack = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 }

function triangleGeometry(triangles: number[][][]): three.BufferGeometry {
  return new three.BufferGeometry().setAttribute(
    'position',
    new three.Float32BufferAttribute(triangles.flat(2), 3),
  )
}

/** The solid shapes within the design space, seen through it. */
function buriedSolids(domain: Domain): three.Mesh {
  const triangles = domain.shapes.flatMap((_, shape) =>
    drawnSurface(domain)
      .pieces(shape)
      .filter(
        ({ behind, ahead, isOnTop }) => isOnTop && behind !== ahead && behind !== 'void' && ahead !== 'void',
      )
      .flatMap(({ corners }) => simplicesOf(corners)),
  )
  const look = {
    color: roleColours.solid,
    transparent: true,
    opacity: 0.3,
    depthTest: false,
    flatShading: true,
  }
  return new three.Mesh(triangleGeometry(triangles), new three.MeshLambertMaterial(look))
}

export class DrawingStage {
  private readonly renderer: three.WebGLRenderer
  private readonly camera = new three.OrthographicCamera()
  private readonly controls: OrbitControls
  private readonly scene = new three.Scene()
  private readonly layers = { part: new three.Group(), markers: new three.Group(), tints: new three.Group() }
  private picking?: { tree: MeshBVH; targets: Target[] }
  private size: number[] = []
  private request = 0

  /** Throws where there is no WebGL. `onDraw` is called after each new picture. */
  constructor(
    canvas: HTMLCanvasElement,
    private readonly onDraw: () => void,
  ) {
    this.renderer = new three.WebGLRenderer({ canvas, antialias: true, alpha: true })
    this.renderer.setPixelRatio(devicePixelRatio)
    this.controls = new OrbitControls(this.camera, canvas)
    this.controls.zoomToCursor = true
    this.controls.addEventListener('change', () => this.draw())
    const lamp = new three.DirectionalLight('#ffffff', 1.9)
    lamp.position.set(-0.4, 0.7, 1)
    this.camera.add(lamp, lamp.target)
    this.scene.add(this.camera, ...Object.values(this.layers), new three.AmbientLight('#ffffff', 1.3))
  }

  resize(width: number, height: number): void {
    this.renderer.setSize(width, height)
    this.fitCamera()
  }

  private fitCamera(): void {
    const { x: width, y: height } = this.renderer.getSize(new three.Vector2())
    const diagonal = Math.hypot(...this.size) || 1
    const pixel = (1.12 * diagonal) / Math.min(width, 1.15 * height)
    const [right, top] = [(pixel * width) / 2, (pixel * height) / 2]
    Object.assign(this.camera, { left: -right, right, bottom: -top, top, near: 0, far: 6 * diagonal })
    this.camera.updateProjectionMatrix()
    this.draw()
  }

  showAll(): void {
    this.controls.target.copy(vectorOf(this.size)).multiplyScalar(0.5)
    this.camera.position
      .copy(this.controls.target)
      .addScaledVector(vectorOf(towardViewer), 3 * Math.hypot(...this.size))
    this.camera.zoom = 1
    this.controls.update()
    this.fitCamera()
  }

  showPart(domain: Domain, theme: Theme): void {
    const faces = visibleFaces(domain)
    const facets = faces.flatMap(({ shape, face, pieces }) =>
      pieces.flatMap((piece) => {
        const colour = new three.Color(
          roleColours[piece.behind === 'void' ? piece.ahead : piece.behind],
        ).toArray()
        return facetsOfPiece(piece).map(({ corners }) => ({ corners, colour, target: { shape, face } }))
      }),
    )
    const geometry = triangleGeometry(facets.map(({ corners }) => corners))
    geometry.setAttribute(
      'color',
      new three.Float32BufferAttribute(
        facets.flatMap(({ colour }) => [...colour, ...colour, ...colour]),
        3,
      ),
    )
    this.picking = facets.length
      ? { tree: new MeshBVH(geometry, { indirect: true }), targets: facets.map(({ target }) => target) }
      : undefined
    const rims = faces.flatMap(({ pieces }) =>
      rimOf(
        pieces.map(({ corners }) => corners),
        Math.max(...domain.size),
      ),
    )
    const hiddenEdges = lines(segmentsOf(rims), theme.muted)
    Object.assign(hiddenEdges.material, { transparent: true, opacity: 0.16, depthFunc: three.GreaterDepth })
    const corners = boxCorners({ min: [0, 0, 0], max: domain.size })
    const isBoxSeen = faces.some(({ shape }) => shape === theBox)
    const box = lines(
      boxEdges.map((edge) => edge.map((corner) => corners[corner])),
      theme.faint,
    )
    Object.assign(box.material, { transparent: true, opacity: isBoxSeen ? 0.7 : 0.4 })
    emptied(this.layers.part).add(
      new three.Mesh(
        geometry,
        new three.MeshLambertMaterial({
          vertexColors: true,
          flatShading: true,
          side: three.DoubleSide,
          ...setBack,
        }),
      ),
      buriedSolids(domain),
      box,
      lines(segmentsOf(rims), '#3b4a5a'),
      hiddenEdges,
    )
    const isResized = this.size.join() !== domain.size.join()
    this.size = domain.size
    if (isResized) this.showAll()
    this.draw()
  }

  showMarkers(markers: Marker[], size: number[], theme: Theme): void {
    emptied(this.layers.markers)
    for (const object of markerObjects(markers, { min: [0, 0, 0], max: size }, theme))
      this.layers.markers.add(object)
    this.draw()
  }

  showTints(tints: Tint[]): void {
    emptied(this.layers.tints)
    for (const { triangles, colour, opacity } of tints) {
      const geometry = triangleGeometry(triangles)
      const look = { color: colour, transparent: true, depthWrite: false, side: three.DoubleSide }
      this.layers.tints.add(
        new three.Mesh(geometry, new three.MeshBasicMaterial({ ...look, opacity })),
        new three.Mesh(
          geometry,
          new three.MeshBasicMaterial({ ...look, opacity: opacity / 4, depthFunc: three.GreaterDepth }),
        ),
      )
    }
    this.draw()
  }

  /** The face under a pixel, or the bore that is seen through there. */
  pick([x, y]: Point, domain: Domain): Hit | undefined {
    const size = this.renderer.getSize(new three.Vector2())
    const caster = new three.Raycaster()
    this.camera.updateMatrixWorld()
    caster.setFromCamera(new three.Vector2((2 * x) / size.x - 1, 1 - (2 * y) / size.y), this.camera)
    const hit = this.picking?.tree.raycastFirst(caster.ray, three.FrontSide)
    const { origin, direction } = caster.ray
    const bore = borePassed(domain, origin.toArray(), direction.toArray(), hit?.distance)
    const target = bore ?? (hit && this.picking!.targets[hit.faceIndex!])
    return target ? { target, point: hit?.point.toArray() } : undefined
  }

  toScreen(point: number[]): Point {
    const size = this.renderer.getSize(new three.Vector2())
    const { x, y } = vectorOf(point).project(this.camera)
    return [((1 + x) * size.x) / 2, ((1 - y) * size.y) / 2]
  }

  private draw(): void {
    cancelAnimationFrame(this.request)
    this.request = requestAnimationFrame(() => {
      this.renderer.render(this.scene, this.camera)
      this.onDraw()
    })
  }

  dispose(): void {
    cancelAnimationFrame(this.request)
    Object.values(this.layers).forEach(emptied)
    this.controls.dispose()
    this.renderer.dispose()
    this.renderer.forceContextLoss()
  }
}
