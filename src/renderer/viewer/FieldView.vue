<script setup lang="ts">
import { computed, onUnmounted, shallowRef, watch } from 'vue'
import { axesOf, drawField } from '@/figures/field/field-scene'
import { frameOf, valueNear } from '@/figures/sampling'
import type { Bounds, FieldFigure } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import { unitOf, type UnitSystem } from '@/model/core/units'
import type { Point } from '@/model/geometry/schema'
import { figureTheme } from '../state/appearance'
import PlotSurface from './PlotSurface.vue'
import SceneLayers from './SceneLayers.vue'
import { useFigureView } from './figure-view'
import type { Asker, Pick } from './inquiry'
import { boxHolds } from './pointer'

const props = defineProps<{
  figure: FieldFigure
  units: UnitSystem
  bare?: boolean
  ask?: Asker
}>()
const emit = defineEmits<{ pick: [pick: Pick] }>()
const size = shallowRef<{ width: number; height: number }>()
const view = useFigureView()
/** The figure as the solver drew it afresh for the present view. */
const redrawn = shallowRef<FieldFigure>()
const shown = computed(() => redrawn.value ?? props.figure)

const scene = computed(() => {
  const { units, bare } = props
  const { zoom, frame, magnification, mark } = view.value
  const options = {
    units,
    frame,
    magnification,
    bare,
    theme: figureTheme.value,
    view: zoom,
    mark,
    pixelRatio: Math.min(2, devicePixelRatio),
  }
  return size.value && drawField(shown.value, { ...options, ...size.value })
})

let timer: ReturnType<typeof setTimeout> | undefined
onUnmounted(() => clearTimeout(timer))

function askForDetail(next: Bounds | undefined) {
  clearTimeout(timer)
  const { onView } = props.figure
  if (!next) redrawn.value = undefined
  if (!next || !onView || !props.ask) return
  timer = setTimeout(async () => {
    const figure = (await props.ask!(onView, { min: next.min, max: next.max }))?.figures[0]
    if (view.value.zoom === next && figure?.type === 'field') redrawn.value = figure
  }, 120)
}
watch(() => view.value.zoom, askForDetail)

function readout(at: Point): string {
  if (!scene.value || !boxHolds(scene.value.projection.box, at)) return ''
  const point = scene.value.projection.toWorld(at)
  const { colour, displacement } = shown.value
  const parts = axesOf(shown.value).map(
    ({ label }, axis) => label && `${label} = ${formatNumber(point[axis], 4)}`,
  )
  const value =
    displacement && view.value.magnification !== 0
      ? undefined
      : valueNear(shown.value, frameOf(shown.value, view.value.frame), point)
  if (colour && value !== undefined) {
    parts.push(
      colour.categories?.[Math.round(value)] ??
        `${colour.label} = ${formatNumber(value, 4)} ${unitOf(colour.unit, props.units)}`,
    )
  }
  return parts.filter(Boolean).join(', ')
}

function pick(at: Point) {
  if (!scene.value || !boxHolds(scene.value.projection.box, at)) return
  const { projection } = scene.value
  const [x, y] = projection.toWorld(at)
  emit('pick', {
    inquiry: props.figure.onPick,
    query: { x, y },
    scales: [projection.scaleX, projection.scaleY],
  })
}
</script>

<template>
  <PlotSurface
    :label="figure.title"
    :plot-at="() => scene"
    :readout="readout"
    :is-zoomed="Boolean(view.zoom)"
    :tabindex="bare ? -1 : 0"
    @resize="size = $event"
    @view="view.zoom = $event"
    @pick="pick"
  >
    <SceneLayers v-if="scene" :scene="scene" />
  </PlotSurface>
</template>
