<script setup lang="ts">
// A box that reports every keystroke, and keeps the user's own spelling while the text still means its value.
import { ref, watch } from 'vue'

const props = defineProps<{ text: string; multiline?: boolean }>()
const emit = defineEmits<{ type: [text: string, gesture: unknown] }>()
const shown = ref(props.text)
let gesture = {}
let isOwnChange = false

watch(
  () => props.text,
  (text) => {
    if (!isOwnChange) shown.value = text
  },
)

function type(event: Event) {
  shown.value = (event.target as HTMLInputElement).value
  isOwnChange = true
  emit('type', shown.value, gesture)
  setTimeout(() => (isOwnChange = false))
}

function leave() {
  gesture = {}
  shown.value = props.text
}
</script>

<template>
  <textarea v-if="multiline" :value="shown" rows="4" @input="type" @blur="leave" />
  <input
    v-else
    :value="shown"
    type="text"
    spellcheck="false"
    autocomplete="off"
    @input="type"
    @blur="leave"
  />
</template>
