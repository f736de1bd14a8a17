// More points for a sweep. A point's run is filed under its values, so the old values must come out exactly again.
import { roundToDigits } from '../core/format'
import type { Json } from '../core/json'
import { expandValues } from './plan'

export type Extension = 'before' | 'after' | 'between'

/** The values with one more step at an end, or with every step halved. `spacing` is that of a range; a list has none. */
export function extendValues(values: number[], extension: Extension, spacing?: 'even' | 'log'): Json {
  const isLog = spacing === 'log'
  const beyond = (end: number, inner: number) => (isLog ? (end * end) / inner : 2 * end - inner)
  const middle = (a: number, b: number) => (isLog ? Math.sign(a) * Math.sqrt(a * b) : (a + b) / 2)
  const extended = {
    before: [beyond(values[0], values[1]), ...values],
    after: [...values, beyond(values.at(-1)!, values.at(-2)!)],
    between: values.flatMap((value, i) => (i ? [middle(values[i - 1], value), value] : [value])),
  }[extension].map((value) => roundToDigits(value, 12))
  if (!spacing) return extended
  const range = { from: extended[0], to: extended.at(-1)!, count: extended.length }
  const again = expandValues({ ...range, spacing })
  // Where rounding would move an old point, the range becomes a list.
  if (!values.every((value) => again.includes(value))) return extended
  return isLog ? { ...range, spacing } : range
}
