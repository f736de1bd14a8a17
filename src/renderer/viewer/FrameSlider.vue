<script setup lang="ts">
import { computed, onUnmounted, ref } from 'vue'
import type { Frames } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import { unitOf, type UnitSystem } from '@/model/core/units'
import IconButton from '../controls/IconButton.vue'

const props = defineProps<{ frames: Frames; units: UnitSystem }>()
const frame = defineModel<number>()
const last = computed(() => props.frames.values.length - 1)
const shown = computed(() => Math.min(last.value, frame.value ?? last.value))
const timer = ref<ReturnType<typeof setInterval>>()

function stop() {
  clearInterval(timer.value)
  timer.value = undefined
}

function play() {
  timer.value = setInterval(
    () => (frame.value = (shown.value + 1) % (last.value + 1)),
    Math.max(60, Math.min(250, 3000 / last.value)),
  )
}
onUnmounted(stop)
</script>

<template>
  <div class="row grow">
    <IconButton
      :icon="timer ? 'pause' : 'play'"
      :label="timer ? 'Pause' : 'Play'"
      @click="timer ? stop() : play()"
    />
    <input
      class="grow"
      type="range"
      min="0"
      :max="last"
      :value="shown"
      :aria-label="frames.label"
      @pointerdown="stop"
      @input="frame = ($event.target as HTMLInputElement).valueAsNumber"
    />
    <span class="small"
      >{{ frames.label }} {{ formatNumber(frames.values[shown], 4) }} {{ unitOf(frames.unit, units) }}</span
    >
  </div>
</template>

<style scoped>
span {
  min-width: 110px;
  font-variant-numeric: tabular-nums;
}
</style>
