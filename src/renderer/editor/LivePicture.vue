<script setup lang="ts">
// A study's quick answer, which follows every edit: coarse during a drag, and sharp once it ends.
import { computed, ref, watch } from 'vue'
import { problemText } from '@/model/core/problem'
import type { ProjectDocument } from '@/model/project/document'
import { useAnswer } from '../state/answer'
import { call } from '../state/bridge'
import { useEditing } from '../state/editing'
import FigurePair from '../viewer/FigurePair.vue'

const props = defineProps<{ document: ProjectDocument; study: string; isDragging?: boolean }>()
const editing = useEditing()
/** The document whose coarse answer is on the screen. */
const answered = ref<string>()
const text = computed(() => JSON.stringify(props.document))
const isSharp = computed(() => !props.isDragging && answered.value === text.value)
const { answer, problems, isWaiting } = useAnswer(
  () => ({ text: text.value, sharp: isSharp.value }),
  async ({ text: asked, sharp }) => {
    const reply = await call('inspect', {
      document: props.document,
      study: props.study,
      inspection: 'live',
      query: { sharp },
    })
    return reply && { ...reply, asked, sharp }
  },
  40,
)
/** Why the diagram on the screen is not that of the drawing. */
const staleness = computed(() => {
  if (!answer.value) return undefined
  if (problems.value.length) return 'Out of date'
  return answered.value === text.value ? undefined : 'Out of date: updating…'
})
watch(answer, (reply) => (answered.value = reply?.asked))
</script>

<template>
  <section
    class="column grow live"
    aria-label="Live picture"
    :aria-busy="isWaiting || !answer?.sharp"
    :class="{ outdated: staleness }"
  >
    <FigurePair v-if="answer" :figures="answer.figures" :units="editing.project.units" />
    <p v-else-if="!problems.length" class="centred grow muted">Solving…</p>
    <span v-if="staleness" class="badge" role="status">{{ staleness }}</span>
    <p v-if="problems.length" class="note small">{{ problemText(problems[0]) }}</p>
  </section>
</template>

<style scoped>
.live {
  position: relative;
}
/* The delay keeps a diagram that follows a drag from flickering. */
.outdated :deep(figure) {
  opacity: 0.35;
  transition: opacity 0.15s 0.3s;
}
.badge {
  position: absolute;
  top: 8px;
  right: 42px;
}
.note {
  margin: 8px;
}
</style>
