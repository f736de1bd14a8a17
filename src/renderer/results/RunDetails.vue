<script setup lang="ts">
// All that a run says in words: its results, why it can be trusted, its method and its inputs.
import { computed } from 'vue'
import type { NamedRecord } from '@/model/api/requests'
import { formatBytes, formatSeconds } from '@/model/core/format'
import { withoutKeys } from '@/model/core/problem'
import { resultLines } from '@/model/project/headline'
import { inputLines, methodOf } from '@/model/project/run-input'

const props = defineProps<{ run: NamedRecord }>()
const method = computed(() => methodOf(props.run))
</script>

<template>
  <div class="stack padded scroll grow" tabindex="0">
    <h3>Results</h3>
    <table>
      <tbody>
        <tr v-for="{ path, label, text, unit, help } in resultLines(run)" :key="path">
          <td>
            {{ label }}
            <p class="muted small">{{ help }}</p>
          </td>
          <td>{{ text }} {{ unit }}</td>
        </tr>
      </tbody>
    </table>
    <h3>Convergence</h3>
    <p>
      {{ withoutKeys(run.evidence.join(' ')) }} It took {{ formatSeconds(run.seconds)
      }}{{ run.peakBytes ? ` and ${formatBytes(run.peakBytes)}` : '' }}.
    </p>
    <h3>Method</h3>
    <p>{{ method?.summary }}</p>
    <p v-for="citation in method?.citations" :key="citation" class="muted small">{{ citation }}</p>
    <h3>Inputs</h3>
    <table>
      <tbody>
        <tr v-for="{ path, label, text } in inputLines(run).slice(0, 300)" :key="path">
          <td>{{ label }}</td>
          <td>{{ text }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
td {
  width: 50%;
  padding-left: 0;
  overflow-wrap: anywhere;
  vertical-align: top;
}
div > * {
  max-width: 760px;
}
</style>
