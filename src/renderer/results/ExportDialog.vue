<script setup lang="ts">
import { computed, ref } from 'vue'
import type { ResultSource, ShownRun } from '@/model/api'
import { formatsOf, sides, type ExportFormat, type ExportOptions } from '@/model/export-options'
import type { Figure } from '@/model/figures/figure'
import { valueAt } from '@/model/json'
import ModalDialog from '../controls/ModalDialog.vue'
import { call } from '../state/bridge'
import { deliver } from '../state/delivery'
import { useProject } from '../state/project'

const props = defineProps<{ source: ResultSource; figure: Figure; frame?: number; run?: ShownRun }>()
const emit = defineEmits<{ close: [] }>()
const project = useProject()

interface Choice {
  format: ExportFormat
  figure: string
  label: string
  /** Set for a part. */
  dimension?: number
}

const uses: Record<ExportFormat, string> = {
  png: 'PNG image',
  svg: 'SVG image',
  gif: 'Animated GIF',
  csv: 'CSV, for a spreadsheet',
  npy: '.npy, for numpy',
  vtu: 'VTK mesh (.vtu), for ParaView',
  vti: 'VTK grid (.vti), for ParaView',
  stl: 'STL solid, for a printer',
  dxf: 'DXF outline, for CAD or a cutter',
}
const groups: { title: string; choices: Choice[] }[] = [
  {
    title: `Figure: ${props.figure.title}`,
    choices: formatsOf(props.figure).map((format) => ({
      format,
      figure: props.figure.name,
      label: uses[format],
    })),
  },
  ...(props.run?.parts ?? []).map(({ name, dimension }) => ({
    title: `Part: ${name}`,
    choices: (dimension === 2 ? (['stl', 'dxf', 'svg'] as const) : (['stl'] as const)).map((format) => ({
      format,
      figure: name,
      dimension,
      label: format === 'svg' ? 'SVG outline, at true scale' : uses[format],
    })),
  })),
  {
    title: 'Arrays, for numpy',
    choices: (props.run?.arrays ?? []).map((figure) => ({
      format: 'npy' as const,
      figure,
      label: `${figure}.npy`,
    })),
  },
].filter(({ choices }) => choices.length)

const chosen = ref<Choice>(groups[0].choices[0])
const size = ref<(number | '')[]>(['', ''])
const mirror = ref<(typeof sides)[number][]>([])
const tile = ref<[number, number]>([1, 1])
const thickness = ref<number | ''>('')
const isBusy = ref(false)
const isImage = computed(() => !chosen.value.dimension && ['png', 'svg', 'gif'].includes(chosen.value.format))
const isCrystal = valueAt(props.run?.input, ['geometry', 'type']) === 'cell'

function optionsOf({ figure, dimension }: Choice): ExportOptions {
  if (dimension)
    return {
      figure,
      outline: true,
      mirror: mirror.value,
      tile: isCrystal ? tile.value : undefined,
      thickness: thickness.value || undefined,
    }
  const [width, height] = size.value.map((pixels) => (isImage.value && pixels) || undefined)
  return { figure, width, height, frame: figure === props.figure.name ? props.frame : undefined }
}

async function write() {
  isBusy.value = true
  const request = {
    ...project.subject,
    source: props.source,
    format: chosen.value.format,
    options: optionsOf(chosen.value),
  }
  deliver(await call('export', request).finally(() => (isBusy.value = false)))
  emit('close')
}
</script>

<template>
  <ModalDialog title="Export" class="wide" @close="emit('close')">
    <form id="export" class="stack padded scroll" @submit.prevent="write">
      <div
        v-for="{ title, choices } in groups"
        :key="title"
        class="choices"
        role="radiogroup"
        :aria-label="title"
      >
        <h3>{{ title }}</h3>
        <label v-for="choice in choices" :key="choice.label" class="row"
          ><input v-model="chosen" type="radio" name="format" :value="choice" />{{ choice.label }}</label
        >
      </div>
      <div v-if="isImage" class="row">
        <label v-for="(name, axis) in ['Width', 'Height']" :key="name" class="grow">
          {{ name }} (pixels)<input
            v-model.number="size[axis]"
            type="number"
            min="64"
            max="6000"
            placeholder="automatic"
          />
        </label>
      </div>
      <template v-if="chosen.dimension">
        <div class="row">
          <label
            v-for="(name, axis) in isCrystal ? ['Cells along a₁', 'Cells along a₂'] : []"
            :key="name"
            class="grow"
          >
            {{ name }}<input v-model.number="tile[axis]" type="number" min="1" max="50" required />
          </label>
          <label v-if="chosen.format === 'stl' && chosen.dimension === 2" class="grow">
            Thickness<input
              v-model.number="thickness"
              type="number"
              min="0"
              step="any"
              placeholder="as in the study"
            />
          </label>
        </div>
        <div v-if="!isCrystal" class="row wrap" role="group" aria-label="Mirror about">
          Mirror a half model about its
          <label v-for="side in sides.slice(0, 2 * chosen.dimension)" :key="side" class="row"
            ><input v-model="mirror" type="checkbox" :value="side" />{{ side }}</label
          >
        </div>
      </template>
    </form>
    <template #footer>
      <button @click="emit('close')">Cancel</button>
      <button class="primary" form="export" :disabled="isBusy">{{ isBusy ? 'Writing…' : 'Export' }}</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
dialog.wide {
  width: 580px;
}
.choices {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 3px 8px;
}
h3 {
  grid-column: 1 / -1;
}
label input:is([type='radio'], [type='checkbox']) {
  margin: 0;
}
</style>
