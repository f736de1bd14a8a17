<script setup lang="ts">
// A figure without its axes, on a card.
import type { Figure } from '@/model/api/figure'
import ChartView from '../viewer/ChartView.vue'
import FieldView from '../viewer/FieldView.vue'

defineProps<{ figure: Figure }>()
</script>

<template>
  <FieldView v-if="figure.type === 'field'" class="reduced" :figure="figure" units="none" bare />
  <ChartView
    v-else-if="figure.type !== 'table' && figure.type !== 'volume'"
    :figure="figure"
    units="none"
    bare
  />
</template>

<style scoped>
/* Symbols keep their size in pixels, which would leave a card no room for its drawing. */
.reduced {
  zoom: 0.6;
}
</style>
