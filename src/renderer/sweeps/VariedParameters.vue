<script setup lang="ts">
import { computed } from 'vue'
import type { Path } from '@/model/core/problem'
import { fieldOf } from '@/model/schema/field'
import { valuesSchema } from '@/model/sweep/schema'
import FieldControl from '../forms/FieldControl.vue'
import ProblemList from '../forms/ProblemList.vue'
import { useEditing } from '../state/editing'
import { rangeAround } from './settings'

const props = defineProps<{ path: Path }>()
const editing = useEditing()
const varied = computed(() => Object.keys(editing.get(props.path) ?? {}))
const names = computed(() => [
  ...new Set([...Object.keys(editing.document.parameters ?? {}), ...varied.value]),
])
const toggle = (name: string) =>
  editing.set(
    [...props.path, name],
    varied.value.includes(name) ? undefined : rangeAround(editing.project, name),
  )
</script>

<template>
  <h3>Parameters to vary</h3>
  <p v-if="names.length === 0" class="note small">
    The project has no parameter yet. In a study or a geometry, point at any number and press the button that
    appears in its box.
  </p>
  <div v-for="name in names" :key="name" class="stack parameter" role="group" :aria-label="name">
    <label class="row"
      ><input type="checkbox" :checked="varied.includes(name)" @change="toggle(name)" /><strong>{{
        name
      }}</strong></label
    >
    <FieldControl
      v-if="varied.includes(name)"
      :field="fieldOf(valuesSchema)"
      :value="editing.get([...path, name])"
      :path="[...path, name]"
      :name="name"
      @update="(value, gesture) => editing.set([...path, name], value ?? [], gesture)"
    />
    <ProblemList :path="[...path, name]" />
  </div>
  <ProblemList v-if="names.length" :path="path" />
</template>

<style scoped>
.parameter {
  gap: 6px;
  padding: 6px 9px;
  border: 1px solid var(--line);
  border-radius: 7px;
}
</style>
