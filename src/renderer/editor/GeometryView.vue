<script setup lang="ts">
import { computed } from 'vue'
import SidePane from '../controls/SidePane.vue'
import { useEditing } from '../state/editing'
import { wizard } from '../state/overlays'
import DrawingPane from './DrawingPane.vue'
import GeometryPanel from './GeometryPanel.vue'
import { useSelection } from './selection'

const props = defineProps<{ name: string }>()
const editing = useEditing()
const selected = useSelection(editing)
const study = computed(() =>
  editing.project.studies.find(({ geometries }) => geometries.geometry === props.name),
)
</script>

<template>
  <SidePane class="paper" name="settings pane" :width="320" :min-width="260">
    <template #side>
      <div class="row bar">
        <h2 class="grow clipped">{{ name }}</h2>
        <button @click="wizard = { geometry: name }">Study it…</button>
      </div>
      <div class="padded scroll grow"><GeometryPanel v-model:selected="selected" :name="name" /></div>
    </template>
    <DrawingPane v-model:selected="selected" :name="name" :study="study" />
  </SidePane>
</template>
