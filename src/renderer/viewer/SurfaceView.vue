<script setup lang="ts">
import { computed, onMounted, onUnmounted, ref, shallowRef, useTemplateRef, watchEffect } from 'vue'
import { colourBarWidth, drawColourBar } from '@/figures/axes'
import { drawPeak } from '@/figures/markers/peak'
import { drawVolume, volumePalette } from '@/figures/volume/volume-scene'
import type { VolumeFigure } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import { unitOf, type UnitSystem } from '@/model/core/units'
import { spansOf } from '@/model/geometry/bounds'
import { figureTheme } from '../state/appearance'
import SceneLayers from './SceneLayers.vue'
import { useSize } from './size'
import type { VolumeStage } from './volume-stage'

const props = defineProps<{ figure: VolumeFigure; units: UnitSystem; frame: number; level: number }>()
const canvas = useTemplateRef('canvas')
const size = useSize(useTemplateRef('holder'))
const stage = shallowRef<VolumeStage>()
const hasGraphics = ref(true)
const peakOnScreen = shallowRef<number[]>()

/** Without WebGL, the figure is drawn as for a report. Otherwise only its colour bar and its peak are. */
const overlay = computed(() => {
  if (!size.value) return undefined
  const options = { ...size.value, theme: figureTheme.value, units: props.units, frame: props.frame }
  if (!hasGraphics.value) return drawVolume({ ...props.figure, level: props.level }, options)
  const palette = volumePalette(props.figure, figureTheme.value)
  const box = { left: 0, top: 20, width: options.width - colourBarWidth, height: options.height - 40 }
  const nodes = palette && !palette.scale.categories ? drawColourBar(palette, box, options) : []
  const { peak } = props.figure
  if (peak && peakOnScreen.value) nodes.push(...drawPeak(peakOnScreen.value, peak.text, box, options.theme))
  return { nodes }
})

function followPeak() {
  const { peak } = props.figure
  peakOnScreen.value = peak && stage.value?.toScreen(peak.point)
}

onMounted(async () => {
  const { VolumeStage } = await import('./volume-stage')
  try {
    if (canvas.value) stage.value = new VolumeStage(canvas.value)
  } catch {
    hasGraphics.value = false
  }
  if (stage.value) stage.value.onDrawn = followPeak
})
onUnmounted(() => stage.value?.dispose())
watchEffect(() => size.value && stage.value?.resize(size.value.width, size.value.height))
watchEffect(() => stage.value?.show(props.figure, props.frame, props.level, figureTheme.value))
</script>

<template>
  <div ref="holder" class="holder grow">
    <canvas ref="canvas" tabindex="0" role="img" :aria-label="figure.title" />
    <div class="overlay"><SceneLayers v-if="overlay" :scene="overlay" /></div>
    <p v-if="hasGraphics" class="row small muted">
      <span
        v-for="(span, axis) in spansOf(figure.bounds)"
        :key="axis"
        :style="{ color: figureTheme.series[axis] }"
      >
        {{ 'xyz'[axis] }}: {{ formatNumber(span, 4) }} {{ unitOf('length', units) }}
      </span>
      Drag to turn, scroll to zoom.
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
.overlay {
  pointer-events: none;
}
p {
  position: absolute;
  bottom: 2px;
  left: 14px;
  gap: 12px;
}
</style>
