<script setup lang="ts">
// Which way x, y and z point in a 3D view.
import { computed } from 'vue'
import type { Point } from '@/model/geometry/schema'
import { figureTheme } from '../state/appearance'

/** `frame` holds the origin and the ends of the unit vectors, on the screen. */
const props = defineProps<{ frame: Point[] }>()
const arms = computed(() => {
  const [origin, ...ends] = props.frame
  const offsets = ends.map(([x, y]) => [x - origin[0], y - origin[1]])
  const scale = Math.hypot(...offsets.flat()) / Math.SQRT2
  return offsets.map(([x, y]) => [x / scale, y / scale])
})
</script>

<template>
  <svg viewBox="-42 -42 84 84" width="84" height="84" aria-hidden="true" :data-frame="JSON.stringify(frame)">
    <g v-for="([x, y], axis) in arms" :key="axis" :fill="figureTheme.series[axis]">
      <line :x2="25 * x" :y2="25 * y" :stroke="figureTheme.series[axis]" stroke-width="1.8" />
      <text :x="34 * x" :y="34 * y + 4" text-anchor="middle" font-size="12">{{ 'xyz'[axis] }}</text>
    </g>
  </svg>
</template>

<style scoped>
svg {
  position: absolute;
  bottom: 0;
  left: 0;
  pointer-events: none;
}
</style>
