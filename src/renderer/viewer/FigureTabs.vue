<script setup lang="ts">
// A result's figures, one at a time, with the answer to a click beside it.
import { computed, shallowRef, watch } from 'vue'
import type { Figure } from '@/model/api/figure'
import type { Answer } from '@/model/api/requests'
import { withoutKeys } from '@/model/core/problem'
import type { UnitSystem } from '@/model/core/units'
import IconButton from '../controls/IconButton.vue'
import TabBar from '../controls/TabBar.vue'
import FigureViewer from './FigureViewer.vue'
import type { Asker, Pick } from './inquiry'

const props = defineProps<{ figures: Figure[]; units: UnitSystem; ask?: Asker }>()
const name = defineModel<string>('name')
const frame = defineModel<number>('frame')
const figure = computed(() => props.figures.find((each) => each.name === name.value) ?? props.figures[0])
const answer = shallowRef<Answer>()
const answerIndex = shallowRef(0)
const isAsking = shallowRef(false)
const fitsTabs = computed(
  () => props.figures.reduce((length, { title }) => length + title.length + 3, 0) <= 84,
)
let asked = 0

watch(figure, () => {
  answer.value = undefined
  frame.value = undefined
  asked++
})

async function pick({ inquiry, query, scales }: Pick) {
  if (!inquiry || !props.ask) return
  const number = ++asked
  isAsking.value = true
  const reply = await props.ask(inquiry, { ...query, scales }).finally(() => (isAsking.value = false))
  if (reply && number === asked) answer.value = reply
}

function step(by: number) {
  name.value = props.figures.at((props.figures.indexOf(figure.value) + by) % props.figures.length)!.name
}
</script>

<template>
  <div class="column grow">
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
      <slot :figure="figure" />
    </div>
    <div class="split grow" :class="{ asking: isAsking }">
      <FigureViewer
        v-if="figure"
        :key="figure.name"
        v-model:frame="frame"
        :figure="figure"
        :units="units"
        :ask="ask"
        @pick="pick"
      />
      <aside v-if="answer?.figures.length" class="column grow">
        <div class="row heading">
          <select v-if="answer.figures.length > 1" v-model="answerIndex" aria-label="Answer">
            <option v-for="({ title }, index) in answer.figures" :key="index" :value="index">
              {{ title }}
            </option>
          </select>
          <h3 v-else class="clipped">{{ answer.figures[0].title }}</h3>
          <IconButton icon="remove" label="Close this answer" @click="answer = undefined" />
        </div>
        <FigureViewer :figure="answer.figures[answerIndex] ?? answer.figures[0]" :units="units" :ask="ask" />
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
aside {
  border-left: 1px solid var(--line);
}
.heading {
  justify-content: space-between;
  padding: 5px 4px 0 10px;
}
.asking :deep(*) {
  cursor: progress !important;
}
</style>
