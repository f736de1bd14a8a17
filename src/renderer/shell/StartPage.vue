<script setup lang="ts">
import { computed, ref } from 'vue'
import { formatSeconds } from '@/model/core/format'
import { kinds } from '@/model/kinds'
import { families } from '@/model/kinds/study-kind'
import LineIcon from '../controls/LineIcon.vue'
import PictureCard from '../controls/PictureCard.vue'
import TabBar from '../controls/TabBar.vue'
import { pictureOf } from '../controls/pictures'
import { call } from '../state/bridge'
import { startPage } from '../state/overlays'
import { fileNameOf, useProject } from '../state/project'
import { ask } from '../state/questions'
import { useCommands } from './commands'
import { matchesSearch } from './example-search'

const project = useProject()
const { perform } = useCommands()
const search = ref('')
const family = ref('All')
const tabs = ['All', ...families].map((name) => ({ name, title: name }))

const groups = computed(() => {
  const groupOf = (kind: (typeof kinds)[number]) => ({
    kind,
    examples: (startPage.value?.examples ?? []).filter(
      (example) => example.kind === kind.name && matchesSearch(search.value, example, kind),
    ),
  })
  return kinds
    .filter((kind) => family.value === 'All' || kind.family === family.value)
    .map(groupOf)
    .filter(({ examples }) => examples.length)
})

/** Among all kinds, each shows one row until it is asked for the rest. */
const rowLength = 5
const expanded = ref<string[]>([])
const isWhole = (kind: string) => search.value !== '' || expanded.value.includes(kind)
const openExample = async (name: string) => project.create(await call('example', { name }))

async function discard(id: string, title: string) {
  if (
    !(await ask({
      title: `Discard "${title}"?`,
      text: 'The unsaved work is lost for good.',
      choices: ['Discard'],
    }))
  )
    return
  await call('close', { project: id })
  startPage.value = await call('start', {})
}
</script>

<template>
  <main class="grow scroll">
    <div class="stack page">
      <section class="row hero">
        <div class="stack grow">
          <h1>Draw it, run it, take it with you.</h1>
          <p class="muted">
            Topology optimization of structures, mechanisms and flow channels; photonic crystals and
            quasicrystals; waves and phase fields.
          </p>
          <div class="row">
            <button class="primary" @click="perform('newStudy')"><LineIcon name="add" />New study</button>
            <button @click="perform('open')"><LineIcon name="folder" />Open…</button>
            <button @click="perform('new')">Empty project</button>
          </div>
        </div>
        <ul v-if="startPage?.recents.length" class="recents" aria-label="Recent projects">
          <li><h3>Recent projects</h3></li>
          <li v-for="path in startPage.recents.slice(0, 5)" :key="path" class="row">
            <button class="link" @click="project.open(path)">{{ fileNameOf(path) }}</button>
            <span class="muted small clipped" :title="path">{{
              path.slice(0, -fileNameOf(path).length)
            }}</span>
          </li>
        </ul>
      </section>
      <div
        v-for="{ project: id, title, path, time } in startPage?.drafts"
        :key="id"
        class="row note"
        role="status"
      >
        <span class="grow"
          ><strong>{{ title }}</strong> has unsaved work from {{ new Date(time).toLocaleString()
          }}{{ path ? `, in ${fileNameOf(path)}` : '' }}.</span
        >
        <button class="primary" @click="project.recover(id)">Recover</button>
        <button @click="discard(id, title)">Discard</button>
      </div>
      <div class="row">
        <h2>Examples</h2>
        <TabBar v-model="family" class="grow families" :tabs="tabs" label="Families" />
        <input v-model="search" type="search" aria-label="Search the examples" placeholder="Search" />
      </div>
      <section v-for="{ kind, examples } in groups" :key="kind.name" class="stack" :aria-label="kind.title">
        <div class="row kind">
          <h3>{{ kind.title }}</h3>
          <span class="muted grow clipped">{{ kind.question }}</span>
          <button
            v-if="examples.length > rowLength && !isWhole(kind.name)"
            class="link"
            @click="expanded.push(kind.name)"
          >
            Show all {{ examples.length }}
          </button>
        </div>
        <div class="cards">
          <PictureCard
            v-for="{ name, title, notes, seconds } in examples.slice(
              0,
              isWhole(kind.name) ? undefined : rowLength,
            )"
            :key="name"
            :data-example="name"
            :title="title"
            :text="notes"
            :picture="pictureOf(name)"
            :footer="seconds === undefined ? '' : `Runs in about ${formatSeconds(seconds)}`"
            @click="openExample(name)"
          />
        </div>
      </section>
      <p v-if="startPage && groups.length === 0" class="centred muted">No example matches.</p>
    </div>
  </main>
</template>

<style scoped>
.page {
  gap: 14px;
  max-width: 1200px;
  margin: 0 auto;
  padding: 24px 24px 40px;
}
.hero {
  gap: 40px;
  align-items: flex-start;
  margin-bottom: 10px;
}
.hero button:not(.link) {
  min-height: 34px;
  padding-inline: 14px;
}
h1 {
  font-size: 24px;
  font-weight: 600;
  line-height: 1.2;
}
.recents {
  width: 380px;
  line-height: 22px;
}
.families {
  margin-left: 14px;
}
.kind {
  gap: 10px;
  margin-top: 4px;
}
input[type='search'] {
  width: 220px;
}
</style>
