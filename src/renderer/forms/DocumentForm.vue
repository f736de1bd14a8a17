<script setup lang="ts">
// A form for the group at a path of the project.
import type { Path } from '@/model/core/problem'
import type { Field, FieldOf } from '@/model/schema/field'
import { useEditing } from '../state/editing'
import FieldGroup from './FieldGroup.vue'

defineProps<{ field: Field; path: Path; only?: string[]; ignored?: string[] }>()
const editing = useEditing()
</script>

<template>
  <FieldGroup
    :field="field as FieldOf<'group'>"
    :value="editing.get(path)"
    :path="path"
    :name="field.label"
    :only="only"
    :ignored="ignored"
    @update="(value, gesture) => editing.set(path, value, gesture)"
  />
</template>
