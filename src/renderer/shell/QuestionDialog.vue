<script setup lang="ts">
import { computed, ref } from 'vue'
import ModalDialog from '../controls/ModalDialog.vue'
import type { Question } from '../state/questions'

const props = defineProps<{ question: Question }>()
const emit = defineEmits<{ answer: [value: string | undefined] }>()
const typed = ref(props.question.entry?.value ?? '')
const fault = computed(() => props.question.entry?.fault?.(typed.value))
const choose = (choice: string) => !fault.value && emit('answer', props.question.entry ? typed.value : choice)
</script>

<template>
  <ModalDialog :title="question.title" @close="emit('answer', undefined)">
    <div class="stack padded scroll">
      <p v-if="question.text">{{ question.text }}</p>
      <ul v-if="question.list">
        <li v-for="line in question.list" :key="line">{{ line }}</li>
      </ul>
      <label v-if="question.entry">
        {{ question.entry.label }}
        <input
          v-model="typed"
          autofocus
          @focus="($event.target as HTMLInputElement).select()"
          @keydown.enter.prevent="choose('')"
        />
      </label>
      <p v-if="fault && typed" class="note bad small" role="alert">{{ fault }}</p>
    </div>
    <template #footer>
      <button @click="emit('answer', undefined)">Cancel</button>
      <button
        v-for="choice in question.choices.toReversed()"
        :key="choice"
        :class="{ primary: choice === question.choices[0] }"
        :autofocus="!question.entry && choice === question.choices[0]"
        :disabled="Boolean(fault)"
        @click="choose(choice)"
      >
        {{ choice }}
      </button>
    </template>
  </ModalDialog>
</template>

<style scoped>
ul {
  padding-left: 20px;
  list-style: disc;
}
</style>
