<script setup lang="ts">
import { ref } from 'vue'
import type { Figure } from '@/model/api/figure'
import type { ResultSource, ShownRun } from '@/model/api/requests'
import IconButton from '../controls/IconButton.vue'
import LineIcon from '../controls/LineIcon.vue'
import { call } from '../state/bridge'
import { notify } from '../state/notices'
import { useProject } from '../state/project'
import ExportDialog from './ExportDialog.vue'

const props = defineProps<{ source: ResultSource; figure: Figure; frame?: number; run?: ShownRun }>()
const project = useProject()
const isOpen = ref(false)

async function copy() {
  const options = { figure: props.figure.name, frame: props.frame }
  const image = call('export', {
    ...project.subject,
    source: props.source,
    format: 'png',
    options,
    preview: true,
  })
  await navigator.clipboard.write([
    new ClipboardItem({
      'image/png': image.then(({ data }) => new Blob([data as BlobPart], { type: 'image/png' })),
    }),
  ])
  notify({ text: 'The figure is on the clipboard.' })
}
</script>

<template>
  <IconButton icon="copy" label="Copy the figure" @click="copy" />
  <button @click="isOpen = true"><LineIcon name="export" />Export…</button>
  <ExportDialog v-if="isOpen" v-bind="props" @close="isOpen = false" />
</template>
