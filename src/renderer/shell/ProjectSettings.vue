<script setup lang="ts">
import { computed, watch } from 'vue'
import { differences } from '@/model/core/json'
import { conversionFault, convertUnits } from '@/model/project/convert-units'
import { isParameterName } from '@/model/project/parameters'
import { headingSchema } from '@/model/project/resolve'
import { captureFault, parameterUsers, renameParameter } from '@/model/project/usage'
import { fieldOf } from '@/model/schema/field'
import IconButton from '../controls/IconButton.vue'
import LineIcon from '../controls/LineIcon.vue'
import DocumentForm from '../forms/DocumentForm.vue'
import ProblemList from '../forms/ProblemList.vue'
import ValueInput from '../forms/ValueInput.vue'
import { useEditing } from '../state/editing'
import { notify } from '../state/notices'
import { wizard } from '../state/overlays'
import { ask, askName } from '../state/questions'
import { mayDelete, nameFault } from './tree-actions'

const editing = useEditing()
const names = computed(() => Object.keys(editing.document.parameters ?? {}))
const faultOf = (own: string) => (text: string) =>
  nameFault(own, names.value)(text) ??
  (isParameterName(text)
    ? captureFault(editing.document, text, own || undefined)
    : 'Use letters, digits and _, starting with a letter. The names pi and i are taken.')

// The numbers stay as they are unless the user takes the offer, since they may have been meant in the new units.
watch(
  () => [editing.document, editing.project.units] as const,
  ([document, to], [before, from]) => {
    const isRelabelled = from !== to && differences(before, document).length === 1
    if (!isRelabelled || from === 'none' || to === 'none') return
    const fault = conversionFault(before, to)
    const text = `The numbers are unchanged, and are now read in ${to}.`
    if (fault) return notify({ text: `${text} ${fault}`, isError: true })
    const perform = () => editing.replace(convertUnits(before, to))
    notify({
      text,
      isError: true,
      action: { label: 'Convert them', perform, applies: editing.untilNextEdit() },
    })
  },
)

async function add() {
  const name = await ask({
    title: 'New parameter',
    choices: ['Add'],
    entry: { label: 'Name', value: '', fault: faultOf('') },
  })
  if (name) editing.set(['parameters', name], 1)
}

async function rename(name: string) {
  const renamed = await askName('Rename the parameter, wherever it is used', name, faultOf(name))
  if (renamed) editing.replace(renameParameter(editing.document, name, renamed))
}

async function remove(name: string) {
  if (await mayDelete(name, parameterUsers(editing.document, name)))
    editing.set(['parameters', name], undefined)
}
</script>

<template>
  <div class="grow scroll paper">
    <div class="stack page">
      <div v-if="editing.project.studies.length === 0" class="row welcome">
        <p class="grow">This project has no study yet. The wizard asks a few questions and draws the rest.</p>
        <button class="primary" @click="wizard = {}">Start the wizard</button>
      </div>
      <h2>Project</h2>
      <DocumentForm
        :field="fieldOf(headingSchema)"
        :path="[]"
        :ignored="['format', 'version', 'parameters', 'geometries', 'studies', 'sweeps']"
      />
      <h2>Parameters</h2>
      <p class="muted">
        Any number in the project may be a formula in these, such as <code>2*r</code>. A sweep varies them.
      </p>
      <div v-for="name in names" :key="name" :data-path="`parameters.${name}`">
        <div class="row">
          <button
            class="link name clipped"
            :aria-label="`Rename ${name}`"
            title="Rename"
            @click="rename(name)"
          >
            {{ name }}
          </button>
          <ValueInput
            :field="{ type: 'complex', label: name }"
            :value="editing.get(['parameters', name])"
            :path="['parameters', name]"
            :name="name"
            @update="(value, gesture) => editing.set(['parameters', name], value ?? '', gesture)"
          />
          <span class="grow clipped muted small" :title="parameterUsers(editing.document, name).join('\n')">{{
            parameterUsers(editing.document, name).join('; ') || 'not used'
          }}</span>
          <IconButton icon="delete" :label="`Delete ${name}`" @click="remove(name)" />
        </div>
        <ProblemList :path="['parameters', name]" />
      </div>
      <span
        ><button @click="add"><LineIcon name="add" />Add a parameter</button></span
      >
    </div>
  </div>
</template>

<style scoped>
.page {
  max-width: 720px;
  padding: 12px 24px 24px;
}
h2 {
  margin-top: 10px;
}
button.name {
  justify-content: flex-start;
  width: 110px;
  font-weight: 600;
}
.welcome {
  padding: 14px;
  border-radius: 8px;
  background: var(--chosen);
}
</style>
