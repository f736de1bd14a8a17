<script setup lang="ts">
import { computed, defineAsyncComponent } from 'vue'
import { geometryFigure } from '@/figures/field/geometry-figure'
import { joinRuns } from '@/figures/field/strokes'
import type { UnitSystem } from '@/model/core/units'
import type { Geometry } from '@/model/geometry/schema'
import { isPlaneShape, outlinesOf } from '@/model/geometry/shapes'
import FieldView from '../viewer/FieldView.vue'

const props = defineProps<{ geometry: Geometry; units: UnitSystem; marked?: string }>()
const ImportSolids = defineAsyncComponent(() => import('./ImportSolids.vue'))
const plain = computed(() => geometryFigure(props.geometry))
const figure = computed(() => {
  const shape = props.geometry.shapes.find(({ name }) => name && name === props.marked)
  if (!shape || !isPlaneShape(shape)) return plain.value
  const mark = { points: joinRuns(outlinesOf(shape)), closed: true, line: 'accent', width: 3 } as const
  return { ...plain.value, strokes: [...(plain.value.strokes ?? []), mark] }
})
</script>

<template>
  <ImportSolids
    v-if="geometry.type === 'domain' && geometry.size.length === 3"
    :domain="geometry"
    :marked="marked"
  />
  <FieldView v-else :figure="figure" :units="units" />
</template>
