<script setup lang="ts">
// The steps of a wizard. They edit a copy of the project, whose last study is the new one.
import { computed, ref, watch } from 'vue'
import { formatPath, labelledProblemText, withoutKeys } from '@/model/core/problem'
import { stepsOf } from '@/model/project/new-study'
import { studyHeadingSchema } from '@/model/project/resolve'
import { inputLines } from '@/model/project/run-input'
import { fieldOf } from '@/model/schema/field'
import SidePane from '../controls/SidePane.vue'
import TabBar from '../controls/TabBar.vue'
import { pictureOfKind } from '../controls/pictures'
import { useSelection } from '../editor/selection'
import DocumentForm from '../forms/DocumentForm.vue'
import { provideDimension } from '../forms/values'
import { provideEditing, type Editing } from '../state/editing'
import StudyPicture from '../study/StudyPicture.vue'
import StudySwitches from '../study/StudySwitches.vue'
import { useStudyCheck } from '../study/check'
import { dimensionOf, drawingOf, picturesOf } from '../study/pictures'
import { revealField } from '../study/reveal'
import StepFields from './StepFields.vue'

const props = defineProps<{ editing: Editing }>()
const emit = defineEmits<{ back: []; finish: [shouldRun: boolean] }>()
provideEditing(props.editing)
const study = computed(() => props.editing.project.studies.at(-1)!)
provideDimension(() => dimensionOf(props.editing.document, study.value))
const { faults, size, inspections } = useStudyCheck(props.editing, () => study.value)

const kind = study.value.kind!
const steps = [...stepsOf(kind), { title: 'Review', help: 'All of this can be changed later.', fields: [] }]
const index = ref(0)
const step = computed(() => steps[index.value])
const isLast = computed(() => index.value === steps.length - 1)
const pictures = computed(() => picturesOf(study.value, inspections.value))
const chosenPicture = ref<string>()
const picture = computed(
  () => (pictures.value.find(({ name }) => name === chosenPicture.value) ?? pictures.value[0])?.name,
)
const selected = useSelection(props.editing)
const review = computed(() =>
  study.value.draft
    ? inputLines({ kind: kind.name, input: study.value.draft, units: props.editing.project.units })
    : [],
)

watch(
  step,
  ({ fields }, before) => {
    if (fields.includes('path')) chosenPicture.value = 'zone'
    else if (before?.fields.includes('path')) chosenPicture.value = undefined
    const firstShape = ['geometries', drawingOf(study.value) ?? '', 'shapes', 0]
    if (fields.includes('geometry.shapes') && props.editing.get(firstShape))
      selected.value ??= formatPath(firstShape)
  },
  { immediate: true },
)

/** What is picked on the picture brings up the step that has its fields. */
watch(selected, (field) => {
  if (!field) return
  const key = field.startsWith('geometries') ? 'geometry.shapes' : /^studies\[\d+\]\.(\w+)/.exec(field)?.[1]
  const owner = steps.findIndex(({ fields }) => fields.includes(key!))
  if (owner >= 0 && !step.value.fields.includes(key!)) index.value = owner
  void revealField(field)
})
</script>

<template>
  <div class="column grow">
    <nav class="row bar wrap" aria-label="Steps">
      <button
        v-for="({ title }, each) in steps"
        :key="each"
        class="quiet"
        :aria-pressed="each === index"
        @click="index = each"
      >
        <span class="count">{{ each + 1 }}</span>{{ title }}
      </button>
    </nav>
    <SidePane name="wizard's fields" :width="350" :min-width="280">
      <template #side
        ><div :key="index" class="grow stack padded scroll">
          <div>
            <h2>{{ step.title }}</h2>
            <p class="muted">{{ step.help }}</p>
          </div>
          <StudySwitches :study="study" :beside="isLast ? undefined : step.fields" />
          <StepFields v-if="!isLast" v-model:selected="selected" :study="study" :fields="step.fields" />
          <template v-else>
            <DocumentForm
              :field="fieldOf(studyHeadingSchema)"
              :path="['studies', study.index]"
              :only="['title']"
            />
            <p v-for="(fault, each) in faults" :key="each" class="note bad small" role="alert">
              {{ labelledProblemText(fault) }}
            </p>
            <table class="small">
              <tbody>
                <tr v-for="{ path, label, text } in review.slice(0, 120)" :key="path">
                  <td class="muted">{{ label }}</td>
                  <td>{{ text }}</td>
                </tr>
              </tbody>
            </table>
          </template>
        </div></template
      >
      <div class="column grow">
        <div v-if="pictures.length > 1" class="row bar">
          <TabBar
            :model-value="picture"
            :tabs="pictures"
            label="Picture"
            @update:model-value="chosenPicture = $event"
          />
        </div>
        <StudyPicture v-if="picture" v-model:selected="selected" :study="study" :picture="picture" />
        <div v-else class="centred grow">
          <img
            v-if="pictureOfKind(kind.name)"
            :src="pictureOfKind(kind.name)"
            alt="The result of an example of this kind"
          />
          <p class="muted">{{ kind.question }}</p>
        </div>
      </div>
    </SidePane>
    <footer class="row">
      <span class="grow clipped small" :class="faults.length ? 'fault' : 'muted'">{{
        faults.length ? withoutKeys(faults[0].problem) : size
      }}</span>
      <button @click="index ? index-- : emit('back')">Back</button>
      <button v-if="!isLast" class="primary" @click="index++">Next</button>
      <template v-else>
        <button @click="emit('finish', false)">Add the study</button>
        <button class="primary" :disabled="faults.length > 0" @click="emit('finish', true)">
          Add and run
        </button>
      </template>
    </footer>
  </div>
</template>

<style scoped>
.count {
  width: 19px;
  border-radius: 50%;
  background: var(--hover);
  font-size: 11px;
  line-height: 19px;
}
[aria-pressed='true'] .count {
  background: var(--accent);
  color: var(--on-accent);
}
footer {
  gap: 8px;
  padding: 9px 14px;
  border-top: 1px solid var(--line);
}
td {
  padding: 2px 6px 2px 0;
  overflow-wrap: anywhere;
}
.fault {
  color: var(--bad);
}
</style>
