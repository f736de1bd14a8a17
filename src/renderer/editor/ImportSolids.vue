<script setup lang="ts">
// The shapes of a 3D domain, to turn and look at. Voids show through as tinted bodies.
import * as three from 'three'
import { OrbitControls } from 'three/addons/controls/OrbitControls.js'
import { onMounted, onUnmounted, ref, useTemplateRef, watchEffect } from 'vue'
import { plainSurfaceColour, towardViewer } from '@/figures/volume/volume-scene'
import { facetsOf } from '@/model/geometry/facets'
import type { Domain, DomainShape } from '@/model/geometry/schema'
import { figureTheme } from '../state/appearance'
import { useSize } from '../viewer/size'

const props = defineProps<{ domain: Domain; marked?: string }>()
const canvas = useTemplateRef('canvas')
const size = useSize(useTemplateRef('holder'))
const hasGraphics = ref(true)
const camera = new three.PerspectiveCamera(26)
const contents = new three.Group()
const scene = new three.Scene().add(camera, contents, new three.AmbientLight('#ffffff', 1.1))
let renderer: three.WebGLRenderer | undefined
let controls: OrbitControls | undefined
const draw = () => renderer?.render(scene, camera)

function meshOf(shape: DomainShape): three.Mesh {
  const { positions, corners } = facetsOf(shape, props.domain.size, () => 48)
  const geometry = new three.BufferGeometry().setIndex(corners)
  geometry.setAttribute('position', new three.Float32BufferAttribute(positions, 3))
  const look = shape.role === 'void' ? { transparent: true, opacity: 0.35, depthTest: false } : {}
  const mesh = new three.Mesh(geometry, new three.MeshLambertMaterial({ ...look, flatShading: true }))
  mesh.userData = { name: shape.name, isVoid: shape.role === 'void' }
  return mesh
}

function clear() {
  for (const { geometry, material } of contents.children as three.Mesh[])
    for (const resource of [geometry, material].flat()) resource.dispose()
  contents.clear()
}

function show({ size: spans, shapes }: Domain) {
  const box = new three.Box3(new three.Vector3(), new three.Vector3(...spans))
  const diagonal = Math.hypot(...spans)
  clear()
  contents.add(new three.Box3Helper(box, figureTheme.value.faint), ...shapes.map(meshOf))
  box.getCenter(controls!.target)
  camera.position.copy(controls!.target).addScaledVector(new three.Vector3(...towardViewer), 2.3 * diagonal)
  Object.assign(camera, { near: diagonal / 50, far: 50 * diagonal }).updateProjectionMatrix()
  controls!.update()
}

function tint() {
  const [marked, { series }] = [props.marked, figureTheme.value]
  for (const { material, userData } of contents.children.slice(1) as three.Mesh<
    never,
    three.MeshLambertMaterial
  >[])
    material.color.set(
      marked && userData.name === marked ? series[1] : userData.isVoid ? series[0] : plainSurfaceColour,
    )
}

onMounted(() => {
  try {
    renderer = new three.WebGLRenderer({ canvas: canvas.value!, antialias: true, alpha: true })
  } catch {
    return void (hasGraphics.value = false)
  }
  const lamp = new three.DirectionalLight('#ffffff', 2.1)
  lamp.position.set(-0.4, 0.7, 1)
  camera.add(lamp, lamp.target)
  renderer.setPixelRatio(devicePixelRatio)
  controls = new OrbitControls(camera, canvas.value)
  controls.addEventListener('change', draw)
  let shown: Domain | undefined
  watchEffect(() => {
    if (!size.value) return
    renderer!.setSize(size.value.width, size.value.height)
    camera.aspect = size.value.width / size.value.height
    camera.updateProjectionMatrix()
    if (shown !== props.domain) show((shown = props.domain))
    tint()
    draw()
  })
})
onUnmounted(() => {
  clear()
  controls?.dispose()
  renderer?.dispose()
  renderer?.forceContextLoss()
})
</script>

<template>
  <div ref="holder" class="holder grow">
    <canvas ref="canvas" role="img" aria-label="The imported shapes in 3D" />
    <p class="small muted">
      {{ hasGraphics ? 'Drag to turn, scroll to zoom.' : 'The 3D preview needs WebGL.' }}
    </p>
  </div>
</template>

<style scoped>
.holder {
  position: relative;
  overflow: hidden;
}
canvas {
  position: absolute;
}
p {
  position: absolute;
  bottom: 6px;
  left: 14px;
}
</style>
