<script setup lang="ts">
import { CanvasRenderer } from 'echarts/renderers'
import { computed, onUnmounted, shallowRef, useTemplateRef, watchPostEffect } from 'vue'
import { buildChart, panelsOf, type ChartFigure } from '@/figures/charts/chart-options'
import { init, use, type EChartsType } from '@/figures/charts/echarts'
import { formatNumber } from '@/model/core/format'
import { unitOf, type UnitSystem } from '@/model/core/units'
import type { Point } from '@/model/geometry/schema'
import { figureTheme } from '../state/appearance'
import PlotSurface from './PlotSurface.vue'
import { fromPlotScale, nearestPoint, projectionOf } from './chart-points'
import { useFigureView } from './figure-view'
import type { Pick } from './inquiry'
import { boxHolds } from './pointer'

use([CanvasRenderer])

const props = defineProps<{ figure: ChartFigure; units: UnitSystem; bare?: boolean }>()
const emit = defineEmits<{ pick: [pick: Pick] }>()
const holder = useTemplateRef('holder')
const size = shallowRef<{ width: number; height: number }>()
const view = useFigureView()
const pointer = shallowRef<Point>()
const panels = computed(() => panelsOf(props.figure).map((panel, _, [first]) => ({ ...panel, y: first.y })))
const built = computed(
  () =>
    size.value &&
    buildChart(props.figure, {
      ...size.value,
      units: props.units,
      theme: figureTheme.value,
      view: view.value.zoom,
      hidden: view.value.hidden,
      mark: view.value.mark,
      bare: props.bare,
    }),
)

/** What the canvas writes on the plot, for a screen reader. */
const annotations = computed(() =>
  panels.value
    .flatMap(({ spans = [], rules = [] }) => [...spans, ...rules].flatMap(({ label }) => label ?? []))
    .join('; '),
)

let chart: EChartsType | undefined
onUnmounted(() => chart?.dispose())
watchPostEffect(() => {
  if (!built.value || !holder.value) return
  if (!chart) {
    chart = init(holder.value, null, size.value)
    chart.on('legendselectchanged', (event) => {
      const { selected } = event as { selected: Record<string, boolean> }
      view.value.hidden = Object.keys(selected).filter((label) => !selected[label])
    })
  }
  chart.resize(size.value)
  chart.setOption(built.value.option, { notMerge: true })
})

function plotAt(at?: Point) {
  const index = built.value?.plots.findIndex(({ box }) => !at || boxHolds(box, at)) ?? -1
  if (index < 0) return undefined
  const plot = built.value!.plots[index]
  return {
    plot,
    panel: panels.value[index],
    projection: projectionOf(plot, panels.value[index]),
    area: plot.box,
  }
}

function pointAt(at: Point | undefined) {
  const found = at && plotAt(at)
  const point =
    found && nearestPoint(found.plot, found.panel, at, (label) => !view.value.hidden?.includes(label))
  return point && { ...point, ...found }
}

const hovered = computed(() => pointAt(pointer.value))

function readout(): string {
  if (!hovered.value) return ''
  const { series, index, panel } = hovered.value
  const axes = [panel.x, (series.second && panel.secondY) || panel.y]
  const values = [series.x[index], series.y[index]].map((value, axis) =>
    `${formatNumber(value)} ${unitOf(axes[axis].unit, props.units)}`.trim(),
  )
  return `${series.label || axes[1].label}: ${values[1]} at ${panel.x.ticks ? `point ${index + 1}` : values[0]}`
}

function pick(at: Point) {
  const point = pointAt(at)
  if (!point) return
  const { series, index, panel, projection } = point
  const query = { ...series.query, index, x: series.x[index], y: series.y[index] }
  emit('pick', {
    inquiry: panel.onPick,
    query,
    scales: [projection.scaleX, projection.scaleY],
    panel: panels.value.indexOf(panel),
    isSecond: series.second,
  })
}
</script>

<template>
  <PlotSurface
    :label="figure.title"
    :aria-description="annotations"
    :plot-at="plotAt"
    :readout="readout"
    :is-zoomed="Boolean(view.zoom)"
    :tabindex="bare ? -1 : 0"
    @resize="size = $event"
    @view="view.zoom = $event && fromPlotScale($event, panels[0])"
    @hover="pointer = $event"
    @pick="pick"
  >
    <div ref="holder" class="holder" />
    <span v-if="hovered" class="ring" :style="{ left: `${hovered.at[0]}px`, top: `${hovered.at[1]}px` }" />
  </PlotSurface>
</template>

<style scoped>
.holder {
  position: absolute !important;
}
.ring {
  position: absolute;
  width: 11px;
  height: 11px;
  border: 2px solid var(--ink);
  border-radius: 50%;
  transform: translate(-50%, -50%);
  pointer-events: none;
}
</style>
