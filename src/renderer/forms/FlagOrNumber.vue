<script setup lang="ts">
// An optional field that is switched on, and may then be given a size.
import { computed } from 'vue'
import ValueInput from './ValueInput.vue'
import type { ControlEvents, ControlProps } from './values'

const props = defineProps<ControlProps<'either'>>()
const emit = defineEmits<ControlEvents>()
const isOn = computed(() => props.value !== undefined && props.value !== false)
</script>

<template>
  <span class="row">
    <input
      type="checkbox"
      :aria-label="name"
      :checked="isOn"
      @change="emit('update', isOn ? undefined : true)"
    />
    <ValueInput
      v-if="isOn"
      :field="{ ...field.options[1], automatic: 'automatic' }"
      :value="value === true ? undefined : value"
      :path="path"
      :name="`${name} ${field.options[1].label.toLowerCase()}`"
      @update="(size, gesture) => emit('update', size ?? true, gesture)"
    />
  </span>
</template>
