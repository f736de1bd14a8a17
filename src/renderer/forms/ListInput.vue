<script setup lang="ts">
import { computed, ref } from 'vue'
import { withValue, type Json } from '@/model/core/json'
import { formatPath } from '@/model/core/problem'
import { matchOption } from '@/model/schema/expectation'
import IconButton from '../controls/IconButton.vue'
import LineIcon from '../controls/LineIcon.vue'
import { useSharedSelection } from '../editor/selection'
import EntryRow from './EntryRow.vue'
import ProblemList from './ProblemList.vue'
import TypedText from './TypedText.vue'
import ValueInput from './ValueInput.vue'
import {
  initialValue,
  isTyped,
  splitList,
  typedValue,
  useDimension,
  type ControlEvents,
  type ControlProps,
} from './values'

const props = defineProps<ControlProps<'list'>>()
const emit = defineEmits<ControlEvents>()
const dimension = useDimension()
const pageLength = 24
const shownCount = ref(pageLength)
const item = computed(() => props.field.item)
const entries = computed((): Json[] => [props.value ?? props.field.default ?? []].flat())
const selected = useSharedSelection()
/** The entry that is selected on the drawing is listed, however far down it is. */
const shownEntries = computed(() => {
  const chosen = entries.value.findIndex((_, index) => formatPath([...props.path, index]) === selected.value)
  return entries.value.slice(0, Math.max(shownCount.value, chosen + 1))
})
const isVector = computed(
  () => isTyped(item.value) && props.field.maxLength <= 4 && item.value.type !== 'text',
)
const hasCards = computed(() => ['group', 'variant'].includes(item.value.type))
const usualLength = computed(() =>
  props.field.minLength === 2 && props.field.maxLength === 3 ? dimension() : props.field.minLength,
)
const slots = computed(() =>
  Array.from({ length: entries.value.length || usualLength.value || 1 }, (_, i) => entries.value[i] ?? ''),
)
const isChosen = (option: string) =>
  item.value.type === 'choice' &&
  entries.value.some((entry) => matchOption([{ value: option }], String(entry)))

function update(list: Json[], gesture?: unknown) {
  const isEmpty = list.every((entry) => entry === '')
  emit(
    'update',
    isEmpty && props.field.optional && props.field.default === undefined ? undefined : list,
    gesture,
  )
}

function toggle(option: string) {
  const options = item.value.type === 'choice' ? item.value.options.map(({ value }) => value) : []
  update(options.filter((each) => isChosen(each) !== (each === option)))
}

function typeAll(text: string, gesture: unknown) {
  const parts = item.value.type === 'text' ? splitList(text) : splitList(text).map(typedValue)
  emit('update', parts.length || !props.field.optional ? parts : undefined, gesture)
}

function add() {
  const last = entries.value.at(-1)
  const added = formatPath([...props.path, entries.value.length])
  update([
    ...entries.value,
    last !== undefined && !hasCards.value ? last : initialValue(item.value, dimension()),
  ])
  if (item.value.summary) selected.value = added
  shownCount.value = Math.max(shownCount.value, Math.min(200, entries.value.length + 1))
}
</script>

<template>
  <span v-if="item.type === 'choice'" class="row wrap" role="group" :aria-label="name">
    <label v-for="option in item.options" :key="option.value" class="row">
      <input type="checkbox" :checked="isChosen(option.value)" @change="toggle(option.value)" />{{
        option.label
      }}
    </label>
  </span>
  <span v-else-if="isVector" class="row vector">
    <ValueInput
      v-for="(entry, index) in slots"
      :key="index"
      :field="{ ...item, default: undefined, automatic: field.automatic && 'automatic' }"
      :value="entry"
      :path="[...path, index]"
      :prefix="field.entries?.[index]"
      :name="`${name} ${field.entries?.[index] ?? index + 1}`"
      @update="(value, gesture) => update(slots.with(index, value ?? ''), gesture)"
    />
    <template v-if="path.at(-1) === 'size' || slots.length !== usualLength || field.maxLength !== 3">
      <IconButton
        v-if="slots.length < field.maxLength"
        icon="add"
        :label="`Add ${field.entries?.[slots.length] ?? 'an entry'} to ${name}`"
        @click="update([...slots, slots.at(-1)!])"
      />
      <IconButton
        v-if="slots.length > Math.max(1, field.minLength)"
        icon="less"
        :label="`Remove the last entry of ${name}`"
        @click="update(slots.slice(0, -1))"
      />
    </template>
  </span>
  <TypedText
    v-else-if="isTyped(item)"
    :text="entries.join(', ')"
    :aria-label="name"
    :placeholder="field.automatic ?? 'values, with commas between'"
    @type="typeAll"
  />
  <div v-else class="entries stack">
    <EntryRow
      v-for="(entry, index) in item.summary ? shownEntries : []"
      :key="index"
      :field="item"
      :value="entry"
      :path="[...path, index]"
      :name="`${item.label} ${index + 1}`"
      @remove="update(withValue(entries, [index], undefined))"
    >
      <FieldControl
        :field="item"
        :value="entry"
        :path="[...path, index]"
        :name="`${item.label} ${index + 1}`"
        @update="(value, gesture) => update(entries.with(index, value ?? ''), gesture)"
      />
      <ProblemList :path="[...path, index]" />
    </EntryRow>
    <div
      v-for="(entry, index) in item.summary ? [] : shownEntries"
      :key="index"
      :class="hasCards ? 'card' : 'row line'"
      :data-path="formatPath([...path, index])"
      role="group"
      :aria-label="`${item.label} ${index + 1}`"
    >
      <h3 v-if="hasCards">{{ item.label }} {{ index + 1 }}</h3>
      <FieldControl
        class="grow"
        :field="item.type === 'list' && index > 0 ? { ...item, entries: undefined } : item"
        :value="entry"
        :path="[...path, index]"
        :name="`${item.label} ${index + 1}`"
        @update="(value, gesture) => update(entries.with(index, value ?? ''), gesture)"
      />
      <IconButton
        icon="remove"
        :label="`Remove ${item.label} ${index + 1}`"
        @click="update(withValue(entries, [index], undefined))"
      />
      <ProblemList v-if="hasCards" :path="[...path, index]" />
    </div>
    <span class="row">
      <button v-if="entries.length < field.maxLength" class="link" @click="add">
        <LineIcon name="add" />Add {{ item.label.toLowerCase() }}
      </button>
      <button v-if="entries.length > shownCount" class="link" @click="shownCount += 4 * pageLength">
        Show more of {{ entries.length }}
      </button>
    </span>
  </div>
</template>

<style scoped>
.vector,
.line {
  align-items: flex-end;
  gap: 4px;
}
.entries {
  gap: 6px;
}
.card {
  position: relative;
  padding: 7px 9px 9px;
  border: 1px solid var(--line);
  border-radius: 7px;
}
.card > h3 {
  margin-bottom: 5px;
}
.card > button {
  position: absolute;
  top: 2px;
  right: 2px;
}
</style>
