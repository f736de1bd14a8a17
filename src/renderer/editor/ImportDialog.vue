<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { geometryFigure } from '@/model/drawing/geometry-figure'
import { spansOf } from '@/model/drawing/projection'
import { formatNumber } from '@/model/format'
import { geometrySchema } from '@/model/geometry/schema'
import { placeImported } from '@/formats/drawing'
import type { JsonObject } from '@/model/json'
import { describeProblem } from '@/model/problem'
import { unitOf } from '@/model/units'
import ModalDialog from '../controls/ModalDialog.vue'
import { typedValue } from '../forms/values'
import { useAnswer } from '../state/answer'
import FieldView from '../viewer/FieldView.vue'
import type { Drawing } from './drawing'
import { readImport } from './read-import'

const props = defineProps<{ file: File; drawing: Drawing }>()
const emit = defineEmits<{ close: [] }>()
const geometry = props.drawing.geometry.value!
const { units } = props.drawing.editing.project
const unit = unitOf(geometry.type === 'cell' ? 'cellLength' : 'length', units)
const room = geometry.type === 'domain' ? geometry.size : [1, 1]
const millimetresPerUnit =
  { mm: 1, m: 1000, µm: 1e-3, a: geometry.type === 'cell' ? 1e-6 * (geometry.latticeConstant ?? NaN) : NaN }[
    unit
  ] ?? NaN

const takesLight = ref(false)
const { answer: imported, problems } = useAnswer(
  () => ({ light: takesLight.value }),
  ({ light }) => readImport(props.file, geometry.type === 'cell' ? 32 : 256, light),
)
const scaleText = ref('1')
const isCentred = ref(true)
const role = ref<'void' | 'solid' | 'design'>('void')
const scale = computed(() => Number(typedValue(scaleText.value)))
const spans = computed(() => (imported.value ? spansOf(imported.value.bounds) : []))
const trueScale = computed(() => (imported.value?.millimetres ?? NaN) / millimetresPerUnit)
const fittingScale = computed(() =>
  Math.min(...spans.value.map((span, axis) => (room[axis] ?? Infinity) / span)),
)
const useScale = (value: number) => (scaleText.value = String(Number(value.toPrecision(6))))
watch(
  imported,
  () =>
    useScale(
      trueScale.value || (fittingScale.value >= 1 && fittingScale.value < 20 ? 1 : 0.8 * fittingScale.value),
    ),
  { once: true },
)

const shapes = computed((): JsonObject[] => {
  if (!imported.value || !(scale.value > 0)) return []
  const { min, max } = imported.value.bounds
  const middle = (axis: number) => (geometry.type === 'domain' ? room[axis] / 2 : 0)
  const shift = min.map((low, axis) =>
    isCentred.value ? middle(axis) - (scale.value * (low + max[axis])) / 2 : 0,
  )
  const background = props.drawing.editing.get([...props.drawing.root.value, 'background']) ?? 1
  const [inside, hole] =
    geometry.type === 'cell'
      ? [props.drawing.filling(), { epsilon: background }]
      : [{ role: role.value }, { role: role.value === 'void' ? 'design' : 'void' }]
  const placed = placeImported(imported.value, scale.value, shift).map(({ shape, isHole }) => ({
    ...shape,
    ...(isHole ? hole : inside),
  }))
  const outside = {
    type: room.length === 3 ? 'box' : 'rectangle',
    center: room.map((length) => length / 2),
    size: room,
    role: 'void',
  }
  return role.value === 'design' ? [outside, ...placed] : placed
})
const preview = computed(() => {
  const whole = geometrySchema.safeParse({
    ...geometry,
    shapes: [...geometry.shapes, ...shapes.value.map((shape) => ({ ...shape }))],
  })
  return whole.success && shapes.value.length ? geometryFigure(whole.data) : undefined
})
const kept = computed(() => {
  const names = (imported.value?.shapes ?? []).map(
    ({ shape, isHole }) => `${shape.type}${isHole ? ', as a hole' : ''}`,
  )
  return [...new Set(names)].map((name) => `${names.filter((each) => each === name).length} × ${name}`)
})

function accept() {
  props.drawing.add(...shapes.value)
  emit('close')
}
</script>

<template>
  <ModalDialog :title="`Import ${file.name}`" class="wide" @close="emit('close')">
    <p v-if="problems.length" class="note bad fault" role="alert">
      {{ problems.map(describeProblem).join(' ') }}
    </p>
    <div v-else class="split body">
      <div class="side stack padded scroll">
        <label
          >Scale: one unit of the file is{{ unit && `, in ${unit}` }}
          <input v-model="scaleText" aria-label="Scale" :aria-invalid="!(scale > 0)"
        /></label>
        <p v-if="!(scale > 0)" class="note bad small">Enter a number above 0.</p>
        <p v-else class="muted small">
          That makes it {{ spans.map((span) => formatNumber(scale * span, 4)).join(' × ') }} {{ unit }}.
        </p>
        <span class="row">
          <button v-if="trueScale" @click="useScale(trueScale)">As in the file</button>
          <button @click="useScale(fittingScale)">Fit the {{ geometry.type }}</button>
        </span>
        <label class="row"
          ><input v-model="isCentred" type="checkbox" />Centre it in the {{ geometry.type }}</label
        >
        <label v-if="/\.png$/i.test(file.name)" class="row"
          ><input v-model="takesLight" type="checkbox" />Take the light pixels, not the dark</label
        >
        <label v-if="geometry.type === 'domain'">
          Its inside is
          <select v-model="role" aria-label="Its inside is">
            <option value="void">Void: keep out</option>
            <option value="solid">Solid: keep in</option>
            <option value="design">The design space; all else is void</option>
          </select>
        </label>
        <div>
          <h3>Kept</h3>
          <p v-for="line in kept" :key="line">{{ line }}</p>
        </div>
        <div>
          <h3>Dropped</h3>
          <p v-for="line in imported?.dropped.length ? imported.dropped : ['Nothing']" :key="line">
            {{ line }}
          </p>
        </div>
      </div>
      <FieldView v-if="preview" :figure="preview" :units="units" />
    </div>
    <template #footer>
      <button @click="emit('close')">Cancel</button>
      <button class="primary" :disabled="!preview" @click="accept">Import</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
dialog.wide {
  width: 920px;
}
.body {
  height: 440px;
}
.fault {
  margin: 14px;
}
</style>
