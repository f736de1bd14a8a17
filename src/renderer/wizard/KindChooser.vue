<script setup lang="ts">
import { computed } from 'vue'
import { kinds } from '@/model/kinds'
import { families, type StudyKind } from '@/model/kinds/study-kind'
import { geometryTypeOf } from '@/model/project/new-study'
import PictureCard from '../controls/PictureCard.vue'
import { pictureOfKind } from '../controls/pictures'

/** With `geometryType`, only the kinds that take such a drawing. */
const props = defineProps<{ geometryType?: string }>()
const emit = defineEmits<{ choose: [kind: StudyKind] }>()
const groups = computed(() =>
  families
    .map((family) => ({
      family,
      members: kinds.filter(
        (kind) =>
          kind.family === family && (!props.geometryType || geometryTypeOf(kind) === props.geometryType),
      ),
    }))
    .filter(({ members }) => members.length),
)
</script>

<template>
  <div class="stack padded scroll grow">
    <template v-for="{ family, members } in groups" :key="family">
      <h2>{{ family }}</h2>
      <div class="cards">
        <PictureCard
          v-for="kind in members"
          :key="kind.name"
          :title="kind.title"
          :text="kind.question"
          :picture="pictureOfKind(kind.name)"
          @click="emit('choose', kind)"
        />
      </div>
    </template>
  </div>
</template>
