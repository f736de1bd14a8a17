<script setup lang="ts">
import type { JobState } from '@/model/api/requests'
import { useEditing } from '../state/editing'
import FigurePair from '../viewer/FigurePair.vue'
import JobProgress from './JobProgress.vue'

defineProps<{ job: JobState }>()
const editing = useEditing()
</script>

<template>
  <section class="column grow" aria-label="Running study">
    <JobProgress :job="job" />
    <FigurePair v-if="job.figures?.length" :figures="job.figures" :units="editing.project.units" />
  </section>
</template>
