<script setup lang="ts">
import { computed, ref } from 'vue'
import { extensionOf } from '@/formats/reading'
import { formatNumber, roundToDigits } from '@/model/core/format'
import { problemText } from '@/model/core/problem'
import { unitOf } from '@/model/core/units'
import { spansOf } from '@/model/geometry/bounds'
import ModalDialog from '../controls/ModalDialog.vue'
import ImportContents from './ImportContents.vue'
import ImportPreview from './ImportPreview.vue'
import type { Drawing } from './drawing'
import { useImport } from './importing'

const props = defineProps<{ file: File; drawing: Drawing }>()
const emit = defineEmits<{ close: [] }>()
const importing = useImport(props.file, props.drawing)
const {
  geometry,
  options,
  imported,
  omitted,
  choices,
  selection,
  problems,
  isWaiting,
  outcome,
  trueScale,
  fittingScale,
} = importing
const { units } = props.drawing.editing.project
const unit = unitOf(geometry.type === 'cell' ? 'cellLength' : 'length', units)
const extension = extensionOf(props.file.name)
const isTable = ['csv', 'tsv', 'txt'].includes(extension)
const pointedAt = ref<string>()

const sizeText = computed(() => {
  const spans = selection.value ? spansOf(selection.value.bounds) : []
  return outcome.value && spans.map((span) => formatNumber(outcome.value!.scale * span, 4)).join(' × ')
})
const useScale = (value: number) => (choices.scale = String(roundToDigits(value, 6)))

function takeColumns({ target }: Event) {
  const columns = (target as HTMLInputElement).value.match(/[1-9]\d*/g)?.map(Number)
  options.columns = columns?.length === 2 ? columns : undefined
}

function accept() {
  importing.accept()
  emit('close')
}
</script>

<template>
  <ModalDialog :title="`Import ${file.name}`" class="wide" @close="emit('close')">
    <div class="split body" :aria-busy="isWaiting">
      <div v-if="imported || isTable || extension === 'png'" class="side stack padded scroll">
        <template v-if="isTable">
          <label>
            Decimal mark
            <select v-model="options.decimal" aria-label="Decimal mark">
              <option :value="undefined">Automatic</option>
              <option value="point">Point: 1,200.5</option>
              <option value="comma">Comma: 1.200,5</option>
            </select>
          </label>
          <label>
            Columns of x and y
            <input
              aria-label="Columns of x and y"
              placeholder="Automatic, or as in 2, 3"
              @input="takeColumns"
            />
          </label>
        </template>
        <label v-if="extension === 'png'" class="row">
          <input v-model="options.light" type="checkbox" />Take the light pixels, not the dark
        </label>
        <template v-if="imported">
          <label>
            Scale: one unit of the file is{{ unit && `, in ${unit}` }}
            <input v-model="choices.scale" aria-label="Scale" />
          </label>
          <p v-if="sizeText" class="muted small">
            That makes it {{ sizeText }} {{ unit }}.
            <template v-if="!imported.millimetres">The file names no unit.</template>
          </p>
          <span class="row">
            <button v-if="trueScale" @click="useScale(trueScale)">As in the file</button>
            <button v-if="fittingScale" @click="useScale(fittingScale)">
              Scale to the {{ geometry.type }}
            </button>
          </span>
          <label v-if="geometry.type === 'domain'">
            Its inside is
            <select v-model="choices.role" aria-label="Its inside is">
              <option value="design">The design space; all else is void</option>
              <option value="solid">Solid: keep in</option>
              <option value="void">Void: keep out</option>
            </select>
          </label>
          <label>
            Position
            <select v-model="choices.position" aria-label="Position">
              <option v-if="geometry.type === 'domain'" value="fit">Fit the domain to the drawing</option>
              <option value="centre">Centre it in the {{ geometry.type }}</option>
              <option value="keep">Keep the file's coordinates</option>
            </select>
          </label>
          <template v-if="geometry.type === 'domain' && imported.dimension === 2">
            <label v-if="geometry.size.length === 2" class="row">
              <input v-model="choices.isExtruded" type="checkbox" />Extrude it into a 3D domain
            </label>
            <label v-if="choices.isExtruded">
              Depth along z{{ unit && `, in ${unit}` }}
              <input v-model="choices.depth" aria-label="Depth" />
            </label>
          </template>
          <p v-else-if="geometry.type === 'domain' && geometry.size.length === 2" class="muted small">
            The domain becomes 3D.
          </p>
          <label v-if="geometry.shapes.length" class="row">
            <input v-model="choices.replaces" type="checkbox" />Replace the shapes that are there
          </label>
        </template>
      </div>
      <div v-if="problems.length" class="grow padded">
        <p class="note bad" role="alert">{{ problems.map(problemText).join(' ') }}</p>
      </div>
      <ImportPreview v-else-if="outcome" :geometry="outcome.preview" :units="units" :marked="pointedAt" />
      <p v-else class="grow padded muted" role="status">Reading the file…</p>
      <ImportContents
        v-if="imported"
        v-model:omitted="omitted"
        :imported="imported"
        :selection="selection"
        :scale="outcome?.scale ?? 1"
        @layers="options.layers = $event"
        @point="pointedAt = $event"
      />
    </div>
    <template #footer>
      <button @click="emit('close')">Cancel</button>
      <button class="primary" :disabled="!outcome || isWaiting" @click="accept">Import</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
dialog.wide {
  width: 1160px;
  max-width: calc(100vw - 60px);
}
.body {
  height: 500px;
}
.side {
  width: 296px;
}
</style>
