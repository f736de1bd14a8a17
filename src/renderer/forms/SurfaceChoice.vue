<script setup lang="ts">
// The shape and the face of a place, chosen from those of the study's drawing.
import { computed } from 'vue'
import { isObject, type JsonObject } from '@/model/core/json'
import { theBox } from '@/model/geometry/drawn-surface'
import { borderFaces, faceLabel, shapeLabel } from '@/model/geometry/picking'
import { boxFaces, type Face } from '@/model/geometry/place'
import type { Domain } from '@/model/geometry/schema'
import { withShapeNamed } from '@/model/project/shape-users'
import { useEditing } from '../state/editing'
import type { ControlEvents, ControlProps } from './values'

const props = defineProps<Omit<ControlProps, 'field'>>()
const emit = defineEmits<ControlEvents>()
const editing = useEditing()
const at = computed((): JsonObject => (isObject(props.value) ? props.value : {}))
const geometry = computed(() => editing.project.studies[Number(props.path[1])]?.geometries.geometry)
const domain = computed(() => editing.project.geometries.get(geometry.value) as Domain | undefined)
/** Undefined for a name that no shape has. */
const shape = computed(() => {
  if (at.value.on === undefined) return theBox
  const index = domain.value?.shapes.findIndex(({ name }) => name === at.value.on) ?? -1
  return index < 0 ? undefined : index
})
const faces = computed((): Face[] => {
  if (!domain.value || shape.value === undefined) return []
  const own =
    shape.value === theBox
      ? boxFaces.slice(0, 2 * domain.value.size.length)
      : borderFaces(domain.value, shape.value)
  return own.join() === 'side' && at.value.face === undefined ? [] : own
})
const isListed = computed(() => at.value.face === undefined || faces.value.includes(at.value.face as Face))
const chosenIn = (event: Event) => (event.target as HTMLSelectElement).value

function chooseShape(index: number) {
  if (index === theBox) return emit('update', { face: 'left' })
  const gesture = {}
  const { document, name } = withShapeNamed(editing.document, geometry.value, index)
  editing.replace(document, gesture)
  emit('update', { on: name }, gesture)
}

function chooseFace(word: string) {
  const face = faces.value.find((each) => String(each) === word)
  // A side of the box takes the place of the coordinate across it.
  const across = shape.value === theBox ? 'xyz'[boxFaces.findIndex((each) => each === face) >> 1] : undefined
  const entries = Object.entries({ ...at.value, face })
  emit('update', Object.fromEntries(entries.filter(([key, value]) => key !== across && value !== undefined)))
}
</script>

<template>
  <span class="row">
    <select
      class="grow"
      :aria-label="`${name} on`"
      :value="shape ?? ''"
      @change="chooseShape(Number(chosenIn($event)))"
    >
      <option v-if="shape === undefined" value="" disabled>{{ at.on }} (missing)</option>
      <option :value="theBox">Domain</option>
      <option v-for="(each, index) in domain?.shapes" :key="index" :value="index">
        {{ shapeLabel(each, index) }}
      </option>
    </select>
    <select
      v-if="faces.length || !isListed"
      class="grow"
      :aria-label="`${name} face`"
      :value="String(at.face ?? '')"
      @change="chooseFace(chosenIn($event))"
    >
      <option value="">{{ shape === theBox ? 'by coordinates' : 'whole surface' }}</option>
      <option v-if="!isListed" :value="String(at.face)" disabled>{{ at.face }}</option>
      <option v-for="face in faces" :key="face" :value="String(face)">
        {{ faceLabel(face, domain!.size.length) }}
      </option>
    </select>
    <slot />
  </span>
</template>
