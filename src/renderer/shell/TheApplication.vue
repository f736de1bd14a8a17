<script setup lang="ts">
import { darkTheme, NConfigProvider } from 'naive-ui'
import { defineAsyncComponent, ref, watch, watchEffect } from 'vue'
import type { WorkspaceEvent } from '@/model/api/requests'
import { useHelp } from '../help/topics'
import ReportDialog from '../results/ReportDialog.vue'
import { interfaceFont, isDark } from '../state/appearance'
import { call, isConnected, isDesktop, onWorkspaceEvent } from '../state/bridge'
import { acceptDrops } from '../state/drops'
import { provideEditing } from '../state/editing'
import { helpTopic, isPaletteOpen, isReportOpen, startPage, wizard } from '../state/overlays'
import { fileNameOf, useProject } from '../state/project'
import { openPicker, openQuestion } from '../state/questions'
import { useRuns } from '../state/runs'
import StudyWizard from '../wizard/StudyWizard.vue'
import CommandPalette from './CommandPalette.vue'
import FilePicker from './FilePicker.vue'
import ProjectView from './ProjectView.vue'
import QuestionDialog from './QuestionDialog.vue'
import ServerAway from './ServerAway.vue'
import StartPage from './StartPage.vue'
import StatusBar from './StatusBar.vue'
import TopBar from './TopBar.vue'
import { keepFocusAfterAltDrag } from './alt-key'
import { commandFor, opensPalette, useCommands } from './commands'

// It brings KaTeX, which the window can start without.
const HelpDialog = defineAsyncComponent(() => import('../help/HelpDialog.vue'))

const project = useProject()
const runs = useRuns()
const { perform } = useCommands()
const { currentTopic } = useHelp()
provideEditing(project.editing)
const isReady = ref(false)

async function receive(event: WorkspaceEvent) {
  if (event.type === 'job') await runs.receive(event.job)
  else if (event.type === 'open') await project.open(event.path)
  else if (event.command !== 'saveAndQuit') await perform(event.command)
  else if (await project.save()) await call('quit', {})
}

void project.resume().then(() => {
  isReady.value = true
  onWorkspaceEvent((event) => void receive(event))
})

watch(
  () => project.id,
  () => {
    wizard.value = undefined
    isReportOpen.value = false
  },
  { flush: 'sync' },
)
// The start page is asked for after a project has closed, so that its draft is gone.
const askStartPage = async () => (startPage.value = await call('start', {}))
watch([() => project.closings, isReady], askStartPage)
// Another tab may have left a draft meanwhile, or taken one.
window.addEventListener('focus', () => project.id || askStartPage().catch(() => {}))
watchEffect(() => {
  const name = project.path ? fileNameOf(project.path) : `${project.editing.project.title} (not saved)`
  document.title = project.id ? `${project.isChanged ? '• ' : ''}${name} – Fieldform` : 'Fieldform'
})

acceptDrops()
keepFocusAfterAltDrag()
window.addEventListener('keydown', (event) => {
  const command = commandFor(event)
  if (!command) return
  event.preventDefault()
  void perform(command)
})
window.addEventListener('keydown', (event) => {
  if (event.key === 'F1') helpTopic.value ??= currentTopic(document.activeElement)
  else if (opensPalette(event)) isPaletteOpen.value = !document.querySelector('dialog[open]')
  else return
  event.preventDefault()
})
// A browser's tab can be closed at any time. The draft keeps the work, unless the server is gone.
window.addEventListener(
  'beforeunload',
  (event) => !isDesktop && project.isChanged && !isConnected.value && event.preventDefault(),
)
document.addEventListener('visibilitychange', () => void project.autosave().catch(() => {}))
</script>

<template>
  <NConfigProvider
    :theme="isDark ? darkTheme : null"
    :theme-overrides="{ common: { fontFamily: interfaceFont } }"
    abstract
    preflight-style-disabled
  >
    <div class="column application">
      <TopBar />
      <ProjectView v-if="project.id" :key="project.id" />
      <StartPage v-else-if="isReady" />
      <div v-else class="grow" />
      <StatusBar />
    </div>
    <StudyWizard v-if="wizard && project.id" :key="project.id" v-bind="wizard" @close="wizard = undefined" />
    <ReportDialog v-if="isReportOpen" @close="isReportOpen = false" />
    <CommandPalette v-if="isPaletteOpen" @close="isPaletteOpen = false" />
    <HelpDialog v-if="helpTopic" :topic="helpTopic" @close="helpTopic = undefined" />
    <FilePicker v-if="openPicker" :wish="openPicker" @answer="openPicker.answer" />
    <QuestionDialog
      v-if="openQuestion"
      :key="openQuestion.title"
      :question="openQuestion"
      @answer="openQuestion.answer"
    />
    <ServerAway v-if="!isConnected" />
  </NConfigProvider>
</template>

<style scoped>
.application {
  height: 100%;
}
</style>
