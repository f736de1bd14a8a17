<script setup lang="ts">
import { computed, type Component } from 'vue'
import SidePane from '../controls/SidePane.vue'
import GeometryView from '../editor/GeometryView.vue'
import RunView from '../results/RunView.vue'
import { useProject } from '../state/project'
import { useRuns } from '../state/runs'
import StudyView from '../study/StudyView.vue'
import SweepView from '../sweeps/SweepView.vue'
import ProjectSettings from './ProjectSettings.vue'
import ProjectTree from './ProjectTree.vue'

const project = useProject()
const runs = useRuns()

/** The view of what is selected. If that has been deleted or undone, the project's own page shows. */
const view = computed(() => {
  const { selection, editing } = project
  const name = selection.type === 'project' ? '' : selection.name
  const study = editing.project.studies.find(({ id }) => id === name)
  const index = editing.document.sweeps?.findIndex(({ id }) => String(id) === name) ?? -1
  if (selection.type === 'study' && study) return { component: StudyView, props: { study } }
  if (selection.type === 'geometry' && editing.get(['geometries', name]))
    return { component: GeometryView, props: { name } }
  if (selection.type === 'run' && runs.results.runs.some((run) => run.name === name))
    return { component: RunView, props: { name } }
  if (selection.type === 'sweep' && index >= 0) return { component: SweepView, props: { id: name, index } }
  return { component: ProjectSettings, props: {} }
})
</script>

<template>
  <SidePane name="project tree" :width="232" :min-width="150">
    <template #side><ProjectTree /></template>
    <main class="split grow paper">
      <component
        :is="view.component as Component"
        :key="JSON.stringify(project.selection)"
        v-bind="view.props"
      />
    </main>
  </SidePane>
</template>
