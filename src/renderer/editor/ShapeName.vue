<script setup lang="ts">
// A shape's name. It changes only once it is typed out, since a half-typed one may be another shape's.
import { computed } from 'vue'
import type { Drawing } from './drawing'

const props = defineProps<{ drawing: Drawing; index: number }>()
const name = computed(() => String(props.drawing.written.value[props.index]?.name ?? ''))

function rename(event: Event) {
  const input = event.target as HTMLInputElement
  if (!props.drawing.rename(props.index, input.value.trim() || undefined)) input.value = name.value
}
</script>

<template>
  <label class="name">
    Name
    <input
      type="text"
      aria-label="Name of the shape"
      placeholder="none"
      title="Supports and loads attach to a shape by its name, and follow when it is renamed."
      spellcheck="false"
      :value="name"
      @change="rename"
    />
  </label>
</template>

<style scoped>
.name {
  display: grid;
  grid-template-columns: minmax(0, 1.15fr) minmax(0, 1fr);
  gap: 8px;
  align-items: center;
  margin-bottom: 5px;
}
</style>
