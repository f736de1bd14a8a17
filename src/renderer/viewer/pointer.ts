import type { Box, Projection } from '@/figures/projection'
import type { Bounds } from '@/model/api/figure'
import type { Point } from '@/model/geometry/schema'

export function positionIn(element: Element, { clientX, clientY }: MouseEvent): Point {
  const { left, top } = element.getBoundingClientRect()
  return [clientX - left, clientY - top]
}

export const boxHolds = ({ left, top, width, height }: Box, [x, y]: Point): boolean =>
  x >= left && x <= left + width && y >= top && y <= top + height

export interface Drag {
  move(at: Point, event: PointerEvent): void
  /** `hasMoved` is false for a click. */
  end?(hasMoved: boolean, at: Point): void
}

/** Follows a pressed pointer until it is let go. A tremble of a few pixels is still a click. */
export function follow(element: Element, press: PointerEvent, drag: Drag): void {
  const listening = new AbortController()
  const options = { signal: listening.signal }
  let hasMoved = false
  function move(event: PointerEvent): void {
    hasMoved ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > 3
    if (hasMoved) drag.move(positionIn(element, event), event)
  }
  function end(event: PointerEvent): void {
    listening.abort()
    drag.end?.(hasMoved, positionIn(element, event))
  }
  window.addEventListener('pointermove', move, options)
  window.addEventListener('pointerup', end, options)
  window.addEventListener('pointercancel', end, options)
}

/** The view that fills `area` after a drag from one point to another. */
export function panned(projection: Projection, area: Box, from: Point, to: Point): Bounds {
  return projection.viewOf({ ...area, left: area.left + from[0] - to[0], top: area.top + from[1] - to[1] })
}

/** The view that fills `area` after a turn of the wheel, which keeps the point under the pointer in place. */
export function zoomed(projection: Projection, area: Box, [x, y]: Point, wheel: number): Bounds {
  const factor = Math.exp(0.0015 * Math.max(-200, Math.min(200, wheel)))
  const [left, top] = [x + factor * (area.left - x), y + factor * (area.top - y)]
  const view = projection.viewOf({ left, top, width: factor * area.width, height: factor * area.height })
  const isUsable = [0, 1].every((axis) => {
    const span = view.max[axis] - view.min[axis]
    return span > 1e-9 * Math.abs(view.max[axis]) && span < 1e12
  })
  return isUsable ? view : projection.viewOf(area)
}

/** What the keys + and − and the arrows do to a view. */
export function viewAfterKey(key: string, projection: Projection, area: Box): Bounds | undefined {
  const centre: Point = [area.left + area.width / 2, area.top + area.height / 2]
  if (key === '+' || key === '=' || key === '-')
    return zoomed(projection, area, centre, key === '-' ? 200 : -200)
  const step = arrowSteps[key]
  return step && panned(projection, area, [40 * step[0], -40 * step[1]], [0, 0])
}

export const arrowSteps: Record<string, Point | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
}
