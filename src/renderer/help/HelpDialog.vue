<script setup lang="ts">
import { h, nextTick, onMounted, ref, useTemplateRef } from 'vue'
import { kinds } from '@/model/kinds'
import ModalDialog from '../controls/ModalDialog.vue'
import { notify } from '../state/notices'
import type { HelpTopic } from '../state/overlays'
import TypesetEquation from './TypesetEquation.vue'
import { contents, loadPage, resolveLink, studyPage } from './manual'
import { renderMarkdown } from './markdown'

const props = defineProps<{ topic: HelpTopic }>()
const emit = defineEmits<{ close: [] }>()
const page = ref(props.topic.page)
const text = ref('')
const article = useTemplateRef('article')

async function show(wanted: string, anchor = '') {
  const loaded = await loadPage(wanted)
  if (loaded === undefined) return notify({ text: `${wanted} is in the docs folder, and not in the window.` })
  page.value = wanted
  text.value = loaded
  await nextTick()
  article.value?.scrollTo(0, 0)
  article.value?.querySelector(`[data-anchor="${CSS.escape(anchor)}"]`)?.scrollIntoView()
}

function follow(target: string) {
  const link = resolveLink(page.value, target)
  void show(link.page, link.anchor)
}

/** A kind's governing equations follow the title of its page. */
function PageText() {
  const equations = kinds.find(({ name }) => studyPage(name) === page.value)?.equations ?? []
  const typeset = equations.map((tex) => h(TypesetEquation, { tex }))
  return renderMarkdown(text.value, follow).toSpliced(1, 0, ...typeset)
}

/** Brings up the first passage that names the field, by its key or else by its label. */
function revealMention({ key, label }: { key: string; label: string }) {
  const within = (selector: string) => [...(article.value?.querySelectorAll(selector) ?? [])]
  const mention =
    within('code').find(({ textContent }) => textContent === key) ??
    within('p, tr').find(({ textContent }) => textContent.toLowerCase().includes(label.toLowerCase()))
  const passage = mention?.closest('p, tr')
  passage?.classList.add('mention')
  passage?.scrollIntoView({ block: 'center' })
}

onMounted(async () => {
  await show(props.topic.page)
  article.value?.focus()
  if (props.topic.field) revealMention(props.topic.field)
})
</script>

<template>
  <ModalDialog class="help" title="Help" large @close="emit('close')">
    <div class="split grow">
      <nav class="column scroll" aria-label="Manual">
        <button
          v-for="each in contents"
          :key="each.page"
          class="quiet"
          :aria-pressed="each.page === page"
          @click="show(each.page)"
        >
          {{ each.title }}
        </button>
      </nav>
      <div class="column grow">
        <p v-if="topic.field && page === topic.page" class="field" role="note">
          <strong>{{ topic.field.label }}</strong> <code>{{ topic.field.key }}</code> {{ topic.field.help }}
        </p>
        <article ref="article" :key="page" class="grow scroll" tabindex="0"><PageText /></article>
      </div>
    </div>
  </ModalDialog>
</template>

<style scoped>
dialog.help {
  width: 1120px;
}
nav {
  flex: none;
  width: 250px;
  padding: 6px;
  border-right: 1px solid var(--line);
}
nav button {
  justify-content: flex-start;
  text-align: left;
}
.field {
  padding: 10px 28px;
  background: var(--chosen);
}
article {
  padding: 8px 28px 28px;
  outline: none;
  font-size: 14px;
  line-height: 1.6;
}
article > :deep(*) {
  margin-top: 12px;
}
article > :deep(h2) {
  margin-top: 26px;
}
article :deep(:is(ul, ol)) {
  padding-left: 22px;
  list-style: revert;
}
article :deep(a) {
  color: var(--accent);
}
article :deep(table) {
  font-size: 13px;
}
:deep(:is(code, pre)) {
  padding: 1px 4px;
  border-radius: 4px;
  background: var(--ground);
  font-size: 12px;
}
article :deep(pre) {
  padding: 10px 14px;
  overflow: auto;
}
article :deep(.equation) {
  padding: 4px 28px;
  font-size: 15px;
  white-space: pre-wrap;
}
article :deep(.mention) {
  background: var(--caution-ground);
}
</style>
