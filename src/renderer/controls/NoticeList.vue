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
  <div v-if="lists.at(-1) === self" class="notices stack">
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
.notices {
  position: fixed;
  bottom: 20px;
  left: 50%;
  z-index: 10;
  width: max-content;
  max-width: 620px;
  transform: translateX(-50%);
}
.row {
  padding: 8px 8px 8px 14px;
  border: 1px solid var(--edge);
  border-left: 4px solid var(--accent);
  border-radius: 7px;
  background: var(--paper);
  box-shadow: 0 4px 18px #0003;
}
.row[role='alert'] {
  border-left-color: var(--bad);
}
.text {
  flex: auto;
  max-height: 160px;
  overflow: auto;
  overflow-wrap: anywhere;
  white-space: pre-line;
}
</style>
