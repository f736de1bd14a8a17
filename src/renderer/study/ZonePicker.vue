<script setup lang="ts">
// The Brillouin zone with the study's path. A click adds a corner to the path.
import { computed } from 'vue'
import type { FieldFigure } from '@/model/api/figure'
import { roundToDecimals } from '@/model/core/format'
import { withValue } from '@/model/core/json'
import { boundsOf } from '@/model/geometry/bounds'
import { combine, distance } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { reducedOf } from '@/model/geometry/zone'
import type { ZonePath } from '@/model/kinds/study-kind'
import type { ResolvedStudy } from '@/model/project/resolve'
import { useEditing } from '../state/editing'
import FieldView from '../viewer/FieldView.vue'
import type { Pick } from '../viewer/inquiry'

const props = defineProps<{ study: ResolvedStudy }>()
const editing = useEditing()
const shown = computed<ZonePath | undefined>(
  (previous) => (props.study.input && props.study.kind?.zonePath?.(props.study.input)) ?? previous,
)
const zone = computed(() => shown.value?.zone)
const own = computed(() => shown.value?.corners)
const list = computed(() => shown.value?.list)
const computedPath = computed(() => shown.value?.path)
const description = computed(() => {
  const labels = computedPath.value?.stops.map(({ label }) => label) ?? []
  if (!list.value) return labels.join(' → ')
  if (list.value.length > labels.length) return `A list of ${list.value.length} wave vectors`
  return `Only ${labels.join(', ')}`
})
const studyAt = computed(() => ['studies', props.study.index])
const pathPath = computed(() => [...studyAt.value, 'path', 'points'])

const figure = computed((): FieldFigure | undefined => {
  if (!zone.value) return undefined
  const { polygon, points, reciprocal } = zone.value
  const { reduced, stops } = computedPath.value!
  const cartesian = (list.value ?? stops.map(({ index }) => reduced[index])).map((k) =>
    combine(reciprocal, k),
  )
  // Of two points that nearly coincide, the first is named.
  const apart = 0.03 * Math.max(...polygon.flat())
  const named = points.filter((point, i) =>
    points.slice(0, i).every((other) => distance(other.cartesian, point.cartesian) > apart),
  )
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
      ...(list.value ? [] : cartesian.slice(1)).map((to, i) => ({
        points: [...cartesian[i], ...to],
        arrow: true,
        line: 'warning' as const,
        width: 2,
      })),
      ...named.map(({ name, cartesian: at }) => ({ points: at, dots: true, width: 4, text: name })),
      {
        points: (list.value ? cartesian : cartesian.slice(-1)).flat(),
        dots: true,
        width: 5,
        fill: 'warning',
      },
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
    (reducedOf(zone.value.reciprocal, [x, y]).map((value) => roundToDecimals(value, 2)) as Point)
  const withoutList = withValue(editing.document, [...studyAt.value, 'k'], undefined)
  editing.replace(
    withValue(withoutList, pathPath.value, [...[editing.get(pathPath.value) ?? []].flat(), corner]),
  )
}

function useUsualPath() {
  const withoutList = withValue(editing.document, [...studyAt.value, 'k'], undefined)
  const hasSteps = editing.get([...studyAt.value, 'path', 'steps']) !== undefined
  editing.replace(withValue(withoutList, hasSteps ? pathPath.value : [...studyAt.value, 'path'], undefined))
}
</script>

<template>
  <div class="column grow">
    <div class="row padded">
      <p class="grow">
        <strong>{{ description }}</strong>
        <span class="muted">
          · Click the zone to {{ own ? 'add a corner' : 'start a path of your own' }}.</span
        >
      </p>
      <button
        :disabled="!own"
        @click="own!.length === 1 ? useUsualPath() : editing.set([...pathPath, own!.length - 1], undefined)"
      >
        Remove the last
      </button>
      <button :disabled="!own && !list" @click="useUsualPath">Usual path</button>
    </div>
    <FieldView v-if="figure" :figure="figure" units="none" @pick="add" />
  </div>
</template>
