<script setup lang="ts">
// The mesh that the solver will really use. Where the study has a list of local refinements, a click adds one.
import { computed } from 'vue'
import { roundToDecimals } from '@/model/core/format'
import { valueAt } from '@/model/core/json'
import { labelledProblemText, withoutKeys } from '@/model/core/problem'
import type { ResolvedStudy } from '@/model/project/resolve'
import { useAnswer } from '../state/answer'
import { call } from '../state/bridge'
import { useEditing } from '../state/editing'
import FigurePair from '../viewer/FigurePair.vue'
import type { Pick } from '../viewer/inquiry'
import { inputKey } from './check'

const props = defineProps<{ study: ResolvedStudy }>()
const editing = useEditing()
const { answer, problems } = useAnswer(
  () => inputKey(props.study),
  () => call('inspect', { document: editing.document, study: props.study.id, inspection: 'mesh', query: {} }),
  150,
)
const spots = computed(
  () => valueAt(props.study.draft, ['mesh', 'refine']) as { at: number[]; size: number }[] | undefined,
)
const fault = computed(() => props.study.problems[0] ?? problems.value[0])

/** A second click on a spot halves its elements again. */
function refine({ query: { x, y }, scales }: Pick) {
  if (!spots.value) return
  const near = spots.value.findIndex(({ at }) => Math.hypot(at[0] - x, at[1] - y) * scales[0] < 10)
  const path = ['studies', props.study.index, 'mesh', 'refine']
  if (near >= 0) editing.set([...path, near, 'size'], spots.value[near].size / 2)
  else
    editing.set([...path, spots.value.length], {
      at: [x, y].map((value) => roundToDecimals(value, 3)),
      size: 0.05,
    })
}
</script>

<template>
  <div class="column grow">
    <FigurePair
      v-if="answer?.figures.length"
      :class="{ outdated: fault }"
      :figures="answer.figures"
      :units="editing.project.units"
      @pick="refine"
    />
    <p v-else class="centred grow muted">
      {{
        fault
          ? 'The mesh appears once the study can run.'
          : answer
            ? 'This study has no mesh to show.'
            : 'Meshing…'
      }}
    </p>
    <p v-if="spots" class="hint small">Click the mesh to make it finer there.</p>
    <p v-if="fault" class="note bad small">{{ labelledProblemText(fault) }}</p>
    <p v-for="warning in answer?.warnings" :key="warning" class="note small">{{ withoutKeys(warning) }}</p>
  </div>
</template>

<style scoped>
.note,
.hint {
  margin: 0 14px 8px;
}
.hint {
  color: var(--accent);
}
.outdated {
  opacity: 0.35;
}
</style>
