<script setup lang="ts">
import { computed, onUnmounted, ref, watch, watchEffect } from 'vue'
import { openPoint } from '@/figures/sweep/figures'
import { problemsOf } from '@/model/core/problem'
import { fieldOf } from '@/model/schema/field'
import { planSweep } from '@/model/sweep/plan'
import { sweepSchema } from '@/model/sweep/schema'
import SidePane from '../controls/SidePane.vue'
import DocumentForm from '../forms/DocumentForm.vue'
import ExportButtons from '../results/ExportButtons.vue'
import JobProgress from '../results/JobProgress.vue'
import RunView from '../results/RunView.vue'
import { useAnswer } from '../state/answer'
import { call } from '../state/bridge'
import { startPage } from '../state/overlays'
import { useProject } from '../state/project'
import { runTitle, useRuns } from '../state/runs'
import FigureTabs from '../viewer/FigureTabs.vue'
import type { Asker } from '../viewer/inquiry'
import VariedParameters from './VariedParameters.vue'
import { sweepTitle } from './title'
import { sweepSettings } from './settings'

const props = defineProps<{ id: string; index: number }>()
const project = useProject()
const { editing } = project
const runs = useRuns()
const path = computed(() => ['sweeps', props.index])
const job = computed(() => runs.jobOfSweep(props.id))
const openedRun = ref<string>()

const plan = computed(() => {
  try {
    const { points, axes } = planSweep(
      editing.document,
      editing.document.sweeps![props.index],
      editing.project,
    )
    return { points, axes, problems: [] }
  } catch (error) {
    return { points: [], axes: [], problems: problemsOf(error) }
  }
})
watchEffect(
  () =>
    (editing.furtherProblems.value = plan.value.problems.map((each) => ({
      ...each,
      field: `sweeps[${props.index}].${each.field}`,
    }))),
)
onUnmounted(() => (editing.furtherProblems.value = []))

const { answer: shown, askAgain } = useAnswer(
  () => (plan.value.points.length ? project.subject : undefined),
  (subject) => call('readSweep', { ...subject, sweep: props.id }),
  400,
)
watch(() => job.value?.id, askAgain)
const figures = computed(() =>
  (job.value?.figures ?? shown.value?.figures ?? []).filter(({ isUnlisted }) => !isUnlisted),
)
const hasPoints = computed(() => job.value || shown.value?.points.some(({ status }) => status))
const failed = computed(() => shown.value?.points.filter(({ error }) => error) ?? [])
/** The user's choice of figure, which waits while a running sweep does not have it yet. */
const figureName = ref<string>()

const ask: Asker = async ({ inspection, query }, click) => {
  if (inspection !== openPoint) return null
  const { x, y, scales } = click as { x: number; y: number; scales: number[] }
  const distance = ([across, up]: [number, number | null, string]) =>
    Math.hypot((across - x) * scales[0], ((up ?? y) - y) * scales[1])
  const [nearest] = (query!.places as [number, number | null, string][]).toSorted(
    (a, b) => distance(a) - distance(b),
  )
  if (nearest && shown.value) openedRun.value = `${shown.value.prefix}/${nearest[2]}`
  return null
}
</script>

<template>
  <SidePane class="paper" name="settings pane" :width="320" :min-width="260">
    <template #side>
      <div class="row bar">
        <h2 class="clipped" :title="`On the command line: --sweep ${id}`">
          {{ sweepTitle(editing.project, editing.document.sweeps![index]) }}
        </h2>
      </div>
      <div class="stack padded scroll grow">
        <label>
          Study
          <select
            aria-label="Study"
            :value="editing.get([...path, 'study'])"
            @change="editing.set([...path, 'study'], ($event.target as HTMLSelectElement).value)"
          >
            <option v-for="study in editing.project.studies" :key="study.id" :value="study.id">
              {{ study.title }}
            </option>
          </select>
        </label>
        <VariedParameters
          :path="[...path, 'vary']"
          :study-id="editing.get([...path, 'study'])"
          :axes="plan.axes"
        />
        <DocumentForm :field="fieldOf(sweepSchema)" :path="path" :only="['convergence']" />
        <h3>Where to run</h3>
        <label v-if="startPage?.hasSlurm" class="row"
          ><input v-model="sweepSettings.usesCluster" type="checkbox" />On the cluster, through Slurm</label
        >
        <template v-if="sweepSettings.usesCluster">
          <label
            v-for="key in ['partition', 'account', 'time', 'memory'] as const"
            :key="key"
            class="row setting"
          >
            <span class="grow">{{ key }}</span><input
              v-model="sweepSettings.cluster[key]"
              class="grow"
              :placeholder="key === 'memory' ? 'from the estimate' : 'the cluster\'s default'"
            />
          </label>
        </template>
        <label v-else class="row"
          ><span class="grow">Points at a time</span
          ><input
            v-model.number="sweepSettings.jobs"
            class="grow"
            type="number"
            min="1"
            max="256"
            :placeholder="String(startPage?.cores)"
        /></label>
        <details v-if="failed.length" class="note bad small">
          <summary>{{ failed.length }} failed</summary>
          <p v-for="{ name, error } in failed.slice(0, 30)" :key="name">
            <strong>{{ runTitle({ name }) }}:</strong> {{ error }}
          </p>
        </details>
      </div>
      <footer class="muted small">
        {{ plan.points.length ? shown?.summary : plan.problems[0].problem }}
      </footer>
    </template>
    <div class="column grow">
      <JobProgress v-if="job" :job="job" />
      <template v-if="openedRun">
        <div class="row bar">
          <button class="link" @click="openedRun = undefined">← Back to the sweep</button>
        </div>
        <RunView :name="openedRun" />
      </template>
      <FigureTabs
        v-else-if="hasPoints && figures.length"
        v-slot="{ figure }"
        v-model:name="figureName"
        :figures="figures"
        :units="editing.project.units"
        :ask="ask"
      >
        <ExportButtons :source="{ sweep: id }" :figure="figure" />
      </FigureTabs>
      <p v-else class="centred grow muted">Press Run, and the points appear here as they finish.</p>
    </div>
  </SidePane>
</template>

<style scoped>
footer {
  padding: 7px 14px;
  border-top: 1px solid var(--line);
}
.setting span {
  text-transform: capitalize;
}
</style>
