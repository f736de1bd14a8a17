<script setup lang="ts">
// The fields that a wizard's step names: keys of the study, keys within one of those, or keys of its geometry.
import { computed } from 'vue'
import { isObject, withValue, type Json } from '@/model/core/json'
import type { ResolvedStudy } from '@/model/project/resolve'
import { fieldApplies } from '@/model/schema/applicability'
import { chosenOption } from '@/model/schema/expectation'
import { fieldOf, type FieldOf } from '@/model/schema/field'
import GeometryPanel from '../editor/GeometryPanel.vue'
import DocumentForm from '../forms/DocumentForm.vue'
import SchemaField from '../forms/SchemaField.vue'
import { useDimension } from '../forms/values'
import { useEditing } from '../state/editing'
import { drawingOf } from '../study/pictures'

const props = defineProps<{ study: ResolvedStudy; fields: string[] }>()
const selected = defineModel<string>('selected')
const editing = useEditing()
const dimension = useDimension()
const root = computed(() => ['studies', props.study.index])
const schema = computed(() => fieldOf(props.study.kind!.schema) as FieldOf<'group'>)
const parts = computed(() => props.fields.map((field) => field.split('.')))
const drawn = computed(() =>
  parts.value.filter(([key, inner]) => key === 'geometry' && inner).map(([, inner]) => inner),
)

const nested = computed(() =>
  parts.value.flatMap(([key, inner]) => {
    const parent = schema.value.fields[key]
    if (!inner || key === 'geometry' || !parent) return []
    const value = editing.get([...root.value, key]) ?? parent.default
    const group = parent.type === 'variant' ? parent.options[chosenOption(parent, value) ?? ''] : parent
    const field = group?.type === 'group' ? group.fields[inner] : undefined
    const whole = isObject(value) ? value : parent.type === 'variant' ? { [parent.tag]: value } : {}
    const update = (next: Json | undefined, gesture?: unknown) =>
      editing.set([...root.value, key], withValue(whole, [inner], next), gesture)
    if (field && group.type === 'group' && !fieldApplies(group, whole, inner, dimension())) return []
    return field ? [{ field, value: whole[inner], path: [...root.value, key, inner], onUpdate: update }] : []
  }),
)

/** The project's parameters that this step's formulas name, so that they can be changed on the spot. */
const parameters = computed(() => {
  const written = parts.value.map(([key, inner]) =>
    key === 'geometry' && inner
      ? editing.get(['geometries', drawingOf(props.study) ?? '', inner])
      : editing.get([...root.value, key]),
  )
  const words = JSON.stringify(written)
    .replace(/"\w+":/g, '')
    .split(/\W+/)
  return Object.keys(editing.document.parameters ?? {}).filter((name) => words.includes(name))
})
</script>

<template>
  <div class="stack">
    <GeometryPanel
      v-if="drawn.length && drawingOf(study)"
      v-model:selected="selected"
      :name="drawingOf(study)!"
      :only="drawn"
    />
    <DocumentForm :field="schema" :path="root" :only="fields.filter((field) => !field.includes('.'))" />
    <SchemaField v-for="each in nested" :key="each.path.join()" v-bind="each" />
    <h3 v-if="parameters.length">Parameters</h3>
    <SchemaField
      v-for="name in parameters"
      :key="name"
      :field="{ type: 'complex', label: name }"
      :value="editing.get(['parameters', name])"
      :path="['parameters', name]"
      @update="(value, gesture) => editing.set(['parameters', name], value ?? '', gesture)"
    />
  </div>
</template>
