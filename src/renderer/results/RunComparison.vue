<script setup lang="ts">
// Two runs side by side, with the inputs that differ.
import { computed, ref } from 'vue'
import type { ShownRun } from '@/model/api/requests'
import { resultLines } from '@/model/project/headline'
import { inputDifferences } from '@/model/project/run-input'
import { runTitle } from '../state/runs'
import FigureViewer from '../viewer/FigureViewer.vue'
import { useShownRun } from './shown-run'

const props = defineProps<{ run: ShownRun; other: string }>()
const { run: second, problems } = useShownRun(() => props.other)
const name = ref(props.run.figures[0]?.name)
const pair = computed(() => (second.value ? [props.run, second.value] : []))
const inputs = computed(() => (second.value ? inputDifferences(props.run, second.value) : []))
const results = computed(() => {
  const [own, others = []] = pair.value.map(resultLines)
  const textOf = (line?: (typeof others)[number]) => (line ? `${line.text} ${line.unit}` : '–')
  return (own ?? [])
    .filter(({ headline }) => headline)
    .map((line) => ({
      label: line.label,
      texts: [line, others.find(({ path }) => path === line.path)].map(textOf),
    }))
})
</script>

<template>
  <p v-if="problems.length" class="note bad">{{ problems[0].problem }}</p>
  <section v-else class="column grow" aria-label="Comparison">
    <div class="scroll differences">
      <table>
        <thead>
          <tr>
            <th></th>
            <th v-for="each in pair" :key="each.name">{{ runTitle(each) }}</th>
          </tr>
        </thead>
        <tbody>
          <tr
            v-for="{ label, texts } in [...inputs, ...results]"
            :key="label"
            :class="{ input: inputs.some((each) => each.label === label) }"
          >
            <td>{{ label }}</td>
            <td v-for="(text, index) in texts" :key="index">{{ text }}</td>
          </tr>
          <tr v-if="second && inputs.length === 0">
            <td colspan="3" class="muted">Their inputs are the same.</td>
          </tr>
        </tbody>
      </table>
    </div>
    <div class="row bar">
      <select v-model="name" aria-label="Figure">
        <option v-for="figure in run.figures" :key="figure.name" :value="figure.name">
          {{ figure.title }}
        </option>
      </select>
    </div>
    <div class="split grow">
      <template v-for="each in pair" :key="each.name">
        <FigureViewer
          v-for="figure in each.figures.filter((candidate) => candidate.name === name)"
          :key="figure.name"
          :figure="{ ...figure, title: runTitle(each) }"
          :units="each.units"
          titled
          hide-caption
        />
      </template>
    </div>
  </section>
</template>

<style scoped>
.differences {
  flex: none;
  max-height: 38%;
}
table {
  width: 100%;
}
.input {
  background: var(--caution-ground);
}
select {
  width: auto;
}
</style>
