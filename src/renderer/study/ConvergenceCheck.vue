<script setup lang="ts">
// Runs the study as it is and once finer, and reports how much each result changed.
import { computed, ref, shallowRef } from 'vue'
import { formatNumber } from '@/model/core/format'
import { withValue } from '@/model/core/json'
import type { ResolvedStudy } from '@/model/project/resolve'
import { resultChanges, type ResultChange } from '@/model/project/result-changes'
import { bestRun } from '@/model/project/staleness'
import { useEditing } from '../state/editing'
import { useRuns } from '../state/runs'

const props = defineProps<{ study: ResolvedStudy }>()
const editing = useEditing()
const runs = useRuns()
const isRunning = ref(false)
const changes = shallowRef<ResultChange[]>()
const job = computed(() => runs.jobOf(props.study.id))
const current = () =>
  bestRun(
    runs.runsOf(props.study.id).filter(({ name, status }) => !runs.stale.has(name) && status !== 'cancelled'),
    props.study.id,
  )

async function compare() {
  const { id, index, kind, input } = props.study
  const finer = { ...editing.document.studies![index], ...kind!.refine!(input) }
  const document = withValue(editing.document, ['studies', index], finer)
  if (!current()) await runs.run(id)
  const coarse = current()
  if (!coarse) return
  const { run: name } = await runs.run(id, { document, label: 'Finer check' })
  const fine = runs.results.runs.find(
    (run) => run.name === name && run.status !== 'failed' && run.status !== 'cancelled',
  )
  changes.value = fine && resultChanges(coarse, fine)
}

async function check() {
  isRunning.value = true
  changes.value = undefined
  await compare().finally(() => (isRunning.value = false))
}
</script>

<template>
  <section class="stack" aria-label="Convergence check">
    <button :disabled="!study.input || isRunning" @click="check">Check convergence</button>
    <p v-if="!changes" class="muted small">
      {{ isRunning ? job?.message : 'Runs the study again, finer, and reports the change.' }}
    </p>
    <table v-else class="small">
      <thead>
        <tr>
          <th>When finer</th>
          <th class="number">Change</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ label, difference, relative } in changes" :key="label">
          <td>{{ label }}</td>
          <td class="number">
            {{
              relative >= 1e-4 && Number.isFinite(relative)
                ? `${formatNumber(100 * relative, 2)} %`
                : formatNumber(difference, 2)
            }}
          </td>
        </tr>
      </tbody>
    </table>
  </section>
</template>

<style scoped>
th,
td {
  padding-inline: 2px;
}
</style>
