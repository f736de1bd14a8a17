<script setup lang="ts">
// Covers the window while the server is away, since an edit could not be kept.
import { onMounted, useTemplateRef } from 'vue'
import { safeFileName } from '@/model/file-name'
import { formatProject } from '@/model/project/document'
import { deliver } from '../state/delivery'
import { wizardEditing } from '../state/overlays'
import { useProject } from '../state/project'

const project = useProject()
const dialog = useTemplateRef('dialog')
const show = () => dialog.value?.showModal()
onMounted(show)

function download() {
  const { document, project: resolved } = wizardEditing.value ?? project.editing
  const data = new TextEncoder().encode(formatProject(document))
  deliver({ name: `${safeFileName(resolved.title)}.fieldform`, notes: [], data })
}
</script>

<template>
  <!-- A browser lets a second Escape close any dialog. -->
  <dialog
    ref="dialog"
    class="column"
    role="alertdialog"
    aria-labelledby="server-away"
    @cancel.prevent
    @close="show"
  >
    <header class="row bar"><h2 id="server-away">The server does not answer</h2></header>
    <div class="stack padded">
      <p>
        Editing is paused, since nothing could be saved. It goes on by itself when the connection is back.
      </p>
      <p>
        If "fieldform serve" has stopped, start it again and open its new address: the start page will offer
        the work that was autosaved.
      </p>
    </div>
    <footer v-if="project.id" class="row">
      <button @click="download">Download a copy of the project</button>
    </footer>
  </dialog>
</template>
