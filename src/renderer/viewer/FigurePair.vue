<script setup lang="ts">
// The first two of some figures, one above the other if the first is wide.
import { computed } from 'vue'
import { spansOf } from '@/model/drawing/projection'
import type { Figure } from '@/model/figures/figure'
import type { UnitSystem } from '@/model/units'
import FigureViewer from './FigureViewer.vue'
import type { Pick } from './inquiry'

const props = defineProps<{ figures: Figure[]; units: UnitSystem }>()
const emit = defineEmits<{ pick: [pick: Pick] }>()
const isWide = computed(() => {
  const [first] = props.figures
  return first?.type === 'field' && spansOf(first.bounds)[0] > 1.6 * spansOf(first.bounds)[1]
})
</script>

<template>
  <div class="grow" :class="isWide ? 'column' : 'split'">
    <FigureViewer
      v-for="(figure, index) in figures.slice(0, 2)"
      :key="index"
      :class="{ first: index === 0 }"
      :figure="figure"
      :units="units"
      titled
      :hide-caption="figures.length > 1"
      @pick="emit('pick', $event)"
    />
  </div>
</template>

<style scoped>
.first {
  flex-grow: 1.35;
}
</style>
