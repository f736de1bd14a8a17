<script setup lang="ts">
// Where a new study starts: a drawing of the project, a template of its kind, or else one of its examples.
import { geometryFigure } from '@/figures/field/geometry-figure'
import type { Geometry } from '@/model/geometry/schema'
import type { StudyKind } from '@/model/kinds/study-kind'
import type { ProjectDocument } from '@/model/project/document'
import { geometryTypeOf, isBlank, templateProject } from '@/model/project/new-study'
import { resolveProject } from '@/model/project/resolve'
import PictureCard from '../controls/PictureCard.vue'
import { pictureOf, pictureOfKind } from '../controls/pictures'
import { call } from '../state/bridge'
import { startPage } from '../state/overlays'
import FieldView from '../viewer/FieldView.vue'
import TemplatePicture from './TemplatePicture.vue'
import { useTemplatePreviews } from './template-previews'

const props = defineProps<{ kind: StudyKind; geometries: Map<string, Geometry> }>()
const emit = defineEmits<{ choose: [source: ProjectDocument, drawing?: string] }>()
const { kind } = props

const templates = (kind.templates ?? []).map((template) => {
  const source = templateProject(kind, template)
  const { draft } = resolveProject(source).studies[0]
  const figure = draft?.geometry
    ? geometryFigure(draft.geometry as Geometry, kind.markers?.(draft))
    : undefined
  return { ...template, source, figure }
})
const previews = useTemplatePreviews(templates.filter(({ figure }) => !figure).map(({ source }) => source))
const hasDrawings = templates.some(({ figure }) => figure)
const examples = hasDrawings
  ? []
  : (startPage.value?.examples.filter((example) => example.kind === kind.name) ?? [])
const drawings = [...props.geometries].filter(([, { type }]) => type === geometryTypeOf(kind))
const sourceOf = (name: string) => call('example', { name })

async function useDrawing(name: string, { type }: Geometry) {
  const blank = type === 'domain' ? templates.find(isBlank) : undefined
  emit('choose', (blank ?? templates[0])?.source ?? (await sourceOf(examples[0].name)), name)
}
</script>

<template>
  <div class="stack padded scroll grow">
    <template v-if="drawings.length">
      <h2>Use a drawing of this project</h2>
      <div class="cards">
        <PictureCard
          v-for="[name, geometry] in drawings"
          :key="name"
          :title="name"
          @click="useDrawing(name, geometry)"
        >
          <FieldView :figure="geometryFigure(geometry)" units="none" bare />
        </PictureCard>
      </div>
    </template>
    <template v-if="templates.length">
      <h2>Start from a template</h2>
      <div class="cards">
        <PictureCard
          v-for="{ title, description, source, figure } in templates"
          :key="title"
          :title="title"
          :text="description"
          :picture="previews.get(source) === null ? pictureOfKind(kind.name) : undefined"
          @click="emit('choose', source)"
        >
          <TemplatePicture v-if="figure ?? previews.get(source)" :figure="figure ?? previews.get(source)!" />
        </PictureCard>
      </div>
    </template>
    <template v-if="examples.length">
      <h2>Start from an example</h2>
      <div class="cards">
        <PictureCard
          v-for="{ name, title, notes } in examples"
          :key="name"
          :title="title"
          :text="notes"
          :picture="pictureOf(name)"
          @click="sourceOf(name).then((source) => emit('choose', source))"
        />
      </div>
    </template>
  </div>
</template>
