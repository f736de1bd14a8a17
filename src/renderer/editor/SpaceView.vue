<script setup lang="ts">
// The drawing of a 3D domain. The face under the pointer lights up, and a click picks it.
import { computed, onMounted, onUnmounted, shallowRef, useTemplateRef, watch, watchEffect } from 'vue'
import { markerColour, withMagnitudes } from '@/figures/markers/marker-glyphs'
import type { Marker } from '@/model/api/figure'
import { differences } from '@/model/core/json'
import type { UnitSystem } from '@/model/core/units'
import { simplicesOf } from '@/model/geometry/convex'
import { drawnSurface } from '@/model/geometry/drawn-surface'
import { targetFacets, targetLabel, targetOf, type Target } from '@/model/geometry/picking'
import type { Domain, Point } from '@/model/geometry/schema'
import { facetsUnder, type BorderFacet } from '@/model/geometry/surface-place'
import IconButton from '../controls/IconButton.vue'
import { figureTheme } from '../state/appearance'
import { follow, positionIn } from '../viewer/pointer'
import { useSize } from '../viewer/size'
import AxesTriad from './AxesTriad.vue'
import type { DrawingStage, Hit, Tint } from './drawing-stage'

const props = defineProps<{
  domain: Domain
  markers: Marker[]
  units: UnitSystem
  /** The index of the selected shape, or −1. */
  selected: number
  /** The field of the selected support or load. */
  selectedMarker?: string
  /** The colour in which a face lights up, while a click would attach to it. */
  lightColour?: string
}>()
const emit = defineEmits<{
  pick: [hit: Hit | undefined, event: PointerEvent]
  unavailable: []
}>()
const holder = useTemplateRef('holder')
const canvas = useTemplateRef('canvas')
const size = useSize(holder)
const stage = shallowRef<DrawingStage>()
const pointed = shallowRef<Target>()
/** On the screen: the origin, and the ends of the unit vectors. */
const frame = shallowRef<Point[]>()
/** The same object for as long as the drawing is the same. */
const surface = computed(() => drawnSurface(props.domain))

const trianglesOf = (facets: BorderFacet[]) => facets.map(({ corners }) => corners)
const tints = computed((): Tint[] => {
  const { domain, markers, selected, lightColour } = props
  const theme = figureTheme.value
  const chosen =
    selected < 0 || lightColour ? [] : surface.value.pieces(selected).filter(({ isOnTop }) => isOnTop)
  const lit = lightColour && pointed.value ? targetFacets(domain, pointed.value) : []
  return [
    ...markers.map((marker) => ({
      triangles: marker.place ? trianglesOf(facetsUnder(marker.place, domain)) : [],
      colour: markerColour(marker, theme),
      opacity: marker.field && marker.field === props.selectedMarker ? 0.75 : 0.22,
    })),
    { triangles: chosen.flatMap(({ corners }) => simplicesOf(corners)), colour: theme.accent, opacity: 0.3 },
    { triangles: trianglesOf(lit), colour: lightColour ?? theme.accent, opacity: 0.7 },
  ]
})

function hitAt(at: Point) {
  const hit = stage.value?.pick(at, props.domain)
  return hit && { ...hit, target: targetOf(props.domain, hit.target) }
}

function hover(event: PointerEvent) {
  const target = event.buttons || event.shiftKey ? undefined : hitAt(positionIn(holder.value!, event))?.target
  if (differences(target, pointed.value).length) pointed.value = target
}

function press(event: PointerEvent) {
  holder.value!.focus()
  if (event.button === 0)
    follow(holder.value!, event, {
      move() {},
      end: (hasMoved, at) => !hasMoved && emit('pick', hitAt(at), event),
    })
}

function placeAxes() {
  frame.value = [-1, 0, 1, 2].map((axis) =>
    stage.value!.toScreen([0, 1, 2].map((each) => Number(each === axis))),
  )
}

onMounted(async () => {
  const { DrawingStage } = await import('./drawing-stage')
  try {
    if (canvas.value) stage.value = new DrawingStage(canvas.value, placeAxes)
  } catch {
    emit('unavailable')
  }
})
onUnmounted(() => stage.value?.dispose())
watchEffect(() => size.value && stage.value?.resize(size.value.width, size.value.height))
watch([stage, surface, figureTheme], () => {
  pointed.value = undefined
  stage.value?.showPart(props.domain, figureTheme.value)
})
watchEffect(() =>
  stage.value?.showMarkers(withMagnitudes(props.markers, props.units), props.domain.size, figureTheme.value),
)
watchEffect(() => stage.value?.showTints(tints.value))
</script>

<template>
  <div
    ref="holder"
    class="holder grow"
    tabindex="0"
    role="application"
    aria-label="Drawing in 3D"
    @keydown="$event.key === '0' && stage?.showAll()"
  >
    <canvas ref="canvas" @pointerdown="press" @pointermove="hover" @pointerleave="pointed = undefined" />
    <AxesTriad v-if="frame" :frame="frame" />
    <slot />
    <output class="small" :class="{ muted: !pointed }">{{
      pointed && pointed.shape < domain.shapes.length
        ? targetLabel(domain, pointed)
        : 'Drag to turn, scroll to zoom.'
    }}</output>
    <IconButton class="fit" icon="fit" label="Show all" keys="0" @click="stage?.showAll()" />
  </div>
</template>

<style scoped>
.holder {
  position: relative;
  overflow: hidden;
}
canvas {
  position: absolute;
  inset: 0;
}
output {
  position: absolute;
  right: 36px;
  bottom: 5px;
  padding: 1px 7px;
  border-radius: 4px;
  background: var(--hover);
  pointer-events: none;
}
button.fit {
  position: absolute;
  right: 2px;
  bottom: 2px;
}
</style>
