<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { formatSeconds } from '@/model/core/format'
import type { JsonObject } from '@/model/core/json'
import { problemText, withoutKeys } from '@/model/core/problem'
import type { Remedy } from '@/model/kinds/study-kind'
import { resultLines, statusLabels } from '@/model/project/headline'
import { designedCell, originOfRun } from '@/model/project/next-study'
import { ownerOf } from '@/model/project/staleness'
import { freeName } from '@/model/project/usage'
import { call } from '../state/bridge'
import { notify } from '../state/notices'
import { wizard } from '../state/overlays'
import { useProject } from '../state/project'
import { runTitle, useRuns } from '../state/runs'
import FigureTabs from '../viewer/FigureTabs.vue'
import type { Asker } from '../viewer/inquiry'
import ExportButtons from './ExportButtons.vue'
import RunComparison from './RunComparison.vue'
import RunDetails from './RunDetails.vue'
import { useShownRun } from './shown-run'

const props = defineProps<{ name: string }>()
const project = useProject()
const runs = useRuns()
const { run, figures, problems } = useShownRun(() => props.name)
const figureName = ref<string>()
const other = ref('')
const showsDetails = ref(false)
const headlines = computed(() => (run.value ? resultLines(run.value).filter(({ headline }) => headline) : []))
const comparable = computed(() =>
  runs.results.runs.filter(({ kind, name }) => kind === run.value?.kind && name !== props.name),
)
const title = computed(() => runTitle(runs.results.runs.find(({ name }) => name === props.name) ?? props))
const designed = computed(() => run.value && designedCell(run.value.results))
const study = computed(() => run.value && ownerOf(run.value, project.editing.project))
const origin = computed(() => run.value && originOfRun(run.value, project.editing.project))
const remedies = computed(
  () => (run.value && !runs.stale.has(props.name) && study.value?.kind?.remedies?.(run.value.results)) || [],
)
watch(
  () => props.name,
  () => (other.value = ''),
)

const ask: Asker = ({ inspection, query }, more) =>
  call('inspectRun', { project: project.id!, run: props.name, inspection, query: { ...query, ...more } })

function applyRemedy({ apply }: Remedy) {
  const path = ['studies', study.value!.index]
  project.editing.set(path, apply(project.editing.get(path) as JsonObject))
  const { id } = study.value!
  notify({
    text: 'The study has been changed.',
    action: { label: 'Run it again', perform: () => void runs.run(id) },
  })
}

const studyTitle = (id: string) =>
  project.editing.project.studies.find((study) => study.id === id)?.title ?? id

function adoptDesign() {
  const name = freeName('design', Object.keys(project.editing.document.geometries ?? {}))
  project.editing.set(['geometries', name], designed.value)
  project.selection = { type: 'geometry', name }
}
</script>

<template>
  <p v-if="problems.length" class="note bad alone" role="alert">
    {{ problemText(problems[0]) }}
  </p>
  <section v-else-if="run" class="column grow paper" aria-label="Result">
    <header class="stack">
      <div class="row wrap">
        <h2 class="clipped">{{ title }}</h2>
        <span class="badge" :class="run.status">{{ statusLabels[run.status] }}</span>
        <span v-if="runs.stale.has(name)" class="badge" title="The study has changed since this run."
          >Stale</span
        >
        <span class="muted small grow">{{ formatSeconds(run.seconds) }}</span>
        <button v-if="designed" @click="adoptDesign">Add this shape to the project</button>
        <button
          v-if="origin"
          class="quiet"
          title="Start another study on the drawing of this run"
          @click="wizard = origin"
        >
          Next study…
        </button>
        <button class="quiet" :aria-pressed="showsDetails" @click="showsDetails = !showsDetails">
          Details
        </button>
        <select v-if="comparable.length" v-model="other" aria-label="Compare with">
          <option value="">{{ other ? 'Stop comparing' : 'Compare with…' }}</option>
          <option v-for="each in comparable" :key="each.name" :value="each.name">
            {{ each.study === run.study ? '' : `${studyTitle(each.study)}: ` }}{{ runTitle(each) }}
          </option>
        </select>
      </div>
      <dl v-if="headlines.length && !other" class="row wrap">
        <div
          v-for="{ path, label, text, unit, also, help } in headlines"
          :key="path"
          :title="help"
          :data-result="path"
        >
          <dt class="muted small">{{ label }}</dt>
          <dd :class="{ long: text.length > 24 }">
            {{ text }} <span class="muted small">{{ unit }}</span>
            <div v-if="also" class="muted small">{{ also }}</div>
          </dd>
        </div>
      </dl>
      <p v-if="run.error" class="note bad" role="alert">{{ withoutKeys(run.error) }}</p>
      <ul v-if="run.warnings.length && !other" class="note small scroll">
        <li v-for="warning in run.warnings" :key="warning">{{ withoutKeys(warning) }}</li>
      </ul>
      <div v-if="remedies.length && !other" class="row">
        <button v-for="remedy in remedies" :key="remedy.label" class="small" @click="applyRemedy(remedy)">
          {{ remedy.label }}
        </button>
      </div>
    </header>
    <RunComparison v-if="other" :key="other" :run="run" :other="other" />
    <RunDetails v-else-if="showsDetails" :run="run" />
    <FigureTabs
      v-else-if="figures.length"
      v-slot="{ figure }"
      v-model:name="figureName"
      :figures="figures"
      :units="run.units"
      :ask="ask"
    >
      <ExportButtons :source="{ run: name }" :figure="figure" :run="run" />
    </FigureTabs>
  </section>
</template>

<style scoped>
header {
  flex: none;
  gap: 7px;
  padding: 8px 14px 9px;
  border-bottom: 1px solid var(--line);
}
select {
  width: 130px;
}
dl.row {
  gap: 4px 20px;
  align-items: flex-start;
}
dd {
  font-size: 15px;
  font-weight: 600;
  line-height: 24px;
  font-variant-numeric: tabular-nums;
}
dd.long {
  font-size: 12px;
}
dd span {
  font-weight: 400;
}
ul {
  max-height: 66px;
}
.alone {
  margin: 14px;
  align-self: flex-start;
}
</style>
