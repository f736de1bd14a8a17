<script setup lang="ts">
import type { JobState } from '@/model/api/requests'

defineProps<{ job: JobState }>()
</script>

<template>
  <div class="row bar">
    <progress v-if="job.fraction === undefined" aria-label="Progress" />
    <progress v-else aria-label="Progress" :value="job.fraction" />
    <span class="clipped">{{ job.state === 'cancelling' ? 'Cancelling…' : job.message }}</span>
  </div>
</template>

<style scoped>
div {
  gap: 12px;
  padding-inline: 14px;
  font-variant-numeric: tabular-nums;
}
progress {
  flex: none;
}
</style>
