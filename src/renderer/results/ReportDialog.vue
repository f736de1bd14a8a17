<script setup lang="ts">
import { computed, onMounted, ref } from 'vue'
import { figuresWithGeometry } from '@/figures/field/geometry-figure'
import type { ResultSource } from '@/model/api/requests'
import { problemText } from '@/model/core/problem'
import { bestRun } from '@/model/project/staleness'
import ModalDialog from '../controls/ModalDialog.vue'
import { useAnswer } from '../state/answer'
import { call } from '../state/bridge'
import { deliver } from '../state/delivery'
import { useProject } from '../state/project'
import { runTitle, useRuns } from '../state/runs'
import { answersKeptFor } from './kept-answers'

interface Section {
  title: string
  isStale?: boolean
  source: ResultSource
  isIncluded: boolean
  offered: { name: string; title: string }[]
  figures: string[]
}

const emit = defineEmits<{ close: [] }>()
const project = useProject()
const runs = useRuns()
const sections = ref<Section[]>()
const isBusy = ref(false)
const listed = (figures: Section['offered']) => figures.map(({ name, title }) => ({ name, title }))

/** A run's figures are read only when it is first chosen. */
async function include(section: Section, isIncluded: boolean) {
  section.isIncluded = isIncluded
  if (isIncluded && 'run' in section.source && section.offered.length === 0) {
    const { run } = section.source
    const saved = figuresWithGeometry(await call('readRun', { project: project.id!, run }))
    section.offered = listed([...saved, ...answersKeptFor(project.id!, run)])
    section.figures = section.offered.map(({ name }) => name)
  }
}

onMounted(async () => {
  const found: Section[] = []
  for (const { id, title } of project.editing.project.studies) {
    const own = runs.runsOf(id).filter(({ status }) => status !== 'failed')
    const current = own.filter(({ name }) => !runs.stale.has(name))
    const best = bestRun(current, id) ?? bestRun(own, id)
    for (const run of own) {
      const section: Section = {
        title: own.length > 1 ? `${title}: ${runTitle(run)}` : title,
        isStale: runs.stale.has(run.name),
        source: { run: run.name },
        isIncluded: false,
        offered: [],
        figures: [],
      }
      if (run === best) await include(section, true)
      found.push(section)
    }
  }
  for (const sweep of (project.editing.document.sweeps ?? []).map(({ id }) => String(id))) {
    const shown = await call('readSweep', { ...project.subject, sweep }).catch(() => undefined)
    if (!shown?.points.some(({ status }) => status)) continue
    found.push({
      title: `Sweep: ${sweep}`,
      source: { sweep },
      isIncluded: true,
      offered: listed(shown.figures),
      figures: shown.main,
    })
  }
  sections.value = found
})

const items = computed(() =>
  (sections.value ?? [])
    .filter(({ isIncluded }) => isIncluded)
    .map(({ source, figures }) => ({ source, figures: [...figures] })),
)
const { answer: preview, problems } = useAnswer(
  () => (sections.value?.length ? items.value : undefined),
  async (chosen) =>
    new TextDecoder().decode(
      (await call('report', { ...project.subject, items: chosen, format: 'html', preview: true })).data,
    ),
  600,
)

async function write(format: 'html' | 'pdf') {
  isBusy.value = true
  deliver(
    await call('report', { ...project.subject, items: items.value, format }).finally(
      () => (isBusy.value = false),
    ),
  )
}
</script>

<template>
  <ModalDialog title="Report" large @close="emit('close')">
    <p v-if="sections?.length === 0" class="centred grow muted">
      There is no result to report yet. Run a study first.
    </p>
    <div v-else class="split grow">
      <div class="side stack padded scroll">
        <div v-for="section in sections" :key="section.title" role="group" :aria-label="section.title">
          <label class="row">
            <input
              :checked="section.isIncluded"
              type="checkbox"
              @change="include(section, !section.isIncluded)"
            /><strong class="clipped">{{ section.title }}</strong>
            <span v-if="section.isStale" class="badge">Stale</span>
          </label>
          <label
            v-for="{ name, title } in section.isIncluded ? section.offered : []"
            :key="name"
            class="row figure"
          >
            <input v-model="section.figures" type="checkbox" :value="name" />{{ title }}
          </label>
        </div>
        <p v-if="problems.length" class="note bad">{{ problemText(problems[0]) }}</p>
      </div>
      <iframe v-if="preview" class="grow" title="Preview of the report" sandbox="" :srcdoc="preview" />
      <p v-else class="centred grow muted">Laying out the report…</p>
    </div>
    <template #footer>
      <button :disabled="isBusy || !items.length" @click="write('html')">Save as HTML</button>
      <button class="primary" :disabled="isBusy || !items.length" @click="write('pdf')">Save as PDF</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
iframe {
  border: 0;
  background: #fff;
}
.figure {
  padding-left: 20px;
}
</style>
