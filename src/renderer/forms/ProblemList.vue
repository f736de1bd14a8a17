<script setup lang="ts">
// The problems of one field. `within` adds those of everything inside it, and `also` those of one key.
import { computed } from 'vue'
import { formatPath, isWithin, problemText, type Path } from '@/model/core/problem'
import { applyFix } from '@/model/project/direct-edit'
import { useEditing } from '../state/editing'

const props = defineProps<{ path: Path; within?: boolean; also?: string }>()
const editing = useEditing()
const problems = computed(() => {
  const own = formatPath(props.path)
  const belongs = (field: string) =>
    props.within ? isWithin(field, own) : field === own || field === `${own}.${props.also}`
  return editing.problems.filter(({ field }) => belongs(field)).slice(0, 3)
})
</script>

<template>
  <div v-if="problems.length" class="problems">
    <p v-for="(problem, index) in problems" :key="index" class="note bad small" role="alert">
      {{ problemText(problem) }}
      <button
        v-if="problem.fix"
        class="link"
        @click="editing.replace(applyFix(editing.document, editing.project, problem))"
      >
        {{ problem.fix.label }}
      </button>
    </p>
  </div>
</template>

<style scoped>
.problems {
  display: grid;
  gap: 3px;
  margin-top: 3px;
}
</style>
