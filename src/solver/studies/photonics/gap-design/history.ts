import type { Axis, CurvesFigure } from '@/model/api/figure'

export const ratioAxis: Axis = { label: 'Gap–midgap ratio', unit: 'percent' }

export interface HistoryEntry {
  label: string
  ratio: number
  /** Entries in a row are joined by a line if they agree in this and the label. */
  run?: number
  /** Drawn as a dot. */
  isApart?: boolean
}

export function historyFigure(entries: HistoryEntry[], caption: string): CurvesFigure {
  const series: { label: string; x: number[]; y: number[]; style: 'line' | 'points' }[] = []
  entries.forEach(({ label, ratio, run, isApart }, index) => {
    const previous = entries[index - 1]
    if (label !== previous?.label || run !== previous.run)
      series.push({ label, x: [], y: [], style: isApart ? 'points' : 'line' })
    series.at(-1)!.x.push(index + 1)
    series.at(-1)!.y.push(100 * ratio)
  })
  const axes = { x: { label: 'Designs tried' }, y: ratioAxis }
  return { type: 'curves', name: 'history', title: 'Search', caption, ...axes, series }
}
