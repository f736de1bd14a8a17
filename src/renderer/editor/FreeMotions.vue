<script setup lang="ts">
// A ghost of the domain that moves as the supports would let the part move.
import { computed } from 'vue'
import type { Projection } from '@/figures/projection'
import { pathThrough } from '@/figures/svg'
import { corners } from '@/model/geometry/shapes'
import type { FreeMotion } from '@/model/kinds/study-kind'

const props = defineProps<{ projection: Projection; size: number[]; motion: FreeMotion }>()
const outline = computed(() =>
  pathThrough(
    corners(0, 0, props.size[0], props.size[1]).map((point) => props.projection.toScreen(point)),
    true,
  ),
)
const swing = computed(() => {
  const { motion, projection } = props
  if ('slide' in motion)
    return { '--swing': `translate(${16 * motion.slide[0]}px, ${-16 * motion.slide[1]}px)` }
  const [x, y] = projection.toScreen(motion.turnAbout)
  return { '--swing': 'rotate(-3deg)', transformOrigin: `${x}px ${y}px` }
})
</script>

<template>
  <path :d="outline" :style="swing" />
</template>

<style scoped>
path {
  fill: none;
  stroke: var(--bad);
  stroke-width: 1.5;
  stroke-dasharray: 6 4;
  transform: var(--swing);
  animation: swing 0.9s ease-in-out infinite alternate;
  pointer-events: none;
}
@keyframes swing {
  from {
    transform: none;
  }
}
@media (prefers-reduced-motion) {
  path {
    animation: none;
  }
}
</style>
