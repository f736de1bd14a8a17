<script setup lang="ts">
// Values under names, which are typed, or picked among the project's parameters.
import { computed, ref } from 'vue'
import { isObject, withValue } from '@/model/core/json'
import IconButton from '../controls/IconButton.vue'
import { useEditing } from '../state/editing'
import { initialValue, type ControlEvents, type ControlProps } from './values'

const props = defineProps<ControlProps<'record'>>()
const emit = defineEmits<ControlEvents>()
const editing = useEditing()
const entries = computed(() => (isObject(props.value) ? props.value : {}))
const unused = computed(() =>
  Object.keys(editing.document.parameters ?? {}).filter((name) => !(name in entries.value)),
)
const newName = ref('')

function add() {
  emit('update', withValue(entries.value, [newName.value.trim()], initialValue(props.field.item, 2)))
  newName.value = ''
}
</script>

<template>
  <div class="stack">
    <div v-for="(entry, key) in entries" :key="key" class="row entry">
      <SchemaField
        class="grow"
        :field="{ ...field.item, label: String(key) }"
        :value="entry"
        :path="[...path, key]"
        @update="(value, gesture) => emit('update', withValue(entries, [key], value ?? ''), gesture)"
      />
      <IconButton
        icon="remove"
        :label="`Remove ${key}`"
        @click="emit('update', withValue(entries, [key], undefined))"
      />
    </div>
    <select
      v-if="field.namesParameters"
      v-model="newName"
      :aria-label="`Add to ${name}`"
      :disabled="!unused.length"
      @change="add"
    >
      <option value="" hidden>
        {{ unused.length ? 'Add a parameter…' : 'No other parameter in the project' }}
      </option>
      <option v-for="each in unused" :key="each">{{ each }}</option>
    </select>
    <span v-else class="row">
      <input
        v-model="newName"
        :aria-label="`Name to add to ${name}`"
        placeholder="Name"
        @keydown.enter="newName.trim() && add()"
      />
      <button :disabled="!newName.trim()" @click="add">Add</button>
    </span>
  </div>
</template>

<style scoped>
.entry {
  align-items: flex-start;
}
</style>
