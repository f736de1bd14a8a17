import type { z } from 'zod'
import type { Bounds } from '../../../api/figure'
import { group, number, vector } from '../../../schema/builders'

/** The part of unbounded space that the figures show at first. */
export const windowField = group(
  { label: 'Window', help: 'The part of space that the figures show. It does not affect the solution.' },
  {
    center: vector({
      label: 'Centre',
      help: 'It may lie any distance away.',
      minLength: 1,
      automatic: 'the origin',
    }).optional(),
    size: number({
      label: 'Width',
      help: 'Along each axis.',
      above: 0,
      automatic: 'several periods',
    }).optional(),
  },
).prefault({})

export type WindowInput = z.output<typeof windowField>

export function windowBounds({ center, size }: WindowInput, dimension: number, defaultSize: number): Bounds {
  const middle = Array.from({ length: dimension }, (_, axis) => center?.[axis] ?? 0)
  const half = (size ?? defaultSize) / 2
  return { min: middle.map((value) => value - half), max: middle.map((value) => value + half) }
}
