<script setup lang="ts">
import { NDropdown, NTree, type TreeOption } from 'naive-ui'
import { computed, h, ref, shallowRef } from 'vue'
import LineIcon from '../controls/LineIcon.vue'
import { menuOptions, type MenuItem } from '../controls/menu-item'
import { useProject } from '../state/project'
import { useRuns } from '../state/runs'
import TreeItem from './TreeItem.vue'
import { selectionKey, useTreeNodes, type TreeNode } from './tree-nodes'

const project = useProject()
const { editing } = project
const runs = useRuns()
const nodes = useTreeNodes()
const selectedKey = computed(() => selectionKey(project.selection))

/** It is the folded branches that are listed, so that a new one starts open. */
const folded = ref<string[]>([])
const branchKeys = (level: TreeNode[]): string[] =>
  level.flatMap(({ key, children }) => (children ? [key, ...branchKeys(children)] : []))
const expanded = computed({
  get: () => branchKeys(nodes.value).filter((key) => !folded.value.includes(key)),
  set: (keys) => (folded.value = branchKeys(nodes.value).filter((key) => !keys.includes(key))),
})

const contextMenu = shallowRef<{ x: number; y: number; items: MenuItem[] }>()

function performItem(index: number) {
  const item = contextMenu.value?.items[index]
  contextMenu.value = undefined
  return item?.perform()
}

function select(_keys: unknown, _options: unknown, { node }: { node: TreeOption | null }) {
  const { selection } = node as TreeNode
  if (selection && selectionKey(selection) !== selectedKey.value) project.selection = selection
}

const renderLabel = ({ option }: { option: TreeOption }) => h(TreeItem, { node: option as TreeNode })
const clickAction = ({ option }: { option: TreeOption }) => (option.selection ? 'default' : 'toggleExpand')

function nodeProps({ option }: { option: TreeOption }) {
  const { key, label, children, menu } = option as TreeNode
  return {
    role: 'treeitem',
    'aria-label': label,
    'aria-selected': key === selectedKey.value,
    'aria-expanded': children && !folded.value.includes(key),
    onContextmenu(event: MouseEvent) {
      event.preventDefault()
      contextMenu.value = menu && { x: event.clientX, y: event.clientY, items: menu }
    },
  }
}

const treeTheme = {
  fontSize: '13px',
  nodeHeight: '27px',
  nodeWrapperPadding: '0',
  nodeBorderRadius: '5px',
  nodeTextColor: 'var(--ink)',
  nodeColorHover: 'var(--hover)',
  nodeColorPressed: 'var(--hover)',
  nodeColorActive: 'var(--chosen)',
  arrowColor: 'var(--muted)',
}

/** Undo can take away a study or a sweep that is running. */
const strayJobs = computed(() =>
  runs.jobs.filter(({ study, sweep }) =>
    sweep === undefined
      ? !editing.project.studies.some(({ id }) => id === study)
      : !editing.document.sweeps?.some(({ id }) => id === sweep),
  ),
)
</script>

<template>
  <nav class="scroll grow" aria-label="Project">
    <button
      class="quiet root"
      :aria-pressed="selectedKey === 'project'"
      @click="project.selection = { type: 'project' }"
    >
      <LineIcon name="folder" />Project
      <span v-if="editing.project.generalProblems.length" class="badge failed">Fault</span>
    </button>
    <NTree
      v-model:expanded-keys="expanded"
      role="tree"
      aria-label="Contents of the project"
      block-line
      :animated="false"
      :cancelable="false"
      :indent="10"
      :data="nodes"
      :selected-keys="[selectedKey]"
      :render-label="renderLabel"
      :node-props="nodeProps"
      :override-default-node-click-behavior="clickAction"
      :theme-overrides="treeTheme"
      @update:selected-keys="select"
    />
    <NDropdown
      v-if="contextMenu"
      show
      trigger="manual"
      size="small"
      placement="bottom-start"
      :x="contextMenu.x"
      :y="contextMenu.y"
      :options="menuOptions(contextMenu.items)"
      @select="performItem"
      @clickoutside="contextMenu = undefined"
      @update:show="contextMenu = undefined"
    />
    <p v-for="job in strayJobs" :key="job.id" class="note small" role="status">
      "{{ job.sweep ?? job.study }}" is deleted, and still running.
      <button class="link" @click="runs.cancel(job)">
        {{ job.state === 'cancelling' ? 'Stop now' : 'Cancel' }}
      </button>
    </p>
    <p v-for="message in runs.results.damaged" :key="message" class="note small" role="alert">
      {{ message }}
    </p>
  </nav>
</template>

<style scoped>
nav {
  padding: 6px 8px 6px 4px;
}
button.root {
  justify-content: flex-start;
  width: 100%;
  font-weight: 600;
}
:deep(.n-tree .n-tree-node) {
  transition: none;
}
:deep(.n-tree .n-tree-node-switcher) {
  width: 16px;
}
:deep(.n-tree .n-tree-node-content),
:deep(.n-tree .n-tree-node-content .n-tree-node-content__text) {
  min-width: 0;
  border-bottom: 0;
}
.note {
  margin-top: 8px;
}
</style>
