<script setup lang="ts">
import IconButton from '../controls/IconButton.vue'
import LineIcon from '../controls/LineIcon.vue'
import MenuButton from '../controls/MenuButton.vue'
import type { TreeNode } from './tree-nodes'

defineProps<{ node: TreeNode }>()
</script>

<template>
  <div class="row item" :title="[node.label, node.tooltip].filter(Boolean).join('\n')">
    <LineIcon v-if="node.icon" :name="node.icon" />
    <div class="grow">
      <div class="row">
        <span class="grow clipped" :class="{ heading: !node.selection }">{{ node.label }}</span>
        <span v-if="node.badge" class="badge" :class="node.badge.tone">{{ node.badge.text }}</span>
        <span v-else-if="node.aside" class="muted detail">{{ node.aside }}</span>
      </div>
      <div v-if="node.detail" class="muted detail clipped">{{ node.detail }}</div>
    </div>
    <span v-if="node.menu" class="row" :class="{ menu: !node.addLabel }" @click.stop>
      <MenuButton v-if="!node.addLabel" :label="`Actions for ${node.label}`" :items="node.menu" />
      <IconButton
        v-else-if="node.key === 'Studies'"
        icon="add"
        :label="node.addLabel"
        @click="node.menu[0].perform()"
      />
      <MenuButton v-else :label="node.addLabel" :items="node.menu"><LineIcon name="add" /></MenuButton>
    </span>
  </div>
</template>

<style scoped>
.item {
  position: relative;
  min-height: 27px;
}
.heading {
  color: var(--muted);
  font-size: 11px;
  font-weight: 600;
  letter-spacing: 0.05em;
  text-transform: uppercase;
}
.detail {
  font-size: 11px;
  font-variant-numeric: tabular-nums;
}
div.detail {
  margin: -2px 0 2px;
}
.menu {
  position: absolute;
  right: 0;
  border-radius: 5px;
  background: var(--hover);
  opacity: 0;
}
.item:hover .menu,
.menu:focus-within {
  opacity: 1;
}
</style>
