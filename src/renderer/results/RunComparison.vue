<script setup lang="ts">
// Two runs side by side, with the inputs that differ.
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue'
import { onOneScale } from '@/figures/comparison'
import type { ShownRun } from '@/model/api/requests'
import { resultLines } from '@/model/project/headline'
import { inputDifferences } from '@/model/project/run-input'
import { useProject } from '../state/project'
import { runTitle } from '../state/runs'
import FigureViewer from '../viewer/FigureViewer.vue'
import FillButton from '../viewer/FillButton.vue'
import { isBetterStacked } from '../viewer/arrangement'
import { newFigureView } from '../viewer/figure-view'
import { useSize } from '../viewer/size'
import { useShownRun } from './shown-run'

const props = defineProps<{ run: ShownRun; other: string }>()
const { run: second, problems } = useShownRun(() => props.other)
const name = ref(props.run.figures[0]?.name)
const pair = computed(() => (second.value ? [props.run, second.value] : []))
const { editing } = useProject()

/** Runs of different studies may have the same title. */
function heading(run: ShownRun): string {
  const study = editing.project.studies.find(({ id }) => id === run.study)
  return study && second.value?.study !== props.run.study ? `${study.title}: ${runTitle(run)}` : runTitle(run)
}

const shown = computed(() => {
  const found = pair.value.flatMap((run) =>
    run.figures.filter((figure) => figure.name === name.value).map((figure) => ({ run, figure })),
  )
  const own = found.map(({ run, figure }) => ({ ...figure, title: heading(run) }))
  const figures = found.every(({ run }) => run.units === props.run.units) ? onOneScale(own) : own
  return found.map(({ run }, index) => ({ run, figure: figures[index] }))
})
/** Both figures follow a zoom, a turn or a slider in either. */
const view = shallowRef(newFigureView())
watch(name, () => (view.value = newFigureView()))
const size = useSize(useTemplateRef('holder'))
const isStacked = computed(() => isBetterStacked(shown.value[0]?.figure, size.value))
const isFilling = ref(false)
const showsNumbers = ref(true)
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
  <section class="column grow" :class="{ 'fills-window': isFilling }" aria-label="Comparison">
    <p v-if="problems.length" class="note bad">{{ problems[0].problem }}</p>
    <div v-else-if="showsNumbers" class="scroll differences">
      <table>
        <thead>
          <tr>
            <th></th>
            <th v-for="each in pair" :key="each.name">{{ heading(each) }}</th>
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
      <span class="grow" />
      <button class="quiet" :aria-pressed="showsNumbers" @click="showsNumbers = !showsNumbers">
        Numbers
      </button>
      <FillButton v-model="isFilling" />
    </div>
    <div ref="holder" class="grow" :class="isStacked ? 'column' : 'split'">
      <FigureViewer
        v-for="{ run: each, figure } in shown"
        :key="each.name"
        :figure="figure"
        :view="view"
        :units="each.units"
        titled
        hide-caption
      />
    </div>
  </section>
</template>

<style scoped>
.differences {
  flex: none;
  max-height: 28%;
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
