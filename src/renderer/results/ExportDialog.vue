<script setup lang="ts">
import { computed, ref } from 'vue'
import {
  formatsOf,
  sides,
  type ExportFormat,
  type ExportOptions,
  type Side,
} from '@/model/api/export-options'
import type { Figure } from '@/model/api/figure'
import type { PartSummary, ResultSource, ShownRun } from '@/model/api/requests'
import { valueAt } from '@/model/core/json'
import { withoutKeys } from '@/model/core/problem'
import ModalDialog from '../controls/ModalDialog.vue'
import { call } from '../state/bridge'
import { deliver } from '../state/delivery'
import { useProject } from '../state/project'

/** `shown` says how the window shows the figure. */
const props = defineProps<{ source: ResultSource; figure: Figure; shown: ExportOptions; run?: ShownRun }>()
const emit = defineEmits<{ close: [] }>()
const project = useProject()

interface Choice {
  format: ExportFormat
  figure: string
  label: string
  part?: PartSummary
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
  '3mf': '3MF solid with units, for a printer',
  dxf: 'DXF outline, for CAD or a cutter',
  inp: 'CalculiX deck (.inp), to check it',
}

function partFormats({ dimension, hasDeck }: PartSummary): ExportFormat[] {
  const outlines: ExportFormat[] = dimension === 2 ? ['dxf', 'svg'] : []
  return hasDeck ? ['stl', '3mf', ...outlines, 'inp'] : ['stl', '3mf', ...outlines]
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
  ...(props.run?.parts ?? []).map((part) => ({
    title: `Part: ${part.name}`,
    choices: partFormats(part).map((format) => ({
      format,
      figure: part.name,
      part,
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
const mirror = ref<Side[]>([])
const tile = ref<[number, number]>([1, 1])
const thickness = ref<number | ''>('')
const isBusy = ref(false)
const isImage = computed(() => !chosen.value.part && ['png', 'svg', 'gif'].includes(chosen.value.format))
const isCrystal = valueAt(props.run?.input, ['geometry', 'type']) === 'cell'

const isPlate = computed(
  () => chosen.value.part?.dimension === 2 && ['stl', '3mf'].includes(chosen.value.format),
)

/** A part is mirrored once along an axis, so a side is closed when its opposite is taken. */
function isClosed(side: Side, { mirrored }: PartSummary): boolean {
  const opposite = sides[sides.indexOf(side) ^ 1]
  return [...mirrored, ...mirror.value].includes(opposite)
}

function optionsOf({ figure, part }: Choice): ExportOptions {
  if (part)
    return {
      figure,
      outline: true,
      mirror: mirror.value,
      tile: isCrystal ? tile.value : undefined,
      thickness: thickness.value || undefined,
    }
  const [width, height] = size.value.map((pixels) => (isImage.value && pixels) || undefined)
  return figure === props.figure.name ? { ...props.shown, width, height } : { figure }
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
      <template v-if="chosen.part">
        <div v-if="isCrystal || isPlate" class="row">
          <label
            v-for="(name, axis) in isCrystal ? ['Cells along a₁', 'Cells along a₂'] : []"
            :key="name"
            class="grow"
          >
            {{ name }}<input v-model.number="tile[axis]" type="number" min="1" max="50" required />
          </label>
          <label v-if="isPlate" class="grow">
            Thickness<input
              v-model.number="thickness"
              type="number"
              min="0"
              step="any"
              placeholder="as in the study"
            />
          </label>
        </div>
        <div
          v-if="!isCrystal && chosen.format !== 'inp'"
          class="row wrap"
          role="group"
          aria-label="Mirror about"
        >
          Mirror a half model about its
          <label v-for="side in sides.slice(0, 2 * chosen.part.dimension)" :key="side" class="row">
            <input v-if="chosen.part.mirrored.includes(side)" type="checkbox" checked disabled />
            <input
              v-else
              v-model="mirror"
              type="checkbox"
              :value="side"
              :disabled="isClosed(side, chosen.part)"
            />{{ side }}
          </label>
        </div>
        <ul v-if="run?.warnings.length" class="note small" aria-label="Warnings about the part">
          <li v-for="warning in run.warnings" :key="warning">{{ withoutKeys(warning) }}</li>
        </ul>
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
ul {
  margin: 0;
  padding-left: 26px;
}
h3 {
  grid-column: 1 / -1;
}
label input:is([type='radio'], [type='checkbox']) {
  margin: 0;
}
</style>
