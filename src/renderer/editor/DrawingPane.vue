<script setup lang="ts">
// The canvas, and beside a cell its band diagram.
import { computed, ref } from 'vue'
import { kinds } from '@/model/kinds'
import type { ResolvedStudy } from '@/model/project/resolve'
import { useEditing } from '../state/editing'
import DrawingCanvas from './DrawingCanvas.vue'
import LivePicture from './LivePicture.vue'

const props = defineProps<{ name: string; study?: ResolvedStudy }>()
const selected = defineModel<string>('selected')
const editing = useEditing()
const isDragging = ref(false)
const isCell = computed(
  () => String(editing.get(['geometries', props.name, 'type'])).toLowerCase() === 'cell',
)

/** A project of the cell alone, with its own band study or else a plain one. */
const bandsProject = computed(() => {
  const { format, version, parameters, geometries, studies } = editing.document
  const own = props.study?.kind?.previewsCells ? studies?.[props.study.index] : undefined
  const kind = kinds.find(({ previewsCells }) => previewsCells)!.name
  const study = { kind, ...own, id: 'live', geometry: props.name }
  return {
    format,
    version,
    parameters,
    geometries: { [props.name]: geometries![props.name] },
    studies: [study],
  }
})
</script>

<template>
  <div class="split grow">
    <DrawingCanvas
      :key="name"
      v-model:selected="selected"
      :name="name"
      :study="study"
      @dragging="isDragging = $event"
    />
    <LivePicture
      v-if="isCell"
      class="bands"
      :document="bandsProject"
      study="live"
      :is-dragging="isDragging"
    />
  </div>
</template>

<style scoped>
.bands {
  flex-grow: 0.85;
  border-left: 1px solid var(--line);
}
</style>
