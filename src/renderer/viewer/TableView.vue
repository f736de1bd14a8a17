<script setup lang="ts">
import { computed, ref } from 'vue'
import { tableText } from '@/figures/charts/table-text'
import type { TableFigure } from '@/model/api/figure'
import type { UnitSystem } from '@/model/core/units'

const props = defineProps<{ figure: TableFigure; units: UnitSystem }>()
const shownCount = ref(200)
const table = computed(() =>
  tableText({ ...props.figure, rows: props.figure.rows.slice(0, shownCount.value) }, props.units),
)
</script>

<template>
  <div class="grow scroll holder" tabindex="0" role="region" :aria-label="figure.title">
    <table>
      <thead>
        <tr>
          <th v-for="(text, column) in table.header" :key="column" :class="{ number: table.numeric[column] }">
            {{ text }}
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, index) in table.rows" :key="index">
          <td v-for="(text, column) in row" :key="column" :class="{ number: table.numeric[column] }">
            {{ text }}
          </td>
        </tr>
      </tbody>
    </table>
    <p v-if="figure.rows.length === 0" class="padded muted">{{ figure.empty ?? 'No rows.' }}</p>
    <button v-if="figure.rows.length > shownCount" class="link" @click="shownCount += 1000">
      Show more of {{ figure.rows.length }} rows
    </button>
  </div>
</template>

<style scoped>
.holder {
  padding: 0 14px 10px;
}
table {
  min-width: min(100%, 560px);
}
th {
  position: sticky;
  top: 0;
  padding-top: 10px;
  background: var(--paper);
}
</style>
