<script setup lang="ts">
// The first two of some figures, one above the other if that shows the first larger.
import { computed, ref, useTemplateRef } from 'vue'
import type { Figure } from '@/model/api/figure'
import type { UnitSystem } from '@/model/core/units'
import FigureViewer from './FigureViewer.vue'
import FillButton from './FillButton.vue'
import { isBetterStacked } from './arrangement'
import type { Pick } from './inquiry'
import { useSize } from './size'

const props = defineProps<{ figures: Figure[]; units: UnitSystem }>()
const emit = defineEmits<{ pick: [pick: Pick] }>()
const size = useSize(useTemplateRef('holder'))
const isStacked = computed(() => isBetterStacked(props.figures[0], size.value))
const isFilling = ref(false)
</script>

<template>
  <div
    ref="holder"
    class="grow pair"
    :class="[isStacked ? 'column' : 'split', { 'fills-window': isFilling }]"
  >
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
    <FillButton v-model="isFilling" class="corner" />
  </div>
</template>

<style scoped>
.pair {
  position: relative;
}
button.corner {
  position: absolute;
  top: 4px;
  right: 6px;
}
.first {
  flex-grow: 1.6;
}
</style>
