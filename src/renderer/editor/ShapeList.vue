<script setup lang="ts">
// A geometry's shapes, with the fields of the selected one.
import { computed } from 'vue'
import type { JsonObject } from '@/model/core/json'
import { formatPath, isWithin } from '@/model/core/problem'
import { geometrySchema } from '@/model/geometry/schema'
import { chosenOption } from '@/model/schema/expectation'
import { fieldOf, type FieldOf } from '@/model/schema/field'
import IconButton from '../controls/IconButton.vue'
import LineIcon from '../controls/LineIcon.vue'
import MenuButton from '../controls/MenuButton.vue'
import FieldGroup from '../forms/FieldGroup.vue'
import ProblemList from '../forms/ProblemList.vue'
import ShapeName from './ShapeName.vue'
import { useDrawing } from './drawing'
import { starterShapes } from './starters'

const props = defineProps<{ name: string }>()
const selected = defineModel<string>('selected')
const drawing = useDrawing(() => props.name, selected)
const { editing, written, index, geometry } = drawing

const shapeField = computed(() => {
  const geometryField = fieldOf(geometrySchema) as FieldOf<'variant'>
  const { fields } =
    geometryField.options[chosenOption(geometryField, editing.get(drawing.root.value)) ?? 'domain']
  return (fields.shapes as FieldOf<'list'>).item as FieldOf<'variant'>
})
const formOf = (shape: JsonObject) => shapeField.value.options[chosenOption(shapeField.value, shape) ?? '']
const hasFault = (each: number) =>
  editing.problems.some(({ field }) => isWithin(field, formatPath(drawing.pathOf(each))))
const canExtrude = computed(
  () =>
    geometry.value?.type === 'domain' &&
    ['polygon', 'circle', 'rectangle', 'ellipse'].includes(drawing.shape.value?.type ?? ''),
)
const additions = computed(() =>
  (geometry.value ? starterShapes(geometry.value) : []).map((shape) => ({
    label: formOf(shape).label,
    perform: () => drawing.add({ ...shape, ...drawing.filling() }),
  })),
)
</script>

<template>
  <section class="stack shapes" aria-label="Shapes">
    <div class="row">
      <h3 class="grow">Shapes</h3>
      <MenuButton label="Add a shape" :items="additions"><LineIcon name="add" />Add</MenuButton>
    </div>
    <p v-if="written.length === 0" class="muted small">
      None yet. Draw one with the tools above the picture, or import an outline.
    </p>
    <div v-for="(shape, each) in written" :key="each" class="shape" :class="{ open: each === index }">
      <button
        class="quiet heading"
        :aria-expanded="each === index"
        @click="drawing.select(each === index ? -1 : each)"
      >
        <span class="grow clipped">{{ each + 1 }}. {{ shape?.name ?? formOf(shape)?.label ?? 'Shape' }}</span>
        <span v-if="hasFault(each)" class="badge failed">has a fault</span>
        <span v-else class="muted small">{{
          shape.epsilon === undefined ? (shape.role ?? 'solid') : `ε = ${shape.epsilon}`
        }}</span>
      </button>
      <div v-if="each === index" class="stack details">
        <div class="row actions">
          <IconButton icon="copy" label="Duplicate the shape" keys="Ctrl+D" @click="drawing.duplicate" />
          <IconButton icon="mirrorX" label="Mirror left to right" @click="drawing.mirror(0)" />
          <IconButton icon="mirrorY" label="Mirror top to bottom" @click="drawing.mirror(1)" />
          <IconButton
            v-if="canExtrude"
            icon="extrude"
            label="Extrude into a 3D shape"
            @click="drawing.extrude"
          />
          <IconButton
            icon="up"
            label="Move earlier, under the others"
            keys="["
            :disabled="each === 0"
            @click="drawing.reorder(-1)"
          />
          <IconButton
            icon="down"
            label="Move later, over the others"
            keys="]"
            :disabled="each === written.length - 1"
            @click="drawing.reorder(1)"
          />
          <span class="grow" />
          <IconButton icon="delete" label="Delete the shape" keys="Delete" @click="drawing.remove" />
        </div>
        <ShapeName :drawing="drawing" :index="each" />
        <FieldGroup
          v-if="formOf(shape)"
          :field="formOf(shape)"
          :value="shape"
          :path="drawing.pathOf(each)"
          :name="formOf(shape).label"
          :ignored="['type', 'name', 'vertices', 'triangles', 'faces', 'rows']"
          @update="(value, gesture) => drawing.write(each, value, gesture)"
        />
        <ProblemList
          v-for="key in ['type', 'name', 'rows', 'triangles', 'faces']"
          :key="key"
          :path="[...drawing.pathOf(each), key]"
          within
        />
      </div>
    </div>
    <ProblemList :path="[...drawing.root.value, 'shapes']" />
  </section>
</template>

<style scoped>
.shapes {
  gap: 4px;
}
.shape {
  border: 1px solid var(--line);
  border-radius: 7px;
}
.open {
  border-color: var(--accent);
}
.heading {
  width: 100%;
  text-align: left;
}
.details {
  gap: 4px;
  padding: 0 9px 9px;
}
.actions {
  gap: 0;
  margin-inline: -5px;
}
</style>
