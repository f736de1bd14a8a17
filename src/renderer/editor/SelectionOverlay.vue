<script setup lang="ts">
// The outline of the selected shape, the handles, and a polygon that is being drawn.
import { computed } from 'vue'
import type { Projection } from '@/figures/projection'
import { pathThrough } from '@/figures/svg'
import type { PlaneShape, Point } from '@/model/geometry/schema'
import { outlinesOf } from '@/model/geometry/shapes'

const props = defineProps<{
  projection: Projection
  shape?: PlaneShape
  grips: { label: string; at: Point; look: string }[]
  sketch: Point[]
}>()
const onScreen = (points: Point[]) => points.map((point) => props.projection.toScreen(point))
const outline = computed(() => {
  if (!props.shape) return ''
  const flat = props.shape
  const rings = outlinesOf(flat.type === 'pixels' ? { ...flat, rows: ['#'] } : flat)
  return rings.map((ring) => pathThrough(onScreen(ring), true)).join('')
})
</script>

<template>
  <path class="outline" :d="outline + pathThrough(onScreen(sketch))" />
  <circle v-for="([x, y], index) in onScreen(sketch)" :key="index" class="grip" :cx="x" :cy="y" r="3.5" />
  <rect
    v-for="({ label, at, look }, index) in grips"
    :key="`grip ${index}`"
    class="grip"
    :class="look"
    :data-grip="index"
    :aria-label="label"
    :x="projection.toScreen(at)[0] - 5"
    :y="projection.toScreen(at)[1] - 5"
    width="10"
    height="10"
    :rx="look === 'corner' ? 1.5 : 5"
  >
    <title>{{ label }}</title>
  </rect>
</template>

<style scoped>
.outline {
  fill: none;
  stroke: var(--accent);
  stroke-width: 1.8;
  pointer-events: none;
}
.grip {
  fill: var(--paper);
  stroke: var(--accent);
  stroke-width: 1.6;
  cursor: grab;
}
.insert {
  fill: var(--accent);
  stroke: transparent;
  stroke-width: 4;
  opacity: 0.45;
  cursor: copy;
}
</style>
