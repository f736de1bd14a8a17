<script setup lang="ts">
// Switches a pane between its place and the whole window. The pane takes the class `fills-window`.
import { onMounted, onUnmounted, useTemplateRef } from 'vue'
import IconButton from '../controls/IconButton.vue'

const isFilling = defineModel<boolean>({ required: true })
const button = useTemplateRef('button')

/** Escape first closes a dialog that was opened from the pane. */
function onKey(event: KeyboardEvent) {
  if (event.key !== 'Escape' || !isFilling.value) return
  const dialog = (event.target as Element).closest('dialog, [role="dialog"]')
  if (dialog && !dialog.contains(button.value?.$el)) return
  event.preventDefault()
  event.stopPropagation()
  isFilling.value = false
}
onMounted(() => window.addEventListener('keydown', onKey, true))
onUnmounted(() => window.removeEventListener('keydown', onKey, true))
</script>

<template>
  <IconButton
    ref="button"
    :icon="isFilling ? 'shrink' : 'enlarge'"
    :label="isFilling ? 'Back to the panes' : 'Fill the window'"
    :keys="isFilling ? 'Esc' : undefined"
    @click="isFilling = !isFilling"
  />
</template>

<style>
.fills-window {
  position: fixed !important;
  z-index: 20;
  inset: 0;
  background: var(--paper);
}
</style>
