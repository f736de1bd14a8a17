<script setup lang="ts">
// Lets a figure's viewer and its export buttons share one view.
import { provide, toRef } from 'vue'
import type { Click, FigureView } from '@/model/api/figure-view'
import { clickKey, figureViewKey } from './figure-view'

const props = defineProps<{ view: FigureView; click?: Click }>()
provide(
  figureViewKey,
  toRef(() => props.view),
)
provide(
  clickKey,
  toRef(() => props.click),
)
</script>

<template>
  <slot />
</template>
