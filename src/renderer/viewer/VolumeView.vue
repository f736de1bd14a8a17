<script setup lang="ts">
import { computed } from 'vue'
import { extentOf } from '@/figures/colours'
import { frameOf, sliceOf } from '@/figures/sampling'
import { cameraOn, standardViews } from '@/figures/volume/camera'
import type { VolumeFigure } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import type { UnitSystem } from '@/model/core/units'
import IconButton from '../controls/IconButton.vue'
import TabBar from '../controls/TabBar.vue'
import FieldView from './FieldView.vue'
import SurfaceView from './SurfaceView.vue'
import { useFigureView } from './figure-view'

const props = defineProps<{ figure: VolumeFigure; units: UnitSystem }>()
const view = useFigureView()
const tabs = ['Surface', 'Section', 'Slice'].map((title) => ({ name: title, title }))
const axisTabs = [...'xyz'].map((axis) => ({ name: axis, title: axis }))
const extent = computed(() => extentOf(props.figure.grid.values))
const level = computed(() => view.value.level ?? props.figure.level)
const plane = computed(() => view.value.slice ?? view.value.section)

const mode = computed({
  get: () => (view.value.slice ? 'Slice' : view.value.section ? 'Section' : 'Surface'),
  set(name) {
    const { axis, share } = plane.value ?? { axis: 2, share: 0.5 }
    const placed = (own: string) => (name === own ? { axis, share } : undefined)
    Object.assign(view.value, { slice: placed('Slice'), section: placed('Section'), zoom: undefined })
  },
})

function movePlane(change: { axis?: number; share?: number; isFlipped?: boolean }) {
  view.value[view.value.slice ? 'slice' : 'section'] = { ...plane.value!, ...change }
  if (change.axis !== undefined) view.value.zoom = undefined
}

const position = computed(() => {
  const { min, max } = props.figure.bounds
  const { axis = 0, share = 0 } = plane.value ?? {}
  return `${'xyz'[axis]} = ${formatNumber(min[axis] + share * (max[axis] - min[axis]), 3)}`
})

/** The list acts as a menu, and goes back to its heading. */
function lookFrom({ target }: Event) {
  const list = target as HTMLSelectElement
  const name = list.value as keyof typeof standardViews
  view.value.camera = name === 'Oblique' ? undefined : cameraOn(props.figure.bounds, standardViews[name])
  list.value = ''
}

const numberIn = ({ target }: Event) => (target as HTMLInputElement).valueAsNumber
</script>

<template>
  <div class="column grow">
    <div class="row wrap controls small">
      <TabBar v-model="mode" :tabs="tabs" label="View" />
      <select v-if="!view.slice" aria-label="Standard view" @change="lookFrom">
        <option value="" hidden>View from…</option>
        <option v-for="(_, name) in standardViews" :key="name">{{ name }}</option>
      </select>
      <span v-if="plane" class="row">
        <TabBar
          :model-value="'xyz'[plane.axis]"
          :tabs="axisTabs"
          label="Normal of the plane"
          @update:model-value="movePlane({ axis: 'xyz'.indexOf($event!) })"
        />
        <input
          type="range"
          aria-label="Position of the plane"
          min="0"
          max="1"
          step="0.005"
          :value="plane.share"
          @input="movePlane({ share: numberIn($event) })"
        />
        <span class="position">{{ position }}</span>
        <IconButton
          v-if="view.section"
          icon="mirrorX"
          label="Keep the other side"
          @click="movePlane({ isFlipped: !view.section.isFlipped })"
        />
      </span>
      <label v-else-if="!figure.surface && !figure.tiles" class="row">
        <input
          type="range"
          aria-label="Level of the surface"
          :min="extent.low"
          :max="extent.high"
          step="any"
          :value="level"
          @change="view.level = numberIn($event)"
        />
        Level {{ formatNumber(level, 3) }}
      </label>
    </div>
    <FieldView
      v-if="view.slice"
      :figure="sliceOf(figure, frameOf(figure, view.frame), view.slice.axis, view.slice.share)"
      :units="units"
    />
    <SurfaceView v-else :figure="figure" :units="units" />
  </div>
</template>

<style scoped>
.controls {
  gap: 2px 14px;
  padding: 4px 36px 4px 10px;
}
select {
  width: auto;
}
input {
  width: 110px;
}
.position {
  min-width: 56px;
  white-space: nowrap;
}
</style>
