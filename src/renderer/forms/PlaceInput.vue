<script setup lang="ts">
import { computed, ref } from 'vue'
import { valueAt, withValue } from '@/model/core/json'
import { axisNames, boxFaces } from '@/model/geometry/place'
import SurfaceChoice from './SurfaceChoice.vue'
import TypedText from './TypedText.vue'
import { typedValue, useDimension, type ControlEvents, type ControlProps } from './values'

const props = defineProps<ControlProps>()
const emit = defineEmits<ControlEvents>()
const dimension = useDimension()
const entry = (key: string) => valueAt(props.value, [key])
const hasSurfaces = computed(() => props.field.type === 'group' && 'on' in props.field.fields)
const axes = computed(() => {
  const across = entry('on') === undefined ? boxFaces.findIndex((face) => face === entry('face')) >> 1 : -1
  return axisNames.filter(
    (axis, index) => (index < dimension() && index !== across) || entry(axis) !== undefined,
  )
})
const isOpened = ref(false)
/** A whole hole, edge or face needs no coordinates. */
const showsAxes = computed(
  () =>
    isOpened.value ||
    (entry('on') ?? entry('face')) === undefined ||
    axisNames.some((axis) => entry(axis) !== undefined),
)
const textOf = (axis: string) => [entry(axis) ?? []].flat().join(' to ')

function type(axis: string, text: string, gesture: unknown) {
  const ends = text.split(/\s+to\s+|\.\.+|…|:|;/).map((end) => typedValue(end.trim()))
  const value = text.trim() === '' ? undefined : ends.length === 1 ? ends[0] : ends
  isOpened.value = true
  emit('update', withValue(props.value ?? {}, [axis], value), gesture)
}
</script>

<template>
  <div class="stack place">
    <SurfaceChoice
      v-if="hasSurfaces"
      :value="value"
      :path="path"
      :name="name"
      @update="(...change) => emit('update', ...change)"
    >
      <button v-if="!showsAxes" class="link small" title="Take only a part of it" @click="isOpened = true">
        Narrow
      </button>
    </SurfaceChoice>
    <span v-if="showsAxes" class="row">
      <label v-for="axis in axes" :key="axis" class="row grow axis">
        <span class="muted">{{ axis }}</span>
        <TypedText
          :text="textOf(axis)"
          :aria-label="`${name} ${axis}`"
          placeholder="all"
          title='A value, a range such as "10 to 20", or nothing for all of this axis.'
          @type="(text, gesture) => type(axis, text, gesture)"
        />
      </label>
    </span>
  </div>
</template>

<style scoped>
.place,
.axis {
  gap: 4px;
}
</style>
