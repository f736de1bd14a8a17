<script setup lang="ts">
import { computed } from 'vue'
import type { ResolvedStudy } from '@/model/project/resolve'
import DrawingPane from '../editor/DrawingPane.vue'
import LivePicture from '../editor/LivePicture.vue'
import { useEditing } from '../state/editing'
import MeshView from './MeshView.vue'
import { drawingOf } from './pictures'
import ZonePicker from './ZonePicker.vue'

const props = defineProps<{ study: ResolvedStudy; picture: string }>()
const selected = defineModel<string>('selected')
const editing = useEditing()
const drawing = computed(() =>
  props.picture === 'drawing' ? drawingOf(props.study) : /^drawing:(.+)/s.exec(props.picture)?.[1],
)
</script>

<template>
  <DrawingPane v-if="drawing" v-model:selected="selected" :name="drawing" :study="study" />
  <ZonePicker v-else-if="picture === 'zone'" :study="study" />
  <MeshView v-else-if="picture === 'mesh'" :study="study" />
  <LivePicture v-else :document="editing.document" :study="study.id" />
</template>
