<script setup lang="ts">
import { computed } from 'vue'
import { geometrySchema } from '@/model/geometry/schema'
import { chosenOption } from '@/model/schema/expectation'
import { fieldOf, type FieldOf } from '@/model/schema/field'
import DocumentForm from '../forms/DocumentForm.vue'
import SchemaField from '../forms/SchemaField.vue'
import { provideDimension } from '../forms/values'
import { useEditing } from '../state/editing'
import ShapeList from './ShapeList.vue'

/** `only` picks keys of the geometry, as a wizard's step does. */
const props = defineProps<{ name: string; only?: string[] }>()
const selected = defineModel<string>('selected')
const editing = useEditing()
const field = fieldOf(geometrySchema) as FieldOf<'variant'>
const path = computed(() => ['geometries', props.name])
const form = computed(() => field.options[chosenOption(field, editing.get(path.value)) ?? ''])
provideDimension(() => Math.max(2, [editing.get([...path.value, 'size'])].flat().length))
</script>

<template>
  <div v-if="form" class="stack">
    <DocumentForm :field="form" :path="path" :only="only" :ignored="['type', 'shapes']" />
    <ShapeList v-if="only?.includes('shapes') ?? true" v-model:selected="selected" :name="name" />
  </div>
  <SchemaField
    v-else
    :field="field"
    :value="editing.get(path)"
    :path="path"
    @update="(value, gesture) => editing.set(path, value, gesture)"
  />
</template>
