import { boxAround, boxSearch } from '@/model/geometry/box-tree'
import { between } from '@/model/geometry/plane'
import type { DomainShape, Point } from '@/model/geometry/schema'
import { isPlaneShape, outlinesOf } from '@/model/geometry/shapes'
import { chordsPerCircle } from './path'

const scanLines = 4000

/**
 * The area that is not void where shapes overlap and the later one wins. The midpoint rule on horizontal strips,
 * which also part at horizontal sides, where the width jumps.
 */
export function paintedArea(shapes: DomainShape[]): number {
  const chords = shapes.length > 1000 ? chordsPerCircle / 4 : chordsPerCircle
  const sides = shapes.flatMap((shape, owner) =>
    (isPlaneShape(shape) ? outlinesOf(shape, chords) : []).flatMap((ring) =>
      ring.map((from, i) => ({ from, to: ring[(i + 1) % ring.length], owner })),
    ),
  )
  const sidesNear = boxSearch(sides.map(({ from, to }) => boxAround([from, to])))
  const [left, bottom, right, top] = boxAround(sides.map(({ from }): Point => from))
  const even = Array.from({ length: scanLines + 1 }, (_, i) => bottom + ((top - bottom) * i) / scanLines)
  const jumps = sides.filter(({ from, to }) => from[1] === to[1]).map(({ from }) => from[1])
  const levels = [...new Set([...even, ...jumps])].sort((a, b) => a - b)

  function widthAt(y: number): number {
    const crossings = sidesNear([left, y, right, y])
      .map((index) => sides[index])
      .filter(({ from, to }) => from[1] > y !== to[1] > y)
      .map(({ from, to, owner }) => ({ x: between(from, to, (y - from[1]) / (to[1] - from[1]))[0], owner }))
      .sort((a, b) => a.x - b.x)
    const within = new Set<number>()
    return crossings.reduce((width, { x, owner }, i) => {
      if (!within.delete(owner)) within.add(owner)
      const isFilled = within.size > 0 && shapes[Math.max(...within)].role !== 'void'
      return isFilled ? width + crossings[i + 1].x - x : width
    }, 0)
  }
  return levels
    .slice(1)
    .reduce((area, high, i) => area + (high - levels[i]) * widthAt((high + levels[i]) / 2), 0)
}
