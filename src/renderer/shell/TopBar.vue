<script setup lang="ts">
import { computed } from 'vue'
import { commands, type CommandName } from '@/model/api/commands'
import logo from '../../../resources/icons/icon.svg'
import IconButton from '../controls/IconButton.vue'
import LineIcon from '../controls/LineIcon.vue'
import MenuButton from '../controls/MenuButton.vue'
import { isDark, toggleTheme } from '../state/appearance'
import { fileNameOf, useProject } from '../state/project'
import { keysText, useCommands } from './commands'

const project = useProject()
const { perform, target } = useCommands()
const fileCommands: CommandName[] = ['new', 'open', 'save', 'saveAs', 'pack', 'close']
const fileMenu = fileCommands.map((name) => ({ label: commands[name].label, perform: () => perform(name) }))
const state = computed(() =>
  project.path
    ? `${fileNameOf(project.path)}${project.isChanged ? ', changed' : ', saved'}`
    : 'not saved yet',
)
</script>

<template>
  <header class="row">
    <button class="quiet" title="The start page" :disabled="!project.id" @click="perform('close')">
      <img :src="logo" alt="" /><strong>Fieldform</strong>
    </button>
    <template v-if="project.id">
      <MenuButton label="File" :items="fileMenu">File</MenuButton>
      <button class="quiet" :title="keysText('save')" @click="perform('save')">Save</button>
      <IconButton
        icon="undo"
        label="Undo"
        :keys="keysText('undo')"
        :disabled="!project.editing.canUndo"
        @click="perform('undo')"
      />
      <IconButton
        icon="redo"
        label="Redo"
        :keys="keysText('redo')"
        :disabled="!project.editing.canRedo"
        @click="perform('redo')"
      />
      <h1 class="grow clipped" :title="project.path">
        {{ project.editing.project.title }} <span class="muted">· {{ state }}</span>
      </h1>
      <button :title="keysText('newStudy')" @click="perform('newStudy')">
        <LineIcon name="add" />New study
      </button>
      <button :title="keysText('report')" @click="perform('report')"><LineIcon name="file" />Report</button>
      <button v-if="target?.job" class="run" :title="keysText('cancel')" @click="perform('cancel')">
        <LineIcon name="stop" />{{ target.job.state === 'cancelling' ? 'Stop now' : 'Cancel' }}
      </button>
      <button v-else class="run primary" :title="keysText('run')" :disabled="!target" @click="perform('run')">
        <LineIcon name="play" />Run
      </button>
    </template>
    <span v-else class="grow" />
    <IconButton icon="theme" label="Dark theme" :aria-pressed="isDark" @click="toggleTheme" />
  </header>
</template>

<style scoped>
header {
  flex: none;
  height: 44px;
  padding-inline: 8px;
  border-bottom: 1px solid var(--line);
  background: var(--paper);
}
header > button:first-child {
  gap: 8px;
  opacity: 1;
  font-size: 15px;
}
img {
  width: 22px;
}
h1 {
  font-size: 13px;
  text-align: center;
}
h1 span {
  font-weight: 400;
}
.run {
  width: 88px;
}
</style>
