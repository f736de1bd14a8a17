import type { Figure } from '@/model/api/figure'
import { spansOf } from '@/model/geometry/bounds'

/** In pixels: what axes, a colour bar and a heading take of a figure's width and height. */
const furniture = [150, 90]
/** The shape in which a chart reads best. */
const chartShape = [1.5, 1]

/** Whether two figures like this one come out larger one above the other than side by side. */
export function isBetterStacked(
  figure: Figure | undefined,
  room?: { width: number; height: number },
): boolean {
  if (!room) return false
  const isToScale = figure?.type === 'field' && !figure.stretch
  const [across, up] = isToScale ? spansOf(figure.bounds) : figure?.type === 'volume' ? [1, 1] : chartShape
  const scaleIn = (width: number, height: number) =>
    Math.min((width - furniture[0]) / across, (height - furniture[1]) / up)
  return scaleIn(room.width, room.height / 2) > scaleIn(room.width / 2, room.height)
}
