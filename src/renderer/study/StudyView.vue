<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import type { Problem } from '@/model/core/problem'
import { withoutKeys } from '@/model/core/problem'
import { studyHeadingSchema, type ResolvedStudy } from '@/model/project/resolve'
import { fieldOf } from '@/model/schema/field'
import SidePane from '../controls/SidePane.vue'
import TabBar from '../controls/TabBar.vue'
import GeometryPanel from '../editor/GeometryPanel.vue'
import { useSelection } from '../editor/selection'
import DocumentForm from '../forms/DocumentForm.vue'
import ProblemList from '../forms/ProblemList.vue'
import { provideDimension } from '../forms/values'
import JobView from '../results/JobView.vue'
import RunView from '../results/RunView.vue'
import { useProject } from '../state/project'
import { useRuns } from '../state/runs'
import ConvergenceCheck from './ConvergenceCheck.vue'
import StudyPicture from './StudyPicture.vue'
import StudySwitches from './StudySwitches.vue'
import { useStudyCheck } from './check'
import { dimensionOf, drawingOf, picturesOf } from './pictures'
import { revealField } from './reveal'

const props = defineProps<{ study: ResolvedStudy }>()
const project = useProject()
const { editing } = project
const runs = useRuns()
const { faults, size, inspections } = useStudyCheck(editing, () => props.study)
provideDimension(() => dimensionOf(editing.document, props.study))

const path = computed(() => ['studies', props.study.index])
const drawing = computed(() => drawingOf(props.study))
const job = computed(() => runs.jobOf(props.study.id))
const latest = computed(() => {
  const all = runs.runsOf(props.study.id)
  return all.findLast(({ name }) => !runs.stale.has(name)) ?? all.at(-1)
})
const tabs = computed(() => [
  ...picturesOf(props.study, inspections.value),
  { name: 'result', title: 'Result' },
])
const chosenTab = ref<string>()
const tab = computed({
  get: () =>
    (
      tabs.value.find(({ name }) => name === chosenTab.value) ??
      (job.value || latest.value ? tabs.value.at(-1)! : tabs.value[0])
    ).name,
  set: (name) => (chosenTab.value = name),
})
const panel = ref('settings')
const selected = useSelection(editing)
/** An example explains itself until it has been run. */
const introduction = computed(
  () => !latest.value && !job.value && (props.study.notes || editing.project.notes),
)
const canResume = computed(() => !job.value && runs.canResume(props.study))

watch(
  () => job.value?.id,
  (id) => id !== undefined && tab.value !== 'mesh' && (tab.value = 'result'),
)
watch(selected, (field) => {
  if (!field) return
  panel.value = field.startsWith('geometries') ? 'geometry' : 'settings'
  void revealField(field)
})

function reveal({ field }: Problem) {
  if (!/^(studies|geometries)/.test(field)) project.selection = { type: 'project' }
  if (tab.value === 'mesh') tab.value = tabs.value[0].name
  panel.value = field.startsWith('geometries') ? 'geometry' : 'settings'
  selected.value = /^geometries.*?\.shapes\[\d+\]/.exec(field)?.[0]
  void revealField(field, true)
}
</script>

<template>
  <SidePane class="paper" name="settings pane" :width="320" :min-width="260">
    <template #side>
      <div class="row bar">
        <h3 v-if="tab === 'mesh'">Mesh</h3>
        <TabBar
          v-else
          v-model="panel"
          label="Input"
          :tabs="[
            { name: 'settings', title: 'Settings' },
            ...(drawing ? [{ name: 'geometry', title: 'Geometry' }] : []),
            { name: 'notes', title: 'Notes' },
          ]"
        />
      </div>
      <div class="padded scroll grow">
        <div v-if="tab === 'mesh' && study.kind" class="stack">
          <DocumentForm :field="fieldOf(study.kind.schema)" :path="path" :only="study.kind.meshFields" />
          <ConvergenceCheck v-if="study.kind.refine" :study="study" />
        </div>
        <GeometryPanel
          v-else-if="panel === 'geometry' && drawing"
          v-model:selected="selected"
          :name="drawing"
        />
        <div v-else-if="panel === 'notes'" class="stack">
          <DocumentForm :field="fieldOf(studyHeadingSchema)" :path="path" :only="['title', 'notes']" />
          <p class="muted small">
            On the command line, this study is <code>--study {{ study.id }}</code
            >.
          </p>
        </div>
        <div v-else class="stack">
          <ProblemList :path="path" also="kind" />
          <ProblemList :path="[...path, 'id']" />
          <StudySwitches :study="study" />
          <DocumentForm
            v-if="study.kind"
            :field="fieldOf(study.kind.schema)"
            :path="path"
            :ignored="['id', 'kind', 'title', 'notes']"
          />
          <ConvergenceCheck
            v-if="study.kind?.refine && !tabs.some(({ name }) => name === 'mesh')"
            :study="study"
          />
        </div>
      </div>
      <footer class="small">
        <button v-if="faults.length" class="link fault" @click="reveal(faults[0])">
          {{ faults.length === 1 ? 'One thing' : `${faults.length} things` }} to fix:
          {{ withoutKeys(faults[0].problem) }}
        </button>
        <span v-else class="muted">{{ size || 'Checking…' }}</span>
      </footer>
    </template>
    <div class="column grow">
      <div class="row bar">
        <TabBar v-model="tab" class="grow" :tabs="tabs" label="Study" />
        <button
          v-if="canResume"
          title="Go on from where the last run stopped"
          @click="runs.run(study.id, { resume: true })"
        >
          Resume
        </button>
      </div>
      <p v-if="introduction" class="introduction small" tabindex="0">{{ introduction }}</p>
      <StudyPicture v-if="tab !== 'result'" v-model:selected="selected" :study="study" :picture="tab" />
      <JobView v-else-if="job" :job="job" />
      <RunView v-else-if="latest" :name="latest.name" />
      <div v-else class="centred grow">
        <h2>{{ study.kind?.question }}</h2>
        <p class="muted">There is no result yet. Press Run to watch it form.</p>
      </div>
    </div>
  </SidePane>
</template>

<style scoped>
.introduction {
  flex: none;
  max-height: 82px;
  padding: 6px 14px;
  overflow: auto;
  border-bottom: 1px solid var(--line);
  background: var(--ground);
}
footer {
  padding: 7px 14px;
  border-top: 1px solid var(--line);
}
button.fault {
  color: var(--bad);
  text-align: left;
}
</style>
