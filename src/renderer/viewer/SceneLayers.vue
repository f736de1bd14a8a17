<script setup lang="ts">
// A drawn scene, which fills its parent. The slot draws over it, in the same pixels.
import { computed, useTemplateRef, watchPostEffect } from 'vue'
import type { Scene } from '@/figures/scene'
import { SvgNodes } from './SvgNodes'

const props = defineProps<{ scene: Scene }>()
const canvas = useTemplateRef('canvas')
const place = computed(() =>
  Object.fromEntries(
    Object.entries(props.scene.picture?.box ?? {}).map(([key, value]) => [key, `${value}px`]),
  ),
)

watchPostEffect(() => {
  const raster = props.scene.picture?.raster
  if (!raster || !canvas.value) return
  Object.assign(canvas.value, { width: raster.width, height: raster.height })
  canvas.value.getContext('2d')?.putImageData(new ImageData(raster.pixels, raster.width, raster.height), 0, 0)
})
</script>

<template>
  <canvas v-if="scene.picture" ref="canvas" :style="place" />
  <svg>
    <SvgNodes :nodes="scene.nodes" />
    <slot />
  </svg>
</template>

<style scoped>
canvas,
svg {
  position: absolute;
}
svg {
  inset: 0;
  width: 100%;
  height: 100%;
  user-select: none;
}
</style>
