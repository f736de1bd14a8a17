<script setup lang="ts">
import katex from 'katex'
import { useTemplateRef, watchPostEffect } from 'vue'

const props = defineProps<{ tex: string }>()
const holder = useTemplateRef('holder')
// The browser sets MathML itself, so KaTeX's fonts need not be bundled.
watchPostEffect(() => {
  if (holder.value) katex.render(props.tex, holder.value, { output: 'mathml', displayMode: true })
})
</script>

<template>
  <div ref="holder" class="typeset" />
</template>

<style scoped>
.typeset {
  font-size: 17px;
}
</style>
