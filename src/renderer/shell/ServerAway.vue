<script setup lang="ts">
// Covers the window while the server is away, since an edit could not be kept.
import { safeFileName } from '@/model/core/file-name'
import { formatProject } from '@/model/project/document'
import ModalDialog from '../controls/ModalDialog.vue'
import { deliver } from '../state/delivery'
import { wizardEditing } from '../state/overlays'
import { useProject } from '../state/project'

const project = useProject()

function download() {
  const { document, project: resolved } = wizardEditing.value ?? project.editing
  const data = new TextEncoder().encode(formatProject(document))
  deliver({ name: `${safeFileName(resolved.title)}.fieldform`, notes: [], data })
}
</script>

<template>
  <ModalDialog title="The server does not answer" role="alertdialog" persistent>
    <div class="stack padded">
      <p>
        Editing is paused, since nothing could be saved. It goes on by itself when the connection is back.
      </p>
      <p>
        If "fieldform serve" has stopped, start it again and open its new address: the start page will offer
        the work that was autosaved.
      </p>
    </div>
    <template v-if="project.id" #footer>
      <button @click="download">Download a copy of the project</button>
    </template>
  </ModalDialog>
</template>
