<script setup lang="ts">
// A result's figures, one at a time, with the answer to a click beside it.
import { computed, shallowRef, useTemplateRef, watch } from 'vue'
import type { Figure } from '@/model/api/figure'
import type { Click } from '@/model/api/figure-view'
import type { Answer } from '@/model/api/requests'
import { withoutKeys } from '@/model/core/problem'
import type { UnitSystem } from '@/model/core/units'
import IconButton from '../controls/IconButton.vue'
import TabBar from '../controls/TabBar.vue'
import FigureScope from './FigureScope.vue'
import FigureViewer from './FigureViewer.vue'
import FillButton from './FillButton.vue'
import { newFigureView } from './figure-view'
import type { Asker, Pick } from './inquiry'
import { useSize } from './size'

const props = defineProps<{ figures: Figure[]; units: UnitSystem; ask?: Asker }>()
const name = defineModel<string>('name')
const figure = computed(() => props.figures.find((each) => each.name === name.value) ?? props.figures[0])
const answer = shallowRef<Answer & { click: Click }>()
const answerIndex = shallowRef(0)
const answerFigure = computed(() => answer.value?.figures[answerIndex.value] ?? answer.value?.figures[0])
const view = shallowRef(newFigureView())
const answerView = shallowRef(newFigureView())
const isAsking = shallowRef(false)
const isFilling = shallowRef(false)
const size = useSize(useTemplateRef('holder'))
/** In pixels. In less width than this, a figure and an answer beside it are both too narrow to read. */
const leastWidthForTwo = 640
const isStacked = computed(
  () => size.value && size.value.width < Math.max(leastWidthForTwo, size.value.height),
)
const fitsTabs = computed(
  () => props.figures.reduce((length, { title }) => length + title.length + 3, 0) <= 84,
)
let asked = 0

function closeAnswer() {
  answer.value = undefined
  view.value.mark = undefined
  asked++
}

watch(figure, (next, last) => {
  closeAnswer()
  if (next?.name !== last?.name) view.value = newFigureView()
  else Object.assign(view.value, { frame: undefined, magnification: undefined })
})
watch(
  () => JSON.stringify(answerFigure.value && 'bounds' in answerFigure.value && answerFigure.value.bounds),
  () => (answerView.value = newFigureView()),
)

async function pick({ inquiry, query, scales, panel = 0, isSecond }: Pick) {
  if (!inquiry || !props.ask) return
  const number = ++asked
  const click = { figure: figure.value.name, panel, query: { ...query, scales } }
  isAsking.value = true
  const reply = await props.ask(inquiry, click.query).finally(() => (isAsking.value = false))
  if (!reply || number !== asked) return
  answer.value = { ...reply, click }
  view.value.mark = { panel, point: [query.x, query.y], isSecond }
}

function step(by: number) {
  name.value = props.figures.at((props.figures.indexOf(figure.value) + by) % props.figures.length)!.name
}
</script>

<template>
  <div class="column grow" :class="{ 'fills-window': isFilling }">
    <div class="row bar">
      <TabBar
        v-if="fitsTabs"
        class="grow"
        :model-value="figure?.name"
        :tabs="figures"
        label="Figures"
        @update:model-value="name = $event"
      />
      <span v-else class="row grow">
        <select
          aria-label="Figure"
          :value="figure.name"
          @change="name = ($event.target as HTMLSelectElement).value"
        >
          <option v-for="each in figures" :key="each.name" :value="each.name">{{ each.title }}</option>
        </select>
        <IconButton icon="up" label="Previous figure" @click="step(-1)" />
        <IconButton icon="down" label="Next figure" @click="step(1)" />
        <span class="muted small count">{{ figures.indexOf(figure) + 1 }} of {{ figures.length }}</span>
      </span>
      <FigureScope :view="view"><slot :figure="figure" /></FigureScope>
      <FillButton v-model="isFilling" />
    </div>
    <div ref="holder" class="grow" :class="[isStacked ? 'column' : 'split', { asking: isAsking }]">
      <FigureViewer
        v-if="figure"
        :key="figure.name"
        class="main"
        :view="view"
        :figure="figure"
        :units="units"
        :ask="ask"
        @pick="pick"
      />
      <aside v-if="answer && answerFigure" class="column grow">
        <div class="row heading">
          <select v-if="answer.figures.length > 1" v-model="answerIndex" class="grow" aria-label="Answer">
            <option v-for="({ title }, index) in answer.figures" :key="index" :value="index">
              {{ title }}
            </option>
          </select>
          <h3 v-else class="clipped grow" :title="answerFigure.title">{{ answerFigure.title }}</h3>
          <FigureScope :view="answerView" :click="answer.click"><slot :figure="answerFigure" /></FigureScope>
          <IconButton icon="remove" label="Close this answer" @click="closeAnswer" />
        </div>
        <FigureViewer :figure="answerFigure" :view="answerView" :units="units" :ask="ask" />
        <p v-for="warning in answer.warnings" :key="warning" class="note small">{{ withoutKeys(warning) }}</p>
      </aside>
    </div>
  </div>
</template>

<style scoped>
select {
  width: auto;
  max-width: 340px;
  font-weight: 600;
}
.count {
  white-space: nowrap;
}
.split > .main {
  flex-grow: 1.3;
}
.split > aside {
  border-left: 1px solid var(--line);
}
.column > aside {
  border-top: 1px solid var(--line);
}
.heading select {
  max-width: none;
}
.heading {
  gap: 0;
  padding: 5px 4px 0 10px;
}
.asking :deep(*) {
  cursor: progress !important;
}
</style>
