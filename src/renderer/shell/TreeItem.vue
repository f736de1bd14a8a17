<script setup lang="ts">
import { computed } from 'vue'
import type { IconName } from '../controls/icons'
import LineIcon from '../controls/LineIcon.vue'
import type { MenuItem } from '../controls/menu-item'
import MenuButton from '../controls/MenuButton.vue'
import { useProject, type Selection } from '../state/project'

const props = defineProps<{
  selection: Selection
  title: string
  icon?: IconName
  menu?: MenuItem[]
  hasFault?: boolean
}>()
const project = useProject()
const isCurrent = computed(() => JSON.stringify(project.selection) === JSON.stringify(props.selection))
</script>

<template>
  <li class="row" :class="{ current: isCurrent, inner: !icon }">
    <button
      class="quiet grow item"
      :aria-current="isCurrent"
      :title="title"
      @click="project.selection = selection"
    >
      <LineIcon v-if="icon" :name="icon" />
      <span class="grow clipped">{{ title }}</span>
      <span v-if="hasFault" class="badge failed" title="It has a fault">!</span>
      <slot />
    </button>
    <span v-if="menu" class="menu"><MenuButton :label="`Actions for ${title}`" :items="menu" /></span>
  </li>
</template>

<style scoped>
li {
  position: relative;
  gap: 0;
  border-radius: 5px;
}
button.item {
  flex: 1 1 0;
  gap: 7px;
  text-align: left;
}
.inner .item {
  padding-left: 29px;
}
.current,
.current button.item:hover {
  background: var(--chosen);
  color: var(--accent);
}
.menu {
  position: absolute;
  right: 0;
  border-radius: 5px;
  background: var(--hover);
  opacity: 0;
}
li:hover .menu,
.menu:focus-within {
  opacity: 1;
}
</style>
