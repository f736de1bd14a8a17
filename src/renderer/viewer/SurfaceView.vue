<script setup lang="ts">
import { computed, onMounted, onUnmounted, ref, shallowRef, useTemplateRef, watch, watchEffect } from 'vue'
import { drawVolume, volumeFurniture } from '@/figures/volume/volume-scene'
import type { VolumeFigure } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import { unitOf, type UnitSystem } from '@/model/core/units'
import { spansOf } from '@/model/geometry/bounds'
import { figureTheme } from '../state/appearance'
import SceneLayers from './SceneLayers.vue'
import { useFigureView } from './figure-view'
import { useSize } from './size'
import type { VolumeStage } from './volume-stage'

const props = defineProps<{ figure: VolumeFigure; units: UnitSystem }>()
const view = useFigureView()
const canvas = useTemplateRef('canvas')
const size = useSize(useTemplateRef('holder'))
const stage = shallowRef<VolumeStage>()
const hasGraphics = ref(true)
/** Counts the drawings, which what lies over the canvas follows. */
const drawn = ref(0)
const options = computed(
  () =>
    size.value && { ...size.value, theme: figureTheme.value, units: props.units, frame: view.value.frame },
)
const furniture = computed(() => options.value && volumeFurniture(props.figure, options.value))

/** Without WebGL, the figure is drawn as for a report. Otherwise only what surrounds it is. */
const overlay = computed(() => {
  if (!options.value || !furniture.value) return undefined
  if (!hasGraphics.value) return drawVolume(props.figure, { ...view.value, ...options.value })
  if (!stage.value || !drawn.value) return undefined
  const { area, draw } = furniture.value
  function toScreen(point: number[]) {
    const [x, y] = stage.value!.toScreen(point)
    return [x, y + area.top]
  }
  return { nodes: draw(area, toScreen, view.value.camera) }
})

onMounted(async () => {
  const { VolumeStage } = await import('./volume-stage')
  try {
    if (canvas.value) stage.value = new VolumeStage(canvas.value)
  } catch {
    hasGraphics.value = false
  }
  if (!stage.value) return
  stage.value.onDrawn = () => (drawn.value = performance.now())
  stage.value.onMoved = (camera) => (view.value.camera = camera)
})
onUnmounted(() => stage.value?.dispose())
watchEffect(
  () => furniture.value && stage.value?.resize(furniture.value.area.width, furniture.value.area.height),
)
watchEffect(() => {
  const { frame, level, section } = view.value
  stage.value?.show(props.figure, { frame, level, section }, figureTheme.value)
})
watchEffect(() => stage.value?.look(view.value.camera, props.figure.bounds))
watch(
  () => JSON.stringify(props.figure.bounds),
  () => (view.value.camera = undefined),
)
</script>

<template>
  <div ref="holder" class="holder grow">
    <canvas
      ref="canvas"
      tabindex="0"
      role="img"
      :aria-label="figure.title"
      :style="{ top: `${furniture?.area.top ?? 0}px` }"
    />
    <div class="overlay"><SceneLayers v-if="overlay" :scene="overlay" /></div>
    <p v-if="hasGraphics" class="small muted clipped">
      {{
        spansOf(figure.bounds)
          .map((span) => formatNumber(span, 4))
          .join(' × ')
      }}
      {{ unitOf('length', units) }} · Drag to turn, scroll to zoom.
    </p>
  </div>
</template>

<style scoped>
.holder {
  position: relative;
  overflow: hidden;
}
canvas,
.overlay {
  position: absolute;
  inset: 0;
}
.overlay,
p {
  pointer-events: none;
}
p {
  position: absolute;
  right: 8px;
  bottom: 2px;
  left: 92px;
}
</style>
