<script setup lang="ts">
// The hole or edge that a click would attach to.
import { computed } from 'vue'
import type { Projection } from '@/figures/projection'
import { pathThrough } from '@/figures/svg'
import { targetFacets, type Target } from '@/model/geometry/picking'
import { rimOf } from '@/model/geometry/rim'
import type { Domain } from '@/model/geometry/schema'

const props = defineProps<{ projection: Projection; domain: Domain; target: Target; colour: string }>()
const outline = computed(() => {
  const segments = targetFacets(props.domain, props.target).map(({ corners }) => corners)
  return rimOf(segments, Math.max(...props.domain.size))
    .map((line) => pathThrough(line.map((point) => props.projection.toScreen(point))))
    .join('')
})
</script>

<template>
  <g :stroke="colour" fill="none" stroke-linecap="round" stroke-linejoin="round" pointer-events="none">
    <path :d="outline" stroke-width="11" opacity="0.25" />
    <path :d="outline" stroke-width="3.5" />
  </g>
</template>
