<script lang="ts">
import { shallowRef } from 'vue'

/** Each dialog has a list, since it covers the page. Only the topmost shows. */
const lists = shallowRef<symbol[]>([])
</script>

<script setup lang="ts">
import { onUnmounted } from 'vue'
import { dismiss, notices, type Notice } from '../state/notices'
import IconButton from './IconButton.vue'

const self = Symbol('list')
lists.value = [...lists.value, self]
onUnmounted(() => (lists.value = lists.value.filter((list) => list !== self)))

function perform(notice: Notice) {
  dismiss(notice)
  notice.action?.perform()
}
</script>

<template>
  <div v-if="lists.at(-1) === self" class="notices">
    <div v-for="notice in notices" :key="notice.text" class="row" :role="notice.isError ? 'alert' : 'status'">
      <span class="text">{{ notice.text }}</span>
      <button v-if="notice.action && (notice.action.applies?.() ?? true)" @click="perform(notice)">
        {{ notice.action.label }}
      </button>
      <IconButton icon="remove" label="Dismiss" @click="dismiss(notice)" />
    </div>
  </div>
</template>

<style scoped>
/* Above a figure that fills the window. */
.notices {
  position: relative;
  z-index: 21;
}
.row {
  padding-left: 10px;
  border-left: 4px solid var(--accent);
  background: var(--chosen);
}
.row + .row {
  border-top: 1px solid var(--paper);
}
.row[role='alert'] {
  border-left-color: var(--bad);
  background: var(--bad-ground);
}
.text {
  flex: 0 1 auto;
  max-height: 90px;
  overflow: auto;
  overflow-wrap: anywhere;
  white-space: pre-line;
}
</style>
