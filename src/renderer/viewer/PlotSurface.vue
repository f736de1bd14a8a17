<script setup lang="ts">
// What every 2D plot has: zoom by wheel, pan by drag, the keys for both, a readout, and a way back.
import { ref, useTemplateRef, watch } from 'vue'
import type { Box, Projection } from '@/figures/projection'
import type { Bounds } from '@/model/api/figure'
import type { Point } from '@/model/geometry/schema'
import IconButton from '../controls/IconButton.vue'
import { follow, panned, positionIn, viewAfterKey, zoomed, type Drag } from './pointer'
import { useSize } from './size'

const props = defineProps<{
  label: string
  /** The plot that a point of the surface belongs to. */
  plotAt(at?: Point): { projection: Projection; area: Box } | undefined
  readout?(at: Point): string
  /** May take a press for itself, in place of a pan. */
  press?(at: Point, event: PointerEvent): Drag | undefined
  isZoomed: boolean
}>()
const emit = defineEmits<{
  view: [view: Bounds | undefined]
  pick: [at: Point]
  hover: [at: Point | undefined]
  resize: [size: { width: number; height: number }]
}>()
const surface = useTemplateRef('surface')
const pointer = ref<Point>()
watch(useSize(surface), (size) => size && emit('resize', size))
watch(pointer, (at) => emit('hover', at))

function onPress(event: PointerEvent) {
  const from = positionIn(surface.value!, event)
  const plot = props.plotAt(from)
  if (!plot || event.button > 1) return
  const pan: Drag = {
    move: (to) => emit('view', panned(plot.projection, plot.area, from, to)),
    end: (hasMoved) => !hasMoved && emit('pick', from),
  }
  follow(surface.value!, event, (event.button === 0 && props.press?.(from, event)) || pan)
}

function onWheel(event: WheelEvent) {
  const at = positionIn(surface.value!, event)
  const plot = props.plotAt(at)
  if (plot) emit('view', zoomed(plot.projection, plot.area, at, event.deltaY))
}

function onKey(event: KeyboardEvent) {
  const plot = props.plotAt()
  if (!plot || event.defaultPrevented || event.ctrlKey || event.metaKey) return
  const view = viewAfterKey(event.key, plot.projection, plot.area)
  if (view || event.key === '0') emit('view', view)
}
</script>

<template>
  <div
    ref="surface"
    class="surface grow"
    tabindex="0"
    role="application"
    :aria-label="label"
    @pointerdown="onPress"
    @pointermove="pointer = positionIn(surface!, $event)"
    @pointerleave="pointer = undefined"
    @wheel.prevent="onWheel"
    @keydown="onKey"
  >
    <slot />
    <output v-if="pointer && readout?.(pointer)" class="small">{{ readout(pointer) }}</output>
    <IconButton
      v-if="isZoomed"
      class="fit"
      icon="fit"
      label="Show all"
      keys="0"
      @pointerdown.stop
      @click="emit('view', undefined)"
    />
  </div>
</template>

<style scoped>
.surface {
  position: relative;
  overflow: hidden;
  touch-action: none;
}
output {
  position: absolute;
  right: 6px;
  bottom: 2px;
  padding: 1px 7px;
  border-radius: 4px;
  background: var(--hover);
  font-variant-numeric: tabular-nums;
  pointer-events: none;
}
button.fit {
  position: absolute;
  bottom: 2px;
  left: 4px;
  background: var(--hover);
}
</style>
