<script setup lang="ts">
// One field of a form: its label and unit, its control, its help and its problems.
import { computed, ref } from 'vue'
import { differences, isObject, type Json } from '@/model/core/json'
import { formatPath } from '@/model/core/problem'
import { unitOf } from '@/model/core/units'
import { isPlainList } from '@/model/schema/walk'
import { useEditing } from '../state/editing'
import FieldControl from './FieldControl.vue'
import ProblemList from './ProblemList.vue'
import {
  initialValue,
  isFlagOrNumber,
  isPlace,
  useDimension,
  type ControlEvents,
  type ControlProps,
} from './values'

const props = defineProps<Omit<ControlProps, 'name'>>()
const emit = defineEmits<ControlEvents>()
const editing = useEditing()
const dimension = useDimension()
const showsHelp = ref(false)
const unit = computed(() =>
  unitOf(props.field.unit ?? (isPlace(props.field) ? 'length' : undefined), editing.project.units),
)
const isBlock = computed(() => {
  const { field } = props
  return (
    !isPlace(field) &&
    (['group', 'variant', 'record'].includes(field.type) || (field.type === 'list' && !isPlainList(field)))
  )
})
/** What an empty field stands for must fit in its box. */
const longestInlineHint = 14
const isInline = computed(() => {
  const { type, presets, automatic = '' } = props.field
  const isShort = ['number', 'choice', 'flag', 'geometry', 'complex'].includes(type)
  return (isShort || isFlagOrNumber(props.field)) && !presets && automatic.length <= longestInlineHint
})
/** Only a single number has room beside its presets. */
const isStacked = computed(() => {
  const { type, presets } = props.field
  return type === 'group' || (presets !== undefined && type !== 'number' && type !== 'complex')
})
const isRemovable = computed(
  () => props.field.type === 'group' && props.field.optional && props.field.default === undefined,
)
const presets = computed(() => props.field.presets?.(editing.project.units) ?? [])

function withPreset(preset: Json): Json {
  const current = props.value ?? props.field.default
  return isObject(preset) && isObject(current) ? { ...current, ...preset } : preset
}

const preset = computed(() =>
  presets.value.findIndex(
    ({ value }) => differences(withPreset(value), props.value ?? props.field.default).length === 0,
  ),
)

function choosePreset(event: Event) {
  const chosen = presets.value[Number((event.target as HTMLSelectElement).value)]
  if (chosen) emit('update', withPreset(chosen.value))
}
</script>

<template>
  <div
    class="field"
    :class="{ inline: isInline, block: isBlock }"
    :data-path="formatPath(path)"
    :data-label="field.label"
    :data-help="field.help"
  >
    <div class="caption">
      <span class="label">{{ field.label }}</span>
      <span v-if="unit" class="muted"> ({{ unit }})</span>
      <!-- The word joiner keeps the button on the line of the label's last word. -->
      <span v-if="field.help" class="joined"
        >&NoBreak;<button
          class="help"
          :title="field.help"
          :aria-label="`Help on ${field.label}`"
          :aria-expanded="showsHelp"
          @click="showsHelp = !showsHelp"
        >
          ?
        </button></span
      >
      <button
        v-if="isRemovable"
        class="link small"
        :aria-label="`${value === undefined ? 'Set' : 'Remove'} ${field.label}`"
        @click="emit('update', value === undefined ? initialValue(field, dimension()) : undefined)"
      >
        {{ value === undefined ? 'Set' : 'Remove' }}
      </button>
    </div>
    <p v-if="isRemovable && value === undefined" class="muted small">{{ field.automatic ?? 'none' }}</p>
    <div v-else class="control" :class="isStacked ? 'stack' : 'row'">
      <select
        v-if="presets.length"
        class="presets"
        :aria-label="`${field.label}, preset`"
        :value="preset"
        @change="choosePreset"
      >
        <option :value="-1">Custom</option>
        <option v-for="({ label }, index) in presets" :key="label" :value="index">{{ label }}</option>
      </select>
      <FieldControl
        :class="{ grow: field.type !== 'flag' && !isStacked }"
        :field="field"
        :value="value"
        :path="path"
        :name="field.label"
        @update="(...change) => emit('update', ...change)"
      />
    </div>
    <p v-if="showsHelp" class="wide muted small">{{ field.help }}</p>
    <ProblemList
      class="wide"
      :path="path"
      :within="!isBlock || (field.type === 'list' && !['group', 'variant'].includes(field.item.type))"
      :also="field.type === 'variant' ? field.tag : undefined"
    />
  </div>
</template>

<style scoped>
.field {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 2px 8px;
  align-items: center;
}
.inline {
  grid-template-columns: minmax(0, 1.15fr) minmax(0, 1fr);
}
.wide {
  grid-column: 1 / -1;
}
.caption {
  line-height: 1.25;
}
.block > .caption {
  margin-block: 4px 2px;
}
.block > .caption .label {
  font-weight: 600;
}
.caption .link {
  float: right;
}
.joined {
  white-space: nowrap;
}
.help {
  width: 15px;
  min-height: 15px;
  margin-left: 4px;
  padding: 0;
  border: 0;
  border-radius: 50%;
  background: var(--hover);
  color: var(--muted);
  font-size: 10px;
  line-height: 1;
  vertical-align: 1px;
}
.row > .presets {
  flex: 1.9 1 0;
}
</style>
