<script setup lang="ts">
// What a file holds: layers and pieces to tick, and what was dropped.
import { computed } from 'vue'
import type { Selection } from '@/formats/selection'
import type { Imported, Piece } from '@/model/api/imported'
import { formatNumber } from '@/model/core/format'
import { spansOf } from '@/model/geometry/bounds'

const props = defineProps<{ imported: Imported; selection?: Selection; scale: number }>()
const omitted = defineModel<number[]>('omitted', { required: true })
const emit = defineEmits<{ layers: [names: string[]]; point: [name: string | undefined] }>()
const mostListed = 300

function sizeOf({ shape, bounds }: Piece): string {
  const length = (value: number) => formatNumber(props.scale * value, 4)
  if (shape.type === 'circle') return `Ø ${length(2 * shape.radius)}`
  if (shape.type === 'cylinder') return `Ø ${length(2 * shape.radius)} × ${length(shape.length!)}`
  return spansOf(bounds).map(length).join(' × ')
}

const rows = computed(() =>
  props.imported.pieces.slice(0, mostListed).map((piece, index) => ({
    number: index + 1,
    name: props.selection?.shapes[props.selection.numbers.indexOf(index + 1)]?.name,
    size: sizeOf(piece),
  })),
)

function togglePiece(number: number) {
  omitted.value = omitted.value.includes(number)
    ? omitted.value.filter((each) => each !== number)
    : [...omitted.value, number]
}

function toggleLayer(toggled: string) {
  const taken = props.imported.layers.filter(({ name, isTaken }) => isTaken !== (name === toggled))
  emit(
    'layers',
    taken.map(({ name }) => name),
  )
}
</script>

<template>
  <div class="contents stack padded scroll">
    <section v-if="imported.layers.length > 1 || imported.layers[0]?.isTaken === false" aria-label="Layers">
      <h3>Layers</h3>
      <label v-for="{ name, isTaken } in imported.layers" :key="name" class="row">
        <input type="checkbox" :checked="isTaken" @change="toggleLayer(name)" />{{ name }}
      </label>
    </section>
    <section aria-label="Kept" @mouseleave="emit('point', undefined)">
      <h3>Kept</h3>
      <label
        v-for="{ number, name, size } in rows"
        :key="number"
        class="row"
        @mouseenter="emit('point', name)"
        @focusin="emit('point', name)"
      >
        <input
          type="checkbox"
          :checked="Boolean(name)"
          :disabled="!name && !omitted.includes(number)"
          @change="togglePiece(number)"
        />
        <span class="grow" :class="{ muted: !name }">{{ name ?? 'left out' }}</span>
        <span class="muted small">{{ size }}</span>
      </label>
      <p v-if="imported.pieces.length > mostListed" class="muted small">
        and {{ imported.pieces.length - mostListed }} more
      </p>
    </section>
    <section aria-label="Dropped">
      <h3>Dropped</h3>
      <p v-for="line in imported.dropped.length ? imported.dropped : ['Nothing']" :key="line" class="small">
        {{ line }}
      </p>
    </section>
  </div>
</template>

<style scoped>
.contents {
  flex: none;
  width: 260px;
  border-left: 1px solid var(--line);
  overflow-wrap: anywhere;
}
label {
  padding: 2px 0;
}
</style>
