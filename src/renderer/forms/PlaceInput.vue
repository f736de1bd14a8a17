<script setup lang="ts">
import { computed } from 'vue'
import { axisNames } from '@/model/geometry/place'
import { valueAt, withValue } from '@/model/json'
import TypedText from './TypedText.vue'
import { typedValue, useDimension, type ControlEvents, type ControlProps } from './values'

const props = defineProps<ControlProps>()
const emit = defineEmits<ControlEvents>()
const dimension = useDimension()
const axes = computed(() =>
  axisNames.filter((axis, index) => index < dimension() || valueAt(props.value, [axis]) !== undefined),
)
const textOf = (axis: string) => [valueAt(props.value, [axis]) ?? []].flat().join(' to ')

function type(axis: string, text: string, gesture: unknown) {
  const ends = text.split(/\s+to\s+|\.\.+|…|:|;/).map((end) => typedValue(end.trim()))
  const value = text.trim() === '' ? undefined : ends.length === 1 ? ends[0] : ends
  emit('update', withValue(props.value ?? {}, [axis], value), gesture)
}
</script>

<template>
  <span class="row">
    <label v-for="axis in axes" :key="axis" class="grow">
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
</template>

<style scoped>
.muted {
  display: block;
  font-size: 11px;
  line-height: 15px;
}
</style>
