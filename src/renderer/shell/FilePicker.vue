<script setup lang="ts">
// The browser's stand-in for the desktop's file dialogs. It sees the served folder only.
import { ref } from 'vue'
import { problemText } from '@/model/core/problem'
import LineIcon from '../controls/LineIcon.vue'
import ModalDialog from '../controls/ModalDialog.vue'
import { useAnswer } from '../state/answer'
import { call } from '../state/bridge'
import { fileNameOf } from '../state/project'
import type { PathWish } from '../state/questions'

const props = defineProps<{ wish: PathWish }>()
const emit = defineEmits<{ answer: [path: string | undefined] }>()
const isSaving = props.wish.purpose === 'save'
const name = ref(fileNameOf(props.wish.name))
const folder = ref(props.wish.name.slice(0, props.wish.name.length - name.value.length))
const { answer: listing, problems } = useAnswer(
  () => folder.value,
  (each) => call('browse', { folder: each }),
)
const within = (entry: string) => [listing.value?.folder, entry].filter(Boolean).join('/')

function take(entry: { name: string; isFolder: boolean }) {
  if (entry.isFolder) folder.value = within(entry.name)
  else if (isSaving) name.value = entry.name
  else emit('answer', within(entry.name))
}

function save() {
  if (listing.value && name.value.trim())
    emit('answer', within(`${name.value.trim().replace(/\.fieldform$/i, '')}.fieldform`))
}
</script>

<template>
  <ModalDialog :title="isSaving ? 'Save the project' : 'Open a project'" @close="emit('answer', undefined)">
    <p class="row bar muted small">
      <span class="clipped">{{ listing?.root }}/{{ listing?.folder }}</span>
    </p>
    <ul class="scroll" aria-label="Files">
      <li
        v-for="entry in [
          ...(listing?.folder ? [{ name: '..', isFolder: true }] : []),
          ...(listing?.entries ?? []),
        ]"
        :key="entry.name"
      >
        <button class="quiet" @click="take(entry)">
          <LineIcon :name="entry.isFolder ? 'folder' : 'file'" />{{ entry.name }}
        </button>
      </li>
      <li v-if="problems.length" class="note bad">{{ problemText(problems[0]) }}</li>
      <li v-else-if="listing?.entries.length === 0" class="padded muted">
        There is no project in this folder.
      </li>
    </ul>
    <template #footer>
      <input v-if="isSaving" v-model="name" aria-label="File name" autofocus @keydown.enter.prevent="save" />
      <button @click="emit('answer', undefined)">Cancel</button>
      <button v-if="isSaving" class="primary" :disabled="!listing || !name.trim()" @click="save">Save</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
ul {
  height: 280px;
  padding: 6px 8px;
}
li button {
  justify-content: flex-start;
  gap: 8px;
  width: 100%;
}
</style>
