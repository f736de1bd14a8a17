<script setup lang="ts">
import { computed } from 'vue'
import type { JsonObject } from '@/model/core/json'
import type { ResolvedStudy } from '@/model/project/resolve'
import { useEditing } from '../state/editing'

/** `beside` keeps the switches that belong with these fields. */
const props = defineProps<{ study: ResolvedStudy; beside?: string[] }>()
const editing = useEditing()
const path = computed(() => ['studies', props.study.index])
const written = computed(() => editing.get(path.value) as JsonObject)
const switches = computed(() =>
  (props.study.kind?.switches ?? []).filter((each) => props.beside?.includes(each.beside) ?? true),
)
</script>

<template>
  <div v-for="each in switches" :key="each.label">
    <label class="row" :title="each.help">
      <input
        type="checkbox"
        :checked="each.isOn(written)"
        @change="editing.set(path, each.turn(written, !each.isOn(written)))"
      />
      {{ each.label }}
    </label>
    <p v-if="beside || each.isOn(written)" class="muted small">{{ each.help }}</p>
  </div>
</template>
