<script setup lang="ts">
import type { IconName } from './icons'
import LineIcon from './LineIcon.vue'

defineProps<{ icon: IconName; label: string; keys?: string }>()
</script>

<template>
  <button type="button" class="quiet" :aria-label="label" :title="keys ? `${label} (${keys})` : label">
    <LineIcon :name="icon" />
  </button>
</template>
