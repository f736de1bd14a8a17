<script setup lang="ts">
import { computed } from 'vue'
import { isObject } from '@/model/core/json'
import type { Path } from '@/model/core/problem'
import { freeName, studyNumbers, studyUses } from '@/model/project/usage'
import { fieldOf } from '@/model/schema/field'
import { extendValues, type Extension } from '@/model/sweep/extend'
import type { SweepPlan } from '@/model/sweep/plan'
import { valuesSchema } from '@/model/sweep/schema'
import IconButton from '../controls/IconButton.vue'
import FieldControl from '../forms/FieldControl.vue'
import ProblemList from '../forms/ProblemList.vue'
import { useEditing } from '../state/editing'
import { rangeAround } from './settings'

/** `axes` are the sweep's values, while it has no fault. */
const props = defineProps<{ path: Path; studyId: unknown; axes: SweepPlan['axes'] }>()
const editing = useEditing()
const study = computed(() => editing.project.studies.find(({ id }) => id === props.studyId))
const varied = computed(() => Object.keys(editing.get(props.path) ?? {}))
const parameters = computed(() => Object.keys(editing.document.parameters ?? {}))
const unvaried = computed(() =>
  parameters.value.filter(
    (name) => !varied.value.includes(name) && study.value && studyUses(editing.document, study.value, name),
  ),
)
const numbers = computed(() => (study.value ? studyNumbers(editing.document, study.value) : []))
const extensions: [Extension, string][] = [
  ['before', 'Step before'],
  ['after', 'Step after'],
  ['between', 'Halve steps'],
]

/** One of the study's plain numbers first becomes a parameter. */
function add({ target }: Event) {
  const list = target as HTMLSelectElement
  const gesture = {}
  const number = numbers.value[Number(list.value)]
  const name = number ? freeName(number.name, [...parameters.value, ...'xyzte'], '') : list.value
  if (number) {
    editing.set(['parameters', name], number.value, gesture)
    editing.set(number.path, name, gesture)
  }
  editing.set([...props.path, name], rangeAround(editing.project, name), gesture)
  list.value = ''
}

const valuesOf = (name: string) => props.axes.find((axis) => axis.name === name)?.values ?? []

function extend(name: string, extension: Extension) {
  const written = editing.get([...props.path, name])
  const spacing = isObject(written) ? (written.spacing === 'log' ? 'log' : 'even') : undefined
  editing.set([...props.path, name], extendValues(valuesOf(name), extension, spacing))
}
</script>

<template>
  <h3>Parameters to vary</h3>
  <div v-for="name in varied" :key="name" class="stack parameter" role="group" :aria-label="name">
    <div class="row">
      <strong class="grow clipped">{{ name }}</strong>
      <IconButton
        icon="remove"
        :label="`Stop varying ${name}`"
        @click="editing.set([...path, name], undefined)"
      />
    </div>
    <FieldControl
      :field="fieldOf(valuesSchema)"
      :value="editing.get([...path, name])"
      :path="[...path, name]"
      :name="name"
      @update="(value, gesture) => editing.set([...path, name], value ?? [], gesture)"
    />
    <div class="row wrap extensions">
      <button
        v-for="[extension, label] in extensions"
        :key="extension"
        class="small"
        title="Adds points, and keeps the results of those that are there"
        :disabled="valuesOf(name).length < 2"
        @click="extend(name, extension)"
      >
        {{ label }}
      </button>
    </div>
    <ProblemList :path="[...path, name]" />
  </div>
  <select aria-label="Add a parameter" @change="add">
    <option value="" hidden>Add a parameter…</option>
    <optgroup v-if="unvaried.length" label="Parameters that the study uses">
      <option v-for="name in unvaried" :key="name" :value="name">{{ name }}</option>
    </optgroup>
    <optgroup v-if="numbers.length" label="Numbers of the study and its geometry">
      <option v-for="({ label, value }, index) in numbers" :key="index" :value="index">
        {{ label }} = {{ value }}
      </option>
    </optgroup>
  </select>
  <ProblemList :path="path" />
</template>

<style scoped>
.parameter {
  gap: 6px;
  padding: 6px 9px;
  border: 1px solid var(--line);
  border-radius: 7px;
}
.extensions {
  gap: 4px;
}
.extensions button {
  padding-inline: 6px;
}
</style>
