<script setup lang="ts">
defineProps<{ title: string; text?: string; footer?: string; picture?: string }>()
</script>

<template>
  <button class="card" :aria-label="title" :title="text">
    <span class="picture" :class="{ white: picture }">
      <img v-if="picture" :src="picture" alt="" loading="lazy" />
      <slot />
    </span>
    <strong>{{ title }}</strong>
    <span class="text muted small">{{ text }}</span>
    <span v-if="footer" class="footer muted small">{{ footer }}</span>
  </button>
</template>

<style scoped>
.card {
  flex-direction: column;
  gap: 2px;
  align-items: stretch;
  justify-content: flex-start;
  padding: 0 0 10px;
  overflow: hidden;
  border-color: var(--line);
  border-radius: 9px;
  text-align: left;
}
.card:hover {
  border-color: var(--accent);
  background: var(--paper);
  box-shadow: 0 2px 10px #0002;
}
.card > :not(.picture) {
  padding-inline: 11px;
}
.picture {
  display: flex;
  height: 122px;
  margin-bottom: 6px;
  padding: 5px;
  border-bottom: 1px solid var(--line);
  pointer-events: none;
}
.white {
  background: #fff;
}
img {
  width: 100%;
  object-fit: contain;
}
.text {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 3;
}
.footer {
  margin-top: auto;
  padding-top: 4px;
}
</style>
