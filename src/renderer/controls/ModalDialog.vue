<script setup lang="ts">
import { onMounted, useId, useTemplateRef } from 'vue'
import IconButton from './IconButton.vue'
import NoticeList from './NoticeList.vue'

// The user cannot close one that is `persistent`. A browser lets a second Escape do so, so it opens again.
defineProps<{ title: string; large?: boolean; persistent?: boolean }>()
const emit = defineEmits<{ close: [] }>()
const dialog = useTemplateRef('dialog')
const titleId = useId()
onMounted(() => dialog.value?.showModal())
</script>

<template>
  <dialog
    ref="dialog"
    class="column"
    :class="{ large }"
    :aria-labelledby="titleId"
    @cancel.self.prevent="emit('close')"
    @close.self="persistent && dialog?.showModal()"
  >
    <header class="row bar">
      <h2 :id="titleId">{{ title }}</h2>
      <div class="grow"><NoticeList v-if="large" /></div>
      <IconButton v-if="!persistent" icon="remove" label="Close" @click="emit('close')" />
    </header>
    <slot />
    <NoticeList v-if="!large" />
    <footer v-if="$slots.footer" class="row"><slot name="footer" /></footer>
  </dialog>
</template>

<style scoped>
dialog {
  width: 480px;
  max-height: calc(100vh - 32px);
  padding: 0;
  border: 1px solid var(--line);
  border-radius: 10px;
  background: var(--paper);
  color: inherit;
  box-shadow: 0 12px 48px #0005;
}
dialog::backdrop {
  background: #0b121a80;
}
.large {
  width: 1500px;
  max-width: calc(100vw - 40px);
  height: 960px;
}
header {
  gap: 16px;
  padding: 8px 10px 8px 14px;
  overflow-wrap: anywhere;
}
footer {
  flex: none;
  justify-content: flex-end;
  gap: 8px;
  padding: 9px 14px;
  border-top: 1px solid var(--line);
}
</style>
