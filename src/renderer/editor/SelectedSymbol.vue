<script setup lang="ts">
// A halo round the symbol of the selected support, load or port. It is a style rule, so it outlasts every redrawing.
import { computed } from 'vue'

const props = defineProps<{ field: string }>()
const halo = 'drop-shadow(0 0 2px var(--accent)) drop-shadow(0 0 5px var(--accent))'
const rule = computed(
  () => `[aria-label="Drawing"] [data-field="${CSS.escape(props.field)}"] { filter: ${halo} }`,
)
</script>

<template>
  <component :is="'style'">{{ rule }}</component>
</template>
