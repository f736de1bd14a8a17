<script setup lang="ts">
// The Brillouin zone with the study's path. A click adds a corner to the path.
import { computed } from 'vue'
import { boundsOf } from '@/model/drawing/projection'
import type { FieldFigure } from '@/model/figures/figure'
import type { Point } from '@/model/geometry/schema'
import { namedPoint, reducedOf } from '@/model/geometry/zone'
import type { BandsInput } from '@/model/kinds/bands/schema'
import { studyZone } from '@/model/kinds/bands/wave-vectors'
import type { ResolvedStudy } from '@/model/project/resolve'
import { withValue } from '@/model/json'
import { useEditing } from '../state/editing'
import FieldView from '../viewer/FieldView.vue'
import type { Pick } from '../viewer/inquiry'

const props = defineProps<{ study: ResolvedStudy }>()
const editing = useEditing()
const input = computed<BandsInput | undefined>(
  (previous) => (props.study.input as BandsInput | undefined) ?? previous,
)
const zone = computed(() => input.value && studyZone(input.value))
const own = computed(() => input.value?.path?.points)
const corners = computed(() => own.value ?? zone.value?.defaultPath ?? [])
const pathPath = computed(() => ['studies', props.study.index, 'path', 'points'])

const figure = computed((): FieldFigure | undefined => {
  if (!zone.value) return undefined
  const { polygon, points, reciprocal } = zone.value
  const cartesian = corners.value.map((corner) => {
    const [u, v] = typeof corner === 'string' ? namedPoint(zone.value!, corner)!.reduced : corner
    return [0, 1].map((axis) => u * reciprocal[0][axis] + v * reciprocal[1][axis])
  })
  const { min, max } = boundsOf([...polygon, ...cartesian])
  return {
    type: 'field',
    name: 'zone',
    title: 'Brillouin zone',
    x: { label: 'kx', unit: 'waveNumber' },
    y: { label: 'ky', unit: 'waveNumber' },
    bounds: { min: min.map((value) => 1.15 * value), max: max.map((value) => 1.15 * value) },
    strokes: [
      { points: polygon.flat(), closed: true, fill: 'design', line: 'ink' },
      ...cartesian.slice(1).map((to, i) => ({
        points: [...cartesian[i], ...to],
        arrow: true,
        line: 'warning' as const,
        width: 2,
      })),
      ...points.map(({ name, cartesian: at }) => ({ points: at, dots: true, width: 4, text: name })),
      { points: cartesian.at(-1) ?? [], dots: true, width: 5, fill: 'warning' },
    ],
  }
})

function add({ query: { x, y }, scales }: Pick) {
  if (!zone.value) return
  const named = zone.value.points.find(
    ({ cartesian }) => Math.hypot(cartesian[0] - x, cartesian[1] - y) * scales[0] < 14,
  )
  const corner =
    named?.name ??
    (reducedOf(zone.value.reciprocal, [x, y]).map((value) => Number(value.toFixed(2))) as Point)
  const withoutList = withValue(editing.document, ['studies', props.study.index, 'k'], undefined)
  editing.replace(
    withValue(withoutList, pathPath.value, [...[editing.get(pathPath.value) ?? []].flat(), corner]),
  )
}
</script>

<template>
  <div class="column grow">
    <div class="row padded">
      <p class="grow">
        <strong>{{
          corners
            .map((corner) => (typeof corner === 'string' ? corner : `(${corner.join(', ')})`))
            .join(' → ')
        }}</strong>
        <span class="muted">
          · Click the zone to {{ own ? 'add a corner' : 'start a path of your own' }}.</span
        >
      </p>
      <button
        :disabled="!own"
        @click="editing.set(own?.length === 1 ? pathPath : [...pathPath, own!.length - 1], undefined)"
      >
        Remove the last
      </button>
      <button :disabled="!own" @click="editing.set(pathPath, undefined)">Usual path</button>
    </div>
    <FieldView v-if="figure" :figure="figure" units="none" @pick="add" />
  </div>
</template>
