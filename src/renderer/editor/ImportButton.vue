<script setup lang="ts">
import { computed, shallowRef, useTemplateRef } from 'vue'
import IconButton from '../controls/IconButton.vue'
import type { Drawing } from './drawing'
import ImportDialog from './ImportDialog.vue'

const props = defineProps<{ drawing: Drawing }>()
const input = useTemplateRef('input')
const file = shallowRef<File>()
const isSpatial = computed(
  () => props.drawing.geometry.value?.type === 'domain' && props.drawing.geometry.value.size.length === 3,
)

function take() {
  file.value = input.value!.files?.[0]
  input.value!.value = ''
}
</script>

<template>
  <IconButton
    icon="import"
    :label="`Import from SVG, DXF, PNG${isSpatial ? ', STL' : ''} or CSV`"
    @click="input?.click()"
  />
  <input
    ref="input"
    type="file"
    hidden
    :accept="`.svg,.dxf,.png,.csv,.txt,.tsv${isSpatial ? ',.stl' : ''}`"
    @change="take"
  />
  <ImportDialog v-if="file" class="import" :file="file" :drawing="drawing" @close="file = undefined" />
</template>
