<script setup lang="ts">
import { shallowRef, useTemplateRef } from 'vue'
import { importExtensions } from '@/formats/reading'
import IconButton from '../controls/IconButton.vue'
import { useDroppedDrawings } from '../state/drops'
import type { Drawing } from './drawing'
import ImportDialog from './ImportDialog.vue'

defineProps<{ drawing: Drawing }>()
const input = useTemplateRef('input')
const file = shallowRef<File>()
const accepted = importExtensions.map((extension) => `.${extension}`).join()

useDroppedDrawings((dropped) => (file.value = dropped))

function take() {
  file.value = input.value!.files?.[0]
  input.value!.value = ''
}
</script>

<template>
  <IconButton icon="import" label="Import from STEP, STL, DXF, SVG, CSV or PNG" @click="input?.click()" />
  <input ref="input" type="file" hidden :accept="accepted" @change="take" />
  <ImportDialog
    v-if="file"
    :key="file.name"
    class="import"
    :file="file"
    :drawing="drawing"
    @close="file = undefined"
  />
</template>
