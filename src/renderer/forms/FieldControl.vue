<script setup lang="ts">
// The control for a field of any type, without its label.
import { computed, ref } from 'vue'
import { isObject } from '@/model/core/json'
import { chosenAlternative, chosenOption, matchOption } from '@/model/schema/expectation'
import type { Field } from '@/model/schema/field'
import { useEditing } from '../state/editing'
import FieldGroup from './FieldGroup.vue'
import FlagOrNumber from './FlagOrNumber.vue'
import ListInput from './ListInput.vue'
import PlaceInput from './PlaceInput.vue'
import RecordInput from './RecordInput.vue'
import ValueInput from './ValueInput.vue'
import {
  alternativeIn,
  initialValue,
  isFlagOrNumber,
  isPlace,
  isTyped,
  switchedOption,
  useDimension,
  type ControlEvents,
  type ControlProps,
} from './values'

const props = defineProps<ControlProps>()
const emit = defineEmits<ControlEvents>()
const editing = useEditing()
const dimension = useDimension()
const shown = computed(() => props.value ?? props.field.default)
const passed = computed(() => ({ value: props.value, path: props.path, name: props.name, onUpdate: update }))
const update = (...change: ControlEvents['update']) => emit('update', ...change)
const chosenIn = (event: Event) => (event.target as HTMLSelectElement).value

/** An alternative stays chosen while its box is empty. */
const lastAlternative = ref(0)
const alternative = computed(() => {
  if (props.field.type !== 'either') return -1
  const found = chosenAlternative(props.field, shown.value) ?? alternativeIn(props.field, dimension())
  return found ? props.field.options.indexOf(found) : lastAlternative.value
})
/** The drawing's dimension leaves no choice. */
const isSettled = computed(
  () =>
    props.field.type === 'either' &&
    props.field.options[alternative.value] === alternativeIn(props.field, dimension()),
)
const option = computed(() =>
  props.field.type === 'variant' ? chosenOption(props.field, shown.value) : undefined,
)
const isShort = (field: Field) => (isTyped(field) && field.type !== 'formula') || field.type === 'choice'
const isAutomatic = computed(() => props.field.optional && props.field.default === undefined)

const choices = computed((): { value: string; label: string }[] => {
  const { field } = props
  if (field.type === 'choice') return field.options
  if (field.type === 'variant')
    return Object.entries(field.options).map(([value, { label }]) => ({ value, label }))
  if (field.type === 'flag')
    return [
      { value: 'true', label: 'Yes' },
      { value: 'false', label: 'No' },
    ]
  const geometries = Object.entries(editing.document.geometries ?? {})
  const fitting = geometries.filter(
    ([, { type }]) => field.type === 'geometry' && String(type).toLowerCase() === field.geometryType,
  )
  return fitting.map(([name]) => ({ value: name, label: name }))
})

const chosen = computed(() => {
  if (props.field.type === 'variant')
    return shown.value === undefined && isAutomatic.value ? '' : (option.value ?? '')
  if (props.field.type === 'geometry' && !props.field.optional && choices.value.length === 1)
    return shown.value ?? choices.value[0].value
  return matchOption(choices.value, String(shown.value)) ?? ''
})

function choose(word: string) {
  if (word === '') update(undefined)
  else if (props.field.type === 'variant') update(switchedOption(props.field, shown.value, word, dimension()))
  else update(props.field.type === 'flag' ? word === 'true' : word)
}

function chooseAlternative(index: number) {
  lastAlternative.value = index
  if (props.field.type === 'either') update(initialValue(props.field.options[index], dimension()))
}
</script>

<template>
  <ValueInput v-if="isTyped(field)" :field="field" v-bind="passed" />
  <PlaceInput v-else-if="isPlace(field)" :field="field" v-bind="passed" />
  <ListInput v-else-if="field.type === 'list'" :field="field" v-bind="passed" />
  <RecordInput v-else-if="field.type === 'record'" :field="field" v-bind="passed" />
  <FieldGroup v-else-if="field.type === 'group'" :field="field" v-bind="passed" :value="shown" />
  <input
    v-else-if="field.type === 'flag' && !field.automatic"
    type="checkbox"
    :aria-label="name"
    :checked="shown === true"
    @change="update(shown === true && isAutomatic ? undefined : shown !== true)"
  />
  <FlagOrNumber v-else-if="field.type === 'either' && isFlagOrNumber(field)" :field="field" v-bind="passed" />
  <div
    v-else-if="field.type === 'either'"
    class="either"
    :class="isShort(field.options[alternative]) ? 'row' : 'stack'"
  >
    <select
      v-if="!isSettled"
      :aria-label="`${name}, given as`"
      :value="alternative"
      @change="chooseAlternative(Number(chosenIn($event)))"
    >
      <option v-for="({ label }, index) in field.options" :key="index" :value="index">{{ label }}</option>
    </select>
    <FieldControl
      :field="{ ...field.options[alternative], optional: field.optional, automatic: field.automatic }"
      v-bind="passed"
      :value="shown"
    />
  </div>
  <div v-else class="stack choice">
    <select :aria-label="name" :value="chosen" @change="choose(chosenIn($event))">
      <option v-if="isAutomatic || chosen === ''" value="">
        {{ isAutomatic ? (field.automatic ?? 'automatic') : 'Choose…' }}
      </option>
      <option v-for="{ value: word, label } in choices" :key="word" :value="word">{{ label }}</option>
    </select>
    <template v-if="field.type === 'variant' && option && chosen">
      <p v-if="field.options[option].help" class="muted small">{{ field.options[option].help }}</p>
      <FieldGroup
        :field="field.options[option]"
        v-bind="passed"
        :value="isObject(shown) ? shown : { [field.tag]: option }"
        :ignored="[field.tag]"
      />
    </template>
  </div>
</template>

<style scoped>
.either,
.choice {
  gap: 6px;
}
.either.stack > * {
  flex: none;
}
.either.row > * {
  flex: 1 1 0;
}
</style>
