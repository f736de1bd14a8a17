<script setup lang="ts">
// The first two of some figures, one above the other if the first is wide or the room is narrow.
import { computed, useTemplateRef } from 'vue'
import type { Figure } from '@/model/api/figure'
import type { UnitSystem } from '@/model/core/units'
import { spansOf } from '@/model/geometry/bounds'
import FigureViewer from './FigureViewer.vue'
import type { Pick } from './inquiry'
import { useSize } from './size'

const props = defineProps<{ figures: Figure[]; units: UnitSystem }>()
const emit = defineEmits<{ pick: [pick: Pick] }>()
const size = useSize(useTemplateRef('holder'))
const isStacked = computed(() => {
  const [first] = props.figures
  const [width, height] = first?.type === 'field' && !first.stretch ? spansOf(first.bounds) : [1, 1]
  return width > 1.6 * height || (size.value !== undefined && size.value.width < 1.4 * size.value.height)
})
</script>

<template>
  <div ref="holder" class="grow" :class="isStacked ? 'column' : 'split'">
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
  flex-grow: 1.6;
}
</style>
