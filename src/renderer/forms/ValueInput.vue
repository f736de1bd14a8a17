<script setup lang="ts">
import { computed } from 'vue'
import { formatNumber, roundToDigits } from '@/model/core/format'
import { formatPath } from '@/model/core/problem'
import { evaluateReal } from '@/model/formula/evaluate'
import { evaluateMeasured } from '@/model/formula/measured'
import { isParameterName } from '@/model/project/parameters'
import { freeName } from '@/model/project/usage'
import IconButton from '../controls/IconButton.vue'
import { useEditing } from '../state/editing'
import { notify } from '../state/notices'
import TypedText from './TypedText.vue'
import { typedValue, valueAsText, type ControlEvents, type ControlProps } from './values'

const props = defineProps<ControlProps & { prefix?: string }>()
const emit = defineEmits<ControlEvents>()
const editing = useEditing()
const isNumeric = computed(() => props.field.type !== 'text')
const isInvalid = computed(() => editing.problems.some(({ field }) => field === formatPath(props.path)))
const fallback = computed(() => {
  const { default: value } = props.field
  return typeof value === 'number' ? roundToDigits(value, 8) : value
})
const shown = computed(() => props.value ?? fallback.value)
const placeholder = computed(() => valueAsText(fallback.value) || props.field.automatic)

const evaluated = computed(() => {
  if (!isNumeric.value || typeof props.value !== 'string' || typeof typedValue(props.value) === 'number')
    return ''
  try {
    const isFree = ['parameters', 'sweeps'].includes(String(props.path[0]))
    const measured = evaluateMeasured(props.value, isFree ? 'any' : props.field.unit, editing.project)
    return `= ${formatNumber(measured ?? evaluateReal(props.value, editing.project.scope), 4)}`
  } catch {
    return ''
  }
})

/** An entry of a list cannot be left out, so an empty one stays as a fault to mend. */
function type(text: string, gesture: unknown) {
  if (text.trim() === '') emit('update', typeof props.path.at(-1) === 'number' ? '' : undefined, gesture)
  else emit('update', isNumeric.value ? typedValue(text) : text, gesture)
}

function makeParameter() {
  const key = String(props.path.findLast((part) => typeof part === 'string'))
  const stem = key + (props.prefix?.replace(/^./, (first) => first.toUpperCase()) ?? '')
  const taken = [...Object.keys(editing.document.parameters ?? {}), ...'xyzte']
  const name = freeName(isParameterName(stem) ? stem : 'p', taken, '')
  const gesture = {}
  editing.set(['parameters', name], Number(props.value ?? props.field.default), gesture)
  emit('update', name, gesture)
  notify({ text: `This is now the parameter "${name}", which a sweep can vary.` })
}
</script>

<template>
  <span class="value grow" :class="{ prefixed: prefix }">
    <span v-if="prefix" class="prefix clipped muted">{{ prefix }}</span>
    <TypedText
      :text="valueAsText(shown)"
      :multiline="field.type === 'text' && field.multiline"
      :aria-label="name"
      :aria-invalid="isInvalid"
      :placeholder="placeholder"
      :title="evaluated ? `${value} ${evaluated}` : field.automatic && `If left empty: ${field.automatic}`"
      @type="type"
    />
    <span v-if="evaluated && valueAsText(shown).length <= 7" class="evaluated muted small">{{
      evaluated
    }}</span>
    <IconButton
      v-else-if="isNumeric && path[0] !== 'parameters' && typeof typedValue(valueAsText(shown)) === 'number'"
      icon="parameter"
      :label="`Make ${name} a parameter`"
      @click="makeParameter"
    />
  </span>
</template>

<style scoped>
.value {
  position: relative;
  display: block;
}
.prefix {
  display: block;
  font-size: 11px;
  line-height: 15px;
}
textarea {
  display: block;
  resize: vertical;
}
.evaluated {
  position: absolute;
  right: 2px;
  bottom: 5px;
  padding-inline: 4px;
  background: var(--paper);
  pointer-events: none;
}
button {
  position: absolute;
  right: 2px;
  bottom: 2px;
  min-height: 23px;
  padding: 0 3px;
  color: var(--accent);
  opacity: 0;
}
.value:hover button,
.value:focus-within button {
  opacity: 1;
}
</style>
