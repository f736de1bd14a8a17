<script setup lang="ts">
import { computed } from 'vue'
import type { NamedRecord } from '@/model/api/requests'
import { formatPath, isWithin } from '@/model/core/problem'
import { statusLabels } from '@/model/project/headline'
import { ownerOf } from '@/model/project/staleness'
import IconButton from '../controls/IconButton.vue'
import LineIcon from '../controls/LineIcon.vue'
import MenuButton from '../controls/MenuButton.vue'
import { wizard } from '../state/overlays'
import { useProject } from '../state/project'
import { runTitle, useRuns } from '../state/runs'
import TreeItem from './TreeItem.vue'
import { useTreeActions } from './tree-actions'

const project = useProject()
const { editing } = project
const runs = useRuns()
const actions = useTreeActions()
const parameters = computed(() => Object.entries(editing.document.parameters ?? {}))
const hasFault = (name: string) =>
  editing.project.problems.some(({ field }) => isWithin(field, formatPath(['geometries', name])))
const newSweeps = computed(() =>
  editing.project.studies.map((study) => ({ label: study.title, perform: () => actions.addSweep(study) })),
)

/** Each study with its runs, and last the runs whose study is gone. */
const branches = computed(() => {
  const { studies } = editing.project
  const orphans = runs.results.runs.filter((run) => !ownerOf(run, editing.project))
  return [
    ...studies.map((study) => ({ study, own: runs.runsOf(study.id) })),
    ...(orphans.length ? [{ study: undefined, own: orphans }] : []),
  ]
})

/** Undo can take away a study or a sweep that is running. */
const strayJobs = computed(() =>
  runs.jobs.filter(({ study, sweep }) =>
    sweep === undefined
      ? !editing.project.studies.some(({ id }) => id === study)
      : !editing.document.sweeps?.some(({ id }) => id === sweep),
  ),
)

function badgeOf({ name, status }: NamedRecord): string | undefined {
  if (status !== 'converged' && status !== 'finished') return statusLabels[status]
  return runs.stale.has(name) ? 'Stale' : undefined
}
</script>

<template>
  <nav class="scroll" aria-label="Project">
    <ul>
      <TreeItem
        :selection="{ type: 'project' }"
        title="Project"
        icon="parameter"
        :has-fault="editing.project.generalProblems.length > 0"
      />
      <li v-for="[name, value] in parameters.slice(0, 5)" :key="name">
        <button class="quiet parameter muted small" @click="project.selection = { type: 'project' }">
          <span class="clipped">{{ name }} = {{ value }}</span>
        </button>
      </li>
      <li v-if="parameters.length > 5" class="parameter muted small">and {{ parameters.length - 5 }} more</li>
    </ul>
    <header class="row">
      <h3 class="grow">Geometries</h3>
      <MenuButton label="New geometry" :items="actions.newGeometries"><LineIcon name="add" /></MenuButton>
    </header>
    <ul>
      <TreeItem
        v-for="(geometry, name) in editing.document.geometries"
        :key="name"
        :selection="{ type: 'geometry', name }"
        :title="name"
        :icon="geometry.type === 'cell' ? 'circle' : 'rectangle'"
        :menu="actions.geometryMenu(name)"
        :has-fault="hasFault(name)"
      />
    </ul>
    <header class="row">
      <h3 class="grow">Studies</h3>
      <IconButton icon="add" label="Add a study" @click="wizard = {}" />
    </header>
    <ul v-for="({ study, own }, index) in branches" :key="index">
      <TreeItem
        v-if="study"
        :selection="{ type: 'study', name: study.id }"
        :title="study.title"
        icon="study"
        :menu="actions.studyMenu(study)"
        :has-fault="study.problems.length > 0"
      >
        <span v-if="runs.jobOf(study.id)" class="badge finished">{{
          runs.jobOf(study.id)!.state === 'queued' ? 'Waiting' : 'Running'
        }}</span>
      </TreeItem>
      <li v-else class="muted small others">Runs of deleted studies</li>
      <TreeItem
        v-for="run in own"
        :key="run.name"
        :selection="{ type: 'run', name: run.name }"
        :title="study ? runTitle(run) : (run.label ?? run.name)"
        :menu="actions.runMenu(run)"
      >
        <span v-if="badgeOf(run)" class="badge" :class="{ failed: run.status === 'failed' }">{{
          badgeOf(run)
        }}</span>
      </TreeItem>
    </ul>
    <header v-if="newSweeps.length" class="row">
      <h3 class="grow">Sweeps</h3>
      <MenuButton label="New sweep" :items="newSweeps"><LineIcon name="add" /></MenuButton>
    </header>
    <ul>
      <TreeItem
        v-for="({ id, title }, index) in editing.document.sweeps"
        :key="index"
        :selection="{ type: 'sweep', name: String(id) }"
        :title="String(title ?? id)"
        icon="sweep"
        :menu="actions.sweepMenu(String(id), index)"
      >
        <span v-if="runs.jobOfSweep(String(id))" class="badge finished">Running</span>
      </TreeItem>
    </ul>
    <p v-for="job in strayJobs" :key="job.id" class="note small" role="status">
      "{{ job.sweep ?? job.study }}" is deleted, and still running.
      <button class="link" @click="runs.cancel(job)">
        {{ job.state === 'cancelling' ? 'Stop now' : 'Cancel' }}
      </button>
    </p>
    <p v-for="message in runs.results.damaged" :key="message" class="note small" role="alert">
      {{ message }}
    </p>
  </nav>
</template>

<style scoped>
nav {
  flex: none;
  width: 208px;
  padding: 6px;
  border-right: 1px solid var(--line);
}
header {
  margin-top: 8px;
  padding-left: 7px;
}
h3 {
  color: var(--muted);
  font-size: 11px;
  letter-spacing: 0.05em;
  text-transform: uppercase;
}
.parameter,
button.parameter {
  justify-content: flex-start;
  width: 100%;
  min-height: 21px;
  padding: 0 6px 0 29px;
}
.others {
  padding: 6px 7px 2px;
}
.note {
  margin-top: 8px;
}
</style>
