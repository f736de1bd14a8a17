<script setup lang="ts">
import { computed, inject, ref } from 'vue'
import type { Figure } from '@/model/api/figure'
import { answerReference } from '@/model/api/figure-view'
import type { ResultSource, ShownRun } from '@/model/api/requests'
import IconButton from '../controls/IconButton.vue'
import LineIcon from '../controls/LineIcon.vue'
import { call } from '../state/bridge'
import { notify } from '../state/notices'
import { useProject } from '../state/project'
import { clickKey, useFigureView } from '../viewer/figure-view'
import ExportDialog from './ExportDialog.vue'
import { answersKeptFor, keptAnswers } from './kept-answers'

const props = defineProps<{ source: ResultSource; figure: Figure; run?: ShownRun }>()
const project = useProject()
const view = useFigureView()
const click = inject(clickKey, undefined)
const isOpen = ref(false)
/** A report holds a sweep as a whole, and none of the runs in its folder. */
const isReportable = computed(() => props.run && !props.run.name.includes('/'))
const shown = computed(() => ({ figure: props.figure.name, view: { ...view.value }, click: click?.value }))

async function copy() {
  const image = call('export', {
    ...project.subject,
    source: props.source,
    format: 'png',
    options: shown.value,
    preview: true,
  })
  await navigator.clipboard.write([
    new ClipboardItem({
      'image/png': image.then(({ data }) => new Blob([data as BlobPart], { type: 'image/png' })),
    }),
  ])
  notify({ text: 'The figure is on the clipboard.' })
}

function addToReport() {
  const { title } = props.figure
  const [name, run] = [answerReference(props.figure.name, click!.value!), props.run!.name]
  if (!answersKeptFor(project.id!, run).some((kept) => kept.name === name))
    keptAnswers.push({ project: project.id!, run, name, title })
  notify({ text: `The report of this run now holds "${title}".` })
}
</script>

<template>
  <template v-if="click">
    <IconButton icon="copy" label="Copy this answer" @click="copy" />
    <IconButton v-if="isReportable" icon="file" label="Add to the report" @click="addToReport" />
    <IconButton icon="export" label="Export this answer…" @click="isOpen = true" />
  </template>
  <template v-else>
    <IconButton icon="copy" label="Copy the figure" @click="copy" />
    <button @click="isOpen = true"><LineIcon name="export" />Export…</button>
  </template>
  <ExportDialog
    v-if="isOpen"
    :source="source"
    :figure="figure"
    :shown="shown"
    :run="click ? undefined : run"
    @close="isOpen = false"
  />
</template>
