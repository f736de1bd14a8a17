<script setup lang="ts">
// The one viewer, for the figures of every kind.
import { computed, provide, shallowRef, watch } from 'vue'
import { defaultMagnification } from '@/figures/field/field-raster'
import { withMagnitudes } from '@/figures/markers/marker-glyphs'
import type { Figure } from '@/model/api/figure'
import type { FigureView } from '@/model/api/figure-view'
import { formatNumber } from '@/model/core/format'
import type { UnitSystem } from '@/model/core/units'
import ChartView from './ChartView.vue'
import FieldView from './FieldView.vue'
import FrameSlider from './FrameSlider.vue'
import TableView from './TableView.vue'
import VolumeView from './VolumeView.vue'
import { figureViewKey, newFigureView } from './figure-view'
import type { Asker, Pick } from './inquiry'

const props = defineProps<{
  figure: Figure
  units: UnitSystem
  /** A view that others share. By default, the viewer keeps its own. */
  view?: FigureView
  ask?: Asker
  titled?: boolean
  hideCaption?: boolean
}>()
const emit = defineEmits<{ pick: [pick: Pick] }>()
const ownView = shallowRef(newFigureView())
const shownView = computed(() => props.view ?? ownView.value)
provide(figureViewKey, shownView)
watch(
  () => props.figure.name,
  () => (ownView.value = newFigureView()),
)
const frames = computed(() =>
  'frames' in props.figure && (props.figure.frames?.values.length ?? 0) > 1 ? props.figure.frames : undefined,
)
const usualMagnification = computed(() =>
  props.figure.type === 'field' && props.figure.displacement ? defaultMagnification(props.figure) : undefined,
)
const exaggeration = computed({
  get: () => (shownView.value.magnification ?? usualMagnification.value!) / (usualMagnification.value || 1),
  set: (factor) => (shownView.value.magnification = factor * usualMagnification.value!),
})
const volume = computed(() =>
  props.figure.type === 'volume'
    ? { ...props.figure, markers: withMagnitudes(props.figure.markers, props.units) }
    : undefined,
)
const hint = computed(() => {
  const parts = props.figure.type === 'panels' ? props.figure.panels : [props.figure]
  return props.ask && parts.map((part) => ('onPick' in part ? part.onPick?.hint : undefined)).find(Boolean)
})
</script>

<template>
  <figure class="column grow" :data-figure="figure.name">
    <h3 v-if="titled" class="clipped" :title="figure.title">{{ figure.title }}</h3>
    <FieldView
      v-if="figure.type === 'field'"
      :key="figure.name"
      :figure="figure"
      :units="units"
      :ask="ask"
      @pick="emit('pick', $event)"
    />
    <VolumeView v-else-if="volume" :figure="volume" :units="units" />
    <TableView v-else-if="figure.type === 'table'" :figure="figure" :units="units" />
    <ChartView
      v-else-if="figure.type !== 'volume'"
      :key="`chart ${figure.name}`"
      :figure="figure"
      :units="units"
      @pick="emit('pick', $event)"
    />
    <div v-if="frames || usualMagnification !== undefined" class="row sliders">
      <FrameSlider v-if="frames" v-model="shownView.frame" :frames="frames" :units="units" />
      <label v-if="usualMagnification !== undefined" class="row small">
        <input
          v-model.number="exaggeration"
          type="range"
          min="0"
          max="3"
          step="0.05"
          aria-label="Magnification of the deformation"
        />
        Deformation × {{ formatNumber(exaggeration * usualMagnification, 3) }}
      </label>
    </div>
    <figcaption v-if="!hideCaption && (figure.caption || hint)" class="muted small">
      {{ figure.caption }} <strong>{{ hint }}</strong>
    </figcaption>
  </figure>
</template>

<style scoped>
h3 {
  flex: none;
  padding: 8px 14px 0;
}
.sliders {
  gap: 16px;
  padding: 0 14px 4px 8px;
}
figcaption {
  flex: none;
  max-height: 62px;
  padding: 2px 14px 8px;
  overflow: auto;
}
strong {
  color: var(--accent);
  font-weight: 500;
}
</style>
