<script setup lang="ts">
// The foot of the window. Notices have their place here, so that they cover nothing.
import LineIcon from '../controls/LineIcon.vue'
import NoticeList from '../controls/NoticeList.vue'
import { helpTopic, isPaletteOpen } from '../state/overlays'
import { useHelp } from '../help/topics'
import { paletteKeys } from './commands'

const { currentTopic } = useHelp()
</script>

<template>
  <footer class="row small">
    <div class="grow"><NoticeList /></div>
    <button class="quiet muted" aria-label="Find a command" @click="isPaletteOpen = true">
      <LineIcon name="search" />Find a command <kbd>{{ paletteKeys }}</kbd>
    </button>
    <button class="quiet muted" aria-label="Help" @click="helpTopic = currentTopic()">
      <LineIcon name="help" />Help <kbd>F1</kbd>
    </button>
  </footer>
</template>

<style scoped>
footer {
  flex: none;
  align-items: flex-end;
  padding-right: 6px;
  border-top: 1px solid var(--line);
}
</style>
