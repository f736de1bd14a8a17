<script setup lang="ts">
// One search over the commands, the project's contents, the manual and the examples.
import { computed, nextTick, ref, useId, watch } from 'vue'
import { commands, type CommandName } from '@/model/api/commands'
import { findKind } from '@/model/kinds'
import ModalDialog from '../controls/ModalDialog.vue'
import { contents } from '../help/manual'
import { toggleTheme } from '../state/appearance'
import { call } from '../state/bridge'
import { reportError } from '../state/notices'
import { helpTopic, startPage } from '../state/overlays'
import { useProject } from '../state/project'
import { keysText, useCommands } from './commands'
import { hasEveryWord, matchesSearch } from './example-search'
import { useTreeNodes } from './tree-nodes'

interface Entry {
  label: string
  /** Its keys, or what sort of thing it is. */
  hint?: string
  perform(): unknown
}

const emit = defineEmits<{ close: [] }>()
const project = useProject()
const { perform, isAvailable } = useCommands()
const nodes = useTreeNodes()
const search = ref('')
const active = ref(0)
const listId = useId()

const actions = computed((): Entry[] => [
  ...(Object.keys(commands) as CommandName[])
    .filter(isAvailable)
    .map((name) => ({ label: commands[name].label, hint: keysText(name), perform: () => perform(name) })),
  { label: 'Switch between the light and dark theme', perform: toggleTheme },
  ...(project.id ? nodes.value : []).flatMap(({ label: hint, children = [] }) =>
    children.map(({ label, selection }) => ({
      label,
      hint,
      perform: () => (project.selection = selection!),
    })),
  ),
  ...contents.map(({ page, title }) => ({
    label: title,
    hint: 'Help',
    perform: () => (helpTopic.value = { page }),
  })),
])

const entries = computed((): Entry[] => [
  ...actions.value.filter(({ label, hint }) => hasEveryWord(search.value, `${label} ${hint ?? ''}`)),
  ...(startPage.value?.examples ?? [])
    .filter((example) => matchesSearch(search.value, example, findKind(example.kind)!))
    .map(({ name, title }) => ({
      label: title,
      hint: 'Example',
      perform: async () => project.create(await call('example', { name })),
    })),
])
watch(search, () => (active.value = 0))
watch(active, (index) => document.getElementById(`${listId}-${index}`)?.scrollIntoView({ block: 'nearest' }))

function move(step: number) {
  const count = entries.value.length
  if (count) active.value = (active.value + step + count) % count
}

function choose(entry: Entry | undefined) {
  if (!entry) return
  emit('close')
  // Commands do nothing while a dialog is open.
  nextTick().then(entry.perform).catch(reportError)
}
</script>

<template>
  <ModalDialog class="palette" title="Find a command" @close="emit('close')">
    <div class="padded">
      <input
        v-model="search"
        autofocus
        role="combobox"
        aria-label="Search"
        aria-expanded="true"
        :aria-controls="listId"
        :aria-activedescendant="`${listId}-${active}`"
        placeholder="A command, a study, a page of the manual or an example"
        @keydown.down.prevent="move(1)"
        @keydown.up.prevent="move(-1)"
        @keydown.enter.prevent="choose(entries[active])"
      />
    </div>
    <ul :id="listId" class="scroll" role="listbox" aria-label="Matches">
      <li
        v-for="(entry, index) in entries"
        :id="`${listId}-${index}`"
        :key="index"
        class="row"
        role="option"
        :aria-selected="index === active"
        @click="choose(entry)"
      >
        <span class="grow clipped">{{ entry.label }}</span>
        <span class="muted small">{{ entry.hint }}</span>
      </li>
      <li v-if="!entries.length" class="muted">Nothing matches. Try fewer words.</li>
    </ul>
  </ModalDialog>
</template>

<style scoped>
dialog.palette {
  width: 580px;
}
ul {
  height: 360px;
  padding: 0 8px 8px;
}
li {
  padding: 5px 8px;
  border-radius: 5px;
}
li[role='option']:hover {
  background: var(--hover);
  cursor: pointer;
}
li[role='option'][aria-selected='true'] {
  background: var(--chosen);
}
</style>
