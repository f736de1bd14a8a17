<script setup lang="ts">
import { computed, onBeforeUnmount, ref, shallowRef } from 'vue'
import { withValue, type JsonObject } from '@/model/core/json'
import type { Geometry } from '@/model/geometry/schema'
import type { StudyKind } from '@/model/kinds/study-kind'
import type { ProjectDocument } from '@/model/project/document'
import { withStudy } from '@/model/project/new-study'
import { mainPolarization, withPolarization, type StudyOrigin } from '@/model/project/next-study'
import ModalDialog from '../controls/ModalDialog.vue'
import { Editing } from '../state/editing'
import { notify } from '../state/notices'
import { wizardEditing } from '../state/overlays'
import { useProject } from '../state/project'
import { ask } from '../state/questions'
import { useRuns } from '../state/runs'
import KindChooser from './KindChooser.vue'
import TemplateChooser from './TemplateChooser.vue'
import WizardSteps from './WizardSteps.vue'

const props = defineProps<{
  geometry?: string
  drawn?: JsonObject
  polarization?: string
  recovered?: ProjectDocument
}>()
const emit = defineEmits<{ close: [] }>()
const project = useProject()
const runs = useRuns()
const kind = shallowRef<StudyKind>()
const editing = wizardEditing
onBeforeUnmount(() => (editing.value = undefined))
/** Each start keeps its edits, so that going back loses nothing. */
const started = new Map<string, Editing>()
const isAtTemplates = ref(true)
if (props.recovered) {
  editing.value = new Editing(props.recovered)
  kind.value = editing.value.project.studies.at(-1)?.kind
  isAtTemplates.value = false
}
const title = computed(() =>
  kind.value ? `New study: ${kind.value.title}` : 'New study: what do you want to know?',
)

/** The project's drawings, with the origin's first. */
const drawings = computed(() => {
  const { geometry: name, drawn } = props
  const { geometries } = project.editing.project
  const own = (drawn as Geometry | undefined) ?? geometries.get(name ?? '')
  return name && own ? new Map([[name, own], ...geometries]) : geometries
})

/** A study on a drawing keeps the polarization of the run that it follows, or of the drawing's last study. */
function documentFrom(source: ProjectDocument, drawing?: string): ProjectDocument {
  const { document, project: resolved } = project.editing
  if (!drawing) return withStudy(document, source, undefined, project.usedIds)
  const origin: StudyOrigin = drawing === props.geometry ? props : {}
  const before = resolved.studies.findLast(({ geometries }) => geometries.geometry === drawing)?.input
  const polarization = origin.polarization ?? (before && mainPolarization(before))
  const base = origin.drawn ? withValue(document, ['geometries', drawing], origin.drawn) : document
  return withStudy(base, withPolarization(source, polarization), drawing, project.usedIds)
}

function start(source: ProjectDocument, drawing?: string) {
  const key = JSON.stringify([source, drawing])
  if (!started.has(key)) started.set(key, new Editing(documentFrom(source, drawing)))
  editing.value = started.get(key)
  isAtTemplates.value = false
  const { units } = editing.value!.project
  if (source.units && source.units !== 'none' && source.units !== units) {
    notify({
      text: `This start's numbers are in ${source.units}, and the project's units are "${units}". Check them as you go.`,
    })
  }
}

function finish(shouldRun: boolean) {
  const { document, project: resolved } = editing.value!
  const { id } = resolved.studies.at(-1)!
  project.editing.replace(document)
  project.selection = { type: 'study', name: id }
  emit('close')
  return shouldRun && runs.run(id)
}

async function close() {
  const isWorkedOn = props.recovered || [...started.values()].some(({ canUndo }) => canUndo)
  if (
    !isWorkedOn ||
    (await ask({
      title: 'Leave the wizard?',
      text: 'What you have set in it will be lost.',
      choices: ['Leave'],
    }))
  )
    emit('close')
}
</script>

<template>
  <ModalDialog :title="title" large @close="close">
    <KindChooser v-if="!kind" :geometry-type="drawings.get(geometry ?? '')?.type" @choose="kind = $event" />
    <TemplateChooser
      v-else-if="isAtTemplates || !editing"
      :kind="kind"
      :geometries="drawings"
      @choose="start"
    />
    <WizardSteps v-else :editing="editing" @back="isAtTemplates = true" @finish="finish" />
    <template v-if="kind && isAtTemplates" #footer><button @click="kind = undefined">Back</button></template>
  </ModalDialog>
</template>
