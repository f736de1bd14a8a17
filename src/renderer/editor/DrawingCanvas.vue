<script setup lang="ts">
// The geometry editor's canvas and tools, for a domain or a cell. With a study, it shows its supports and loads.
import { computed, nextTick, ref, shallowRef, watch } from 'vue'
import { drawField } from '@/figures/field/field-scene'
import { geometryFigure } from '@/figures/field/geometry-figure'
import { markerColour } from '@/figures/markers/marker-glyphs'
import type { Bounds, Marker, Stroke } from '@/model/api/figure'
import { formatPath, isWithin } from '@/model/core/problem'
import { outlineOf } from '@/model/geometry/handles'
import { targetLabel, type Target } from '@/model/geometry/picking'
import type { Point } from '@/model/geometry/schema'
import type { PlacementTool } from '@/model/kinds/study-kind'
import type { ResolvedStudy } from '@/model/project/resolve'
import IconButton from '../controls/IconButton.vue'
import TabBar from '../controls/TabBar.vue'
import { figureTheme } from '../state/appearance'
import PlotSurface from '../viewer/PlotSurface.vue'
import SceneLayers from '../viewer/SceneLayers.vue'
import { arrowSteps, type Drag } from '../viewer/pointer'
import FreeMotions from './FreeMotions.vue'
import ImportButton from './ImportButton.vue'
import SelectedSymbol from './SelectedSymbol.vue'
import SelectionOverlay from './SelectionOverlay.vue'
import SpaceView from './SpaceView.vue'
import TargetLight from './TargetLight.vue'
import { useDrawing } from './drawing'
import type { Hit } from './drawing-stage'
import { dragMarker, dragShapeAt, drawShape, paintPixels, type Gesture } from './gestures'
import { gripsOf } from './grips'
import { newEntry, placeEntry, pointedTarget, roundedPoint } from './placing'
import { snapper } from './snapping'
import { shapeTools, type ShapeTool } from './tools'

const props = defineProps<{ name: string; study?: ResolvedStudy }>()
const emit = defineEmits<{ dragging: [isDragging: boolean] }>()
const selected = defineModel<string>('selected')
/** The selected support, load or port, by its field within the study. */
const selectedMarker = computed(() => /^studies\[\d+\]\.(.+)/.exec(selected.value ?? '')?.[1])
const drawing = useDrawing(() => props.name, selected)
const { geometry, editing } = drawing
const tool = shallowRef<ShapeTool | PlacementTool>('select')
const snaps = ref(true)
const size = shallowRef<{ width: number; height: number }>()
const view = shallowRef<Bounds>()
/** The view stands still during a drag, even one that changes the drawing's size. */
const heldView = shallowRef<Bounds>()
const sketch = shallowRef<Point[]>([])
const pointer = shallowRef<Point>()
const isShiftDown = ref(false)
const isRepeating = ref(false)
const chosenView = ref('space')
const views = [
  { name: 'space', title: '3D' },
  { name: 'plan', title: 'Along z' },
]

const cellView = ref('supercell')
const cellViews = [
  { name: 'supercell', title: 'Supercell' },
  { name: 'unit', title: 'Unit cell' },
]
watch(cellView, () => (view.value = undefined))

const domain = computed(() => (geometry.value?.type === 'domain' ? geometry.value : undefined))
const isInSpace = computed(() => domain.value?.size.length === 3 && chosenView.value === 'space')
const kind = computed(() => props.study?.kind)
const placedStudy = computed(
  () => props.study && kind.value && { index: props.study.index, kind: kind.value },
)
/** The colour in which what can be clicked lights up, with a tool that attaches. */
const lightColour = computed(() =>
  typeof tool.value !== 'string' && tool.value.attach
    ? markerColour({ type: tool.value.marker }, figureTheme.value)
    : undefined,
)
const markers = computed<Marker[]>((previous = []) =>
  props.study?.draft ? (kind.value?.markers?.(props.study.draft) ?? []) : previous,
)
const supercell = computed(() => props.study?.draft && kind.value?.supercell?.(props.study.draft))
const isSound = computed(
  () => !editing.problems.some(({ field }) => isWithin(field, formatPath(drawing.root.value))),
)
const motions = computed(
  () => (isSound.value && props.study?.draft && kind.value?.freeMotions?.(props.study.draft)) || [],
)
const figure = computed(() => {
  if (!geometry.value || isInSpace.value) return undefined
  const drawn = geometryFigure(
    geometry.value,
    markers.value,
    kind.value?.groundLabel,
    cellView.value === 'supercell' ? supercell.value : undefined,
  )
  const faults = editing.problems.filter(
    ({ field }) => !field.startsWith('geometries') || isWithin(field, formatPath(drawing.root.value)),
  )
  const marks = faults.flatMap(({ place }): Stroke[] =>
    place ? [{ points: place, dots: true, width: 6, line: 'warning', text: 'Fault here' }] : [],
  )
  return { ...drawn, strokes: [...drawn.strokes!, ...marks] }
})
const scene = computed(() => {
  const options = {
    theme: figureTheme.value,
    units: editing.project.units,
    view: view.value ?? heldView.value,
    canvas: true,
  }
  return figure.value && size.value && drawField(figure.value, { ...options, ...size.value })
})
const grips = computed(() =>
  scene.value && tool.value === 'select' ? gripsOf(drawing, 1 / scene.value.projection.scaleX) : [],
)
const snapping = (isOff = false) => snapper(scene.value!.projection, geometry.value!, snaps.value && !isOff)
const hint = computed(() => {
  if (typeof tool.value === 'string') return shapeTools.find(({ name }) => name === tool.value)!.hint
  if (isRepeating.value) return 'Click the next hole, or press Esc.'
  if (isInSpace.value)
    return tool.value.attach ? 'Click a hole or a face. Shift-click for a point.' : 'Click a point.'
  if (!tool.value.attach || domain.value?.size.length === 3) return 'Click a point, or drag along an edge.'
  return 'Click a hole or an edge, drag along a stretch, or Shift-click for a point.'
})
const banner = computed(() => {
  if (hint.value) return { text: hint.value, look: 'hint' }
  const free =
    motions.value.length > 2 ? 'move freely' : motions.value.map(({ label }) => label).join(', and ')
  return free ? { text: `Add supports: the part can still ${free}.`, look: 'note bad' } : undefined
})

function targetUnder(point: Point): Target | undefined {
  if (!lightColour.value || isShiftDown.value || !domain.value || !scene.value) return undefined
  return pointedTarget(domain.value, point, 1 / scene.value.projection.scaleX)
}
const pointed = computed(() => (pointer.value && !heldView.value ? targetUnder(pointer.value) : undefined))

function chooseTool(next: typeof tool.value) {
  tool.value = next
  isRepeating.value = false
  sketch.value = []
  if (typeof next === 'string' && next !== 'select') chosenView.value = 'plan'
}

/** Bolt holes come several at a time, so a support's tool stays in hand after one. */
function finishEntry(field: string) {
  selected.value = field
  const { type, surface } = markers.value.find((marker) => marker.field && field.endsWith(marker.field)) ?? {}
  if (type === 'support' && surface?.bore) isRepeating.value = true
  else chooseTool('select')
}

async function pickInSpace(hit: Hit | undefined, { shiftKey }: PointerEvent) {
  if (typeof tool.value === 'string') return drawing.select(hit?.target.shape ?? -1)
  if (!hit) return
  const entry = newEntry(drawing, placedStudy.value!, tool.value)
  if (tool.value.attach && !shiftKey) entry.attach(hit.target)
  else if (hit.point) entry.put(roundedPoint(hit.point, domain.value!.size).map((value) => [value, value]))
  else return
  // The new entry's marker comes with the study, which is a property.
  await nextTick()
  finishEntry(entry.field)
}

function finishPolygon() {
  if (sketch.value.length >= 3) drawing.add({ type: 'polygon', points: sketch.value, ...drawing.filling() })
  chooseTool('select')
}

function addCorner(point: Point): Gesture {
  const isAt = (other?: Point) =>
    other && Math.hypot(other[0] - point[0], other[1] - point[1]) * scene.value!.projection.scaleX < 7
  if (isAt(sketch.value[0]) || isAt(sketch.value.at(-1))) finishPolygon()
  else sketch.value = [...sketch.value, point]
  return { move() {} }
}

const gripUnder = ({ target }: Event) => grips.value[Number((target as SVGElement).dataset.grip)]

function gestureAt(from: Point, event: PointerEvent): Gesture | undefined {
  const snapped = snapping(event.altKey).point(from)
  const study = placedStudy.value
  isShiftDown.value = event.shiftKey
  if (typeof tool.value !== 'string')
    return placeEntry(
      newEntry(drawing, study!, tool.value),
      from,
      snapping(event.altKey),
      targetUnder,
      finishEntry,
    )
  if (tool.value === 'polygon') return addCorner(snapped)
  if (tool.value === 'pixels') return paintPixels(drawing, from)
  if (tool.value !== 'select') return drawShape(drawing, tool.value, snapped, () => chooseTool('select'))
  const field = (event.target as Element).closest('[data-field]')?.getAttribute('data-field')
  const marker = markers.value.find((each) => field && each.field === field)
  if (!marker || !study) return gripUnder(event)?.take() ?? dragShapeAt(drawing, from)
  selected.value = `${formatPath(['studies', study.index])}.${field}`
  return dragMarker(drawing, study, marker, from)
}

function press(at: Point, event: PointerEvent): Drag | undefined {
  if (!scene.value || !editing.project.geometries.has(props.name)) return undefined
  const { projection } = scene.value
  const gesture = gestureAt(projection.toWorld(at), event)
  if (!gesture) return undefined
  heldView.value = projection.view
  return {
    move(to, { altKey }) {
      emit('dragging', true)
      gesture.move(projection.toWorld(to), snapping(altKey))
    },
    end(hasMoved) {
      heldView.value = undefined
      gesture.end?.(hasMoved)
      emit('dragging', false)
    },
  }
}

function actionFor({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): (() => void) | undefined {
  if (ctrlKey || metaKey) return key === 'd' ? drawing.duplicate : undefined
  const step = arrowSteps[key]
  const length = scene.value && (shiftKey ? 5 : 1) * snapping().step
  if (step && length && drawing.shape.value) return () => drawing.nudge([length * step[0], length * step[1]])
  if (key === 'Delete' || key === 'Backspace') return drawing.remove
  if (key === 'Enter' && sketch.value.length) return finishPolygon
  if (key === '[' || key === ']') return () => drawing.reorder(key === '[' ? -1 : 1)
  if (key === 'Escape' && tool.value !== 'select') return () => chooseTool('select')
  if (key === 'Escape' && selected.value) return () => drawing.select(-1)
  const named = shapeTools.find((each) => each.key === key.toUpperCase())
  return named && (() => chooseTool(named.name))
}

function onKey(event: KeyboardEvent) {
  const action =
    geometry.value && !(event.target as Element).closest('.import') ? actionFor(event) : undefined
  if (!action || (event.key === 'Enter' && event.target instanceof HTMLButtonElement)) return
  event.preventDefault()
  action()
}

function readout(at: Point): string {
  if (!scene.value) return ''
  if (pointed.value) return targetLabel(domain.value!, pointed.value)
  const [x, y] = snapping().point(scene.value.projection.toWorld(at))
  return `x = ${x}, y = ${y}`
}
</script>

<template>
  <div class="column grow" @keydown.capture="onKey">
    <div class="row wrap tools" role="toolbar" aria-label="Drawing tools">
      <IconButton
        v-for="each in shapeTools"
        :key="each.name"
        :icon="each.name"
        :label="each.label"
        :keys="each.key"
        :aria-pressed="tool === each.name"
        @click="chooseTool(each.name)"
      />
      <IconButton
        icon="snap"
        label="Snap to the grid"
        keys="hold Alt to move freely"
        :aria-pressed="snaps"
        @click="snaps = !snaps"
      />
      <ImportButton v-if="geometry" :drawing="drawing" />
      <span class="grow" />
      <TabBar
        v-if="domain?.size.length === 3"
        v-model="chosenView"
        class="small"
        :tabs="views"
        label="View"
      />
      <TabBar v-if="supercell" v-model="cellView" class="small" :tabs="cellViews" label="View" />
    </div>
    <div
      v-if="kind?.placementTools"
      class="row wrap tools placing"
      role="toolbar"
      aria-label="Supports, loads and ports"
    >
      <button
        v-for="each in kind.placementTools"
        :key="each.label"
        class="small"
        :title="each.help"
        :style="{ '--mark': markerColour({ type: each.marker }, figureTheme) }"
        :aria-pressed="tool === each"
        @click="chooseTool(each)"
      >
        + {{ each.label }}
      </button>
    </div>
    <SelectedSymbol v-if="selectedMarker" :field="selectedMarker" />
    <SpaceView
      v-if="isInSpace && domain"
      :class="{ drawing: tool !== 'select' }"
      :domain="domain"
      :markers="markers"
      :units="editing.project.units"
      :selected="drawing.index.value"
      :selected-marker="selectedMarker"
      :light-colour="lightColour"
      @pick="pickInSpace"
      @unavailable="chosenView = 'plan'"
    >
      <p v-if="banner" class="banner high small" :class="banner.look" role="status">{{ banner.text }}</p>
    </SpaceView>
    <PlotSurface
      v-else
      label="Drawing"
      :class="{ drawing: tool !== 'select' }"
      :plot-at="() => scene"
      :press="press"
      :readout="readout"
      :is-zoomed="Boolean(view)"
      @resize="size = $event"
      @view="view = $event"
      @hover="pointer = $event && scene?.projection.toWorld($event)"
      @pointermove="isShiftDown = $event.shiftKey"
      @dblclick="gripUnder($event)?.remove?.()"
    >
      <SceneLayers v-if="scene" :scene="scene">
        <FreeMotions
          v-if="motions.length && geometry?.type === 'domain'"
          :projection="scene.projection"
          :size="geometry.size"
          :motion="motions[0]"
        />
        <SelectionOverlay
          :projection="scene.projection"
          :shape="drawing.shape.value && outlineOf(drawing.shape.value, geometry!)"
          :grips="grips"
          :sketch="sketch.length && pointer ? [...sketch, snapping().point(pointer)] : sketch"
        />
        <TargetLight
          v-if="pointed"
          :projection="scene.projection"
          :domain="domain!"
          :target="pointed"
          :colour="lightColour!"
        />
      </SceneLayers>
      <p v-else-if="!geometry" class="centred muted">The drawing appears once its fields are right.</p>
      <p v-if="banner" class="banner small" :class="banner.look" role="status">{{ banner.text }}</p>
    </PlotSurface>
  </div>
</template>

<style scoped>
.tools {
  gap: 2px;
  padding: 4px 8px;
}
.placing {
  gap: 4px;
  padding-top: 0;
}
.placing button {
  padding-inline: 7px;
  border-left: 3px solid var(--mark);
}
.drawing,
.drawing :deep(*) {
  cursor: crosshair !important;
}
:deep([data-field]) {
  cursor: grab;
}
.banner {
  position: absolute;
  top: 38px;
  left: 50%;
  width: max-content;
  max-width: 75%;
  transform: translateX(-46%);
  pointer-events: none;
}
.high {
  top: 4px;
  transform: translateX(-50%);
}
.hint {
  padding: 3px 10px;
  border-radius: 5px;
  background: var(--chosen);
  color: var(--accent);
}
</style>
