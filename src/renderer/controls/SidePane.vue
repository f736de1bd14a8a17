<script setup lang="ts">
// A pane beside the main content. Its edge is dragged to resize it, and has a button that folds it.
import { NSplit } from 'naive-ui'
import { computed } from 'vue'
import { remembered } from '../state/remembered'
import IconButton from './IconButton.vue'

/** Panes of one `name` share their width and fold, from visit to visit. */
const props = defineProps<{ name: string; width: number; minWidth: number }>()
const chosenWidth = remembered(`${props.name} width`, props.width)
const isFolded = remembered(`${props.name} folded`, false)
/** The widest share of the room, so that a width from a large screen leaves a small one its content. */
const maxShare = 0.6
const keyStep = 16
const size = computed(() => `${isFolded.value ? 0 : chosenWidth.value}px`)

function resize(width: number) {
  if (isFolded.value && width <= props.minWidth) return
  isFolded.value = false
  chosenWidth.value = Math.round(Math.max(props.minWidth, width))
}
</script>

<template>
  <NSplit
    class="grow"
    :size="size"
    :min="`${minWidth}px`"
    :max="maxShare"
    :resize-trigger-size="isFolded ? 16 : 1"
    pane1-class="column"
    :pane1-style="{ maxWidth: `${100 * maxShare}%`, visibility: isFolded ? 'hidden' : undefined }"
    pane2-class="split grow"
    style="height: auto"
    @update:size="resize(parseFloat($event))"
  >
    <template #1><slot name="side" /></template>
    <template #resize-trigger>
      <div class="edge" :class="{ folded: isFolded }">
        <div
          class="grip"
          role="separator"
          tabindex="0"
          aria-orientation="vertical"
          :aria-label="`Width of the ${name}`"
          :aria-valuenow="parseFloat(size)"
          @dblclick="resize(width)"
          @keydown.left="resize(chosenWidth - keyStep)"
          @keydown.right="resize(chosenWidth + keyStep)"
        />
        <IconButton
          :icon="isFolded ? 'right' : 'left'"
          :label="`${isFolded ? 'Show' : 'Hide'} the ${name}`"
          @mousedown.stop
          @click="isFolded = !isFolded"
        />
      </div>
    </template>
    <template #2><slot /></template>
  </NSplit>
</template>

<style scoped>
.edge {
  position: relative;
  z-index: 2;
  height: 100%;
  border-right: 1px solid var(--line);
  background: var(--ground);
}
.grip {
  position: absolute;
  inset: 0 -4px 0 -1px;
}
.edge:not(.folded) .grip:hover {
  background: var(--accent);
  opacity: 0.5;
}
.edge > button.quiet {
  position: absolute;
  top: calc(50% - 18px);
  left: -7px;
  width: 15px;
  height: 36px;
  padding: 0;
  border-color: var(--line);
  background: var(--paper);
  color: var(--muted);
}
.edge.folded > button.quiet {
  left: 0;
}
</style>
