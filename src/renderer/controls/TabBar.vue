<script setup lang="ts">
defineProps<{ tabs: { name: string; title: string }[]; label: string }>()
const chosen = defineModel<string>()

function step(event: KeyboardEvent, side: 'previousElementSibling' | 'nextElementSibling') {
  const next = (event.target as HTMLElement)[side] as HTMLElement | null
  next?.focus()
  next?.click()
}
</script>

<template>
  <div
    role="tablist"
    :aria-label="label"
    @keydown.left="step($event, 'previousElementSibling')"
    @keydown.right="step($event, 'nextElementSibling')"
  >
    <button
      v-for="{ name, title } in tabs"
      :key="name"
      role="tab"
      :aria-selected="name === chosen"
      :tabindex="name === chosen ? 0 : -1"
      @click="chosen = name"
    >
      {{ title }}
    </button>
  </div>
</template>

<style scoped>
div {
  display: flex;
  flex-wrap: wrap;
  gap: 2px;
  min-width: 0;
}
button {
  border: 0;
  background: none;
  color: var(--muted);
}
button[aria-selected='true'] {
  background: var(--chosen);
  color: var(--accent);
}
</style>
