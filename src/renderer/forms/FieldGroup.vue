<script setup lang="ts">
import { computed } from 'vue'
import { isObject, withValue } from '@/model/json'
import { formatPath, isWithin } from '@/model/problem'
import { useEditing } from '../state/editing'
import ProblemList from './ProblemList.vue'
import SchemaField from './SchemaField.vue'
import type { ControlEvents, ControlProps } from './values'

/** `only` picks keys to show. `ignored` keys are shown elsewhere. */
const props = defineProps<ControlProps<'group'> & { only?: string[]; ignored?: string[] }>()
const emit = defineEmits<ControlEvents>()
const editing = useEditing()
const entries = computed(() => (isObject(props.value) ? props.value : {}))
const keys = computed(() =>
  (props.only ?? Object.keys(props.field.fields)).filter(
    (key) => key in props.field.fields && !props.ignored?.includes(key),
  ),
)
const isFolded = (key: string) => props.field.fields[key].advanced && keys.value.length > 1
const sections = computed(() => [keys.value.filter((key) => !isFolded(key)), keys.value.filter(isFolded)])
const hasFault = (key: string) =>
  editing.problems.some(({ field }) => isWithin(field, formatPath([...props.path, key])))
const unknown = computed(() =>
  props.only
    ? []
    : Object.keys(entries.value).filter((key) => !Object.hasOwn(props.field.fields, key) && hasFault(key)),
)
const update = (key: string, value: unknown, gesture?: unknown) =>
  emit('update', withValue(entries.value, [key], value), gesture)
</script>

<template>
  <div class="stack fields">
    <div v-for="key in unknown.filter((each) => !ignored?.includes(each))" :key="key">
      <ProblemList :path="[...path, key]" />
      <button class="link" @click="update(key, undefined)">Remove "{{ key }}"</button>
    </div>
    <template v-for="(section, index) in sections" :key="index">
      <component
        :is="index ? 'details' : 'div'"
        v-if="section.length"
        :ref="
          (element: unknown) =>
            index && element && section.some(hasFault) && ((element as HTMLDetailsElement).open = true)
        "
      >
        <summary v-if="index" class="muted">Expert settings</summary>
        <div class="stack fields">
          <SchemaField
            v-for="key in section"
            :key="key"
            :field="field.fields[key]"
            :value="entries[key]"
            :path="[...path, key]"
            @update="(value, gesture) => update(key, value, gesture)"
          />
        </div>
      </component>
    </template>
  </div>
</template>

<style scoped>
.fields {
  gap: 9px;
}
details[open] > summary {
  margin-bottom: 8px;
}
</style>
