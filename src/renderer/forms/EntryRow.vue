<script setup lang="ts">
// An entry of a list as one line. It opens when it is selected, here or on the drawing, or has a fault.
import { computed } from 'vue'
import { valueAt } from '@/model/core/json'
import { formatPath, isWithin } from '@/model/core/problem'
import { summarize } from '@/model/schema/summary'
import IconButton from '../controls/IconButton.vue'
import LineIcon from '../controls/LineIcon.vue'
import { useSharedSelection } from '../editor/selection'
import { useEditing } from '../state/editing'
import type { ControlProps } from './values'

const props = defineProps<ControlProps>()
const emit = defineEmits<{ remove: [] }>()
const editing = useEditing()
const selected = useSharedSelection()
const own = computed(() => formatPath(props.path))
const isSelected = computed(() => selected.value !== undefined && isWithin(selected.value, own.value))
const isOpen = computed(
  () => isSelected.value || editing.problems.some(({ field }) => isWithin(field, own.value)),
)
const summary = computed(() => summarize(props.field, props.value, editing.project.units))
</script>

<template>
  <div class="entry" :class="{ selected: isSelected }" :data-path="own" role="group" :aria-label="name">
    <div class="row heading">
      <button
        class="quiet opener"
        :aria-label="name"
        :aria-description="summary"
        :aria-expanded="isOpen"
        :title="summary"
        @click="selected = isSelected ? undefined : own"
      >
        <LineIcon :name="isOpen ? 'down' : 'right'" />
        <strong class="clipped">{{ valueAt(value, ['name']) || name }}</strong>
        <span class="grow clipped muted small">{{ summary }}</span>
      </button>
      <IconButton icon="remove" :label="`Remove ${name}`" @click="emit('remove')" />
    </div>
    <!-- One that a fault has opened stays open while the fault is mended. -->
    <div v-if="isOpen" class="fields" @focusin="selected = own"><slot /></div>
  </div>
</template>

<style scoped>
.entry {
  border: 1px solid var(--line);
  border-radius: 7px;
}
.entry.selected {
  border-color: var(--accent);
}
.heading {
  gap: 0;
}
button.opener {
  flex: 1 1 0;
  min-width: 0;
  padding-inline: 3px 0;
  text-align: left;
}
strong {
  max-width: 50%;
  font-weight: 600;
}
.fields {
  padding: 4px 9px 9px;
}
</style>
