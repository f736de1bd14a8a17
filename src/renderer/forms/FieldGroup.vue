<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { isObject, withValue } from '@/model/core/json'
import { formatPath, isWithin } from '@/model/core/problem'
import { fieldApplies } from '@/model/schema/applicability'
import TabBar from '../controls/TabBar.vue'
import { useEditing } from '../state/editing'
import ProblemList from './ProblemList.vue'
import { initialValue, useDimension, type ControlEvents, type ControlProps } from './values'

/** `only` picks keys to show. `ignored` keys are shown elsewhere. */
const props = defineProps<ControlProps<'group'> & { only?: string[]; ignored?: string[] }>()
const emit = defineEmits<ControlEvents>()
const editing = useEditing()
const entries = computed(() => (isObject(props.value) ? props.value : {}))
const dimension = useDimension()

const rivals = computed(() => Object.keys(props.field.oneOf ?? {}))
/** One stays chosen while its box is empty. */
const chosen = ref(rivals.value[0])
watch(entries, (now) => (chosen.value = rivals.value.find((key) => now[key] !== undefined) ?? chosen.value), {
  immediate: true,
})
const unchosen = computed(() =>
  Object.entries(props.field.oneOf ?? {}).flatMap(([key, others]) =>
    key === chosen.value ? [] : [key, ...others],
  ),
)

function choose(key: string) {
  chosen.value = key
  const kept = unchosen.value.reduce((rest, other) => withValue(rest, [other], undefined), entries.value)
  emit('update', { ...kept, [key]: kept[key] ?? initialValue(props.field.fields[key], dimension()) })
}

/** A field that does not apply still shows while it has a fault, which could not be mended otherwise. */
const isHidden = (key: string) =>
  props.ignored?.includes(key) ||
  (!fieldApplies(props.field, props.value, key, dimension()) && !hasFault(key)) ||
  (unchosen.value.includes(key) && entries.value[key] === undefined)
const keys = computed(() =>
  (props.only ?? Object.keys(props.field.fields)).filter(
    (key) => key in props.field.fields && !isHidden(key),
  ),
)
const isFolded = (key: string) => props.field.fields[key].advanced && keys.value.length > 1
const sections = computed(() => [keys.value.filter((key) => !isFolded(key)), keys.value.filter(isFolded)])
const hasFault = (key: string) =>
  editing.problems.some(({ field }) => isWithin(field, formatPath([...props.path, key])))
const unknown = computed(() =>
  props.only
    ? []
    : Object.keys(entries.value).filter((key) => !Object.hasOwn(props.field.fields, key) && hasFault(key)),
)
const update = (key: string, value: unknown, gesture?: unknown) =>
  emit('update', withValue(entries.value, [key], value), gesture)
</script>

<template>
  <div class="stack fields">
    <div v-for="key in unknown.filter((each) => !ignored?.includes(each))" :key="key">
      <ProblemList :path="[...path, key]" />
      <button class="link" @click="update(key, undefined)">Remove "{{ key }}"</button>
    </div>
    <template v-for="(section, index) in sections" :key="index">
      <component
        :is="index ? 'details' : 'div'"
        v-if="section.length"
        :ref="
          (element: unknown) =>
            index && element && section.some(hasFault) && ((element as HTMLDetailsElement).open = true)
        "
      >
        <summary v-if="index" class="muted">Expert settings</summary>
        <div class="stack fields">
          <template v-for="key in section" :key="key">
            <TabBar
              v-if="key === chosen"
              class="rivals small"
              :model-value="chosen"
              :tabs="rivals.map((each) => ({ name: each, title: field.fields[each].label }))"
              :label="`${name}, kind`"
              @update:model-value="choose($event!)"
            />
            <SchemaField
              :field="field.fields[key]"
              :value="entries[key]"
              :path="[...path, key]"
              @update="(value, gesture) => update(key, value, gesture)"
            />
          </template>
        </div>
      </component>
    </template>
  </div>
</template>

<style scoped>
.fields {
  gap: 9px;
}
.rivals {
  padding: 2px;
  border: 1px solid var(--line);
  border-radius: 7px;
}
.rivals > :deep(button) {
  flex: 1;
  min-height: 22px;
}
details[open] > summary {
  margin-bottom: 8px;
}
</style>
