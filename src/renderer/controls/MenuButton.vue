<script setup lang="ts">
import { NDropdown } from 'naive-ui'
import { ref, useTemplateRef } from 'vue'
import LineIcon from './LineIcon.vue'
import { menuOptions, type MenuItem } from './menu-item'

const props = defineProps<{ label: string; items: MenuItem[] }>()
// A dialog covers all that lies outside it, so its menus must open within it.
const button = useTemplateRef('button')
const isOpen = ref(false)

function choose(index: number) {
  return props.items[index].perform()
}
</script>

<template>
  <NDropdown
    v-model:show="isOpen"
    :to="button?.closest('dialog') ?? 'body'"
    trigger="click"
    size="small"
    placement="bottom-start"
    :options="menuOptions(items)"
    @select="choose"
  >
    <button
      ref="button"
      type="button"
      class="quiet"
      aria-haspopup="menu"
      :aria-expanded="isOpen"
      :aria-label="label"
      :title="label"
      @keydown.enter="isOpen && $event.preventDefault()"
    >
      <slot><LineIcon name="more" /></slot>
    </button>
  </NDropdown>
</template>
