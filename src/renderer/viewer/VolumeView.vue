<script setup lang="ts">
import { computed, ref } from 'vue'
import { extentOf } from '@/figures/colours'
import { frameOf, sliceOf } from '@/figures/sampling'
import type { VolumeFigure } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import type { UnitSystem } from '@/model/core/units'
import TabBar from '../controls/TabBar.vue'
import FieldView from './FieldView.vue'
import SurfaceView from './SurfaceView.vue'

const props = defineProps<{ figure: VolumeFigure; units: UnitSystem; frame?: number }>()
const tabs = [
  { name: 'surface', title: 'Surface' },
  ...[...'xyz'].map((axis) => ({ name: axis, title: `Slice across ${axis}` })),
]
const mode = ref('surface')
const share = ref(0.5)
const chosenLevel = ref<number>()
const level = computed(() => chosenLevel.value ?? props.figure.level)
const extent = computed(() => extentOf(props.figure.grid.values))
const axis = computed(() => 'xyz'.indexOf(mode.value))
const shownFrame = computed(() => frameOf(props.figure, props.frame))
const position = computed(() => {
  const { min, max } = props.figure.bounds
  return min[axis.value] + share.value * (max[axis.value] - min[axis.value])
})
</script>

<template>
  <div class="column grow">
    <div class="row wrap controls small">
      <TabBar v-model="mode" :tabs="tabs" label="View" />
      <label v-if="axis < 0 && !figure.surface" class="row">
        <input
          type="range"
          aria-label="Level of the surface"
          :min="extent.low"
          :max="extent.high"
          step="any"
          :value="level"
          @change="chosenLevel = ($event.target as HTMLInputElement).valueAsNumber"
        />
        Level {{ formatNumber(level, 3) }}
      </label>
      <label v-else-if="axis >= 0" class="row">
        <input
          v-model.number="share"
          type="range"
          aria-label="Position of the slice"
          min="0"
          max="1"
          step="0.005"
        />
        {{ mode }} = {{ formatNumber(position, 3) }}
      </label>
    </div>
    <SurfaceView v-if="axis < 0" :figure="figure" :units="units" :frame="shownFrame" :level="level" />
    <FieldView v-else :key="mode" :figure="sliceOf(figure, shownFrame, axis, share)" :units="units" />
  </div>
</template>

<style scoped>
.controls {
  gap: 2px 14px;
  padding: 4px 10px;
}
</style>
