// What a run recorded as it went, against its iterations or its time.
import type { Axis, CurvesFigure, Series } from '@/model/api/figure'

export const timeAxis: Axis = { label: 'Time', unit: 'time' }
export const iterationAxis: Axis = { label: 'Iteration' }

export interface Curve<Reading> extends Pick<Series, 'label' | 'style' | 'second'> {
  /** Nothing, for a reading that does not have it. */
  value(reading: Reading, index: number): number | undefined
}

export interface History<Reading> extends Omit<CurvesFigure, 'type' | 'series'> {
  /** A reading's place along x. Without it, that is its index. */
  at?(reading: Reading, index: number): number
  curves: Curve<Reading>[]
  /** A curve is thinned to about so many points, beyond its first tenth of these, where a relaxation is fastest. */
  mostPoints?: number
}

export function historySeries<Reading>(
  readings: readonly Reading[],
  { value, ...look }: Curve<Reading>,
  { at = (_, index) => index, mostPoints = Infinity }: Pick<History<Reading>, 'at' | 'mostPoints'> = {},
): Series {
  const present = [...readings.keys()].filter((index) => value(readings[index], index) !== undefined)
  const stride = Math.max(1, Math.ceil(present.length / mostPoints))
  const kept = present.filter(
    (_, place) => place < mostPoints / 10 || place % stride === 0 || place === present.length - 1,
  )
  return {
    // A line through one point would show nothing.
    ...(kept.length === 1 && { style: 'points' }),
    ...look,
    x: Float64Array.from(kept, (index) => at(readings[index], index)),
    y: Float64Array.from(kept, (index) => value(readings[index], index)!),
  }
}

/** Curves with no point are left out. */
export function historyFigure<Reading>(
  readings: readonly Reading[],
  { curves, at, mostPoints, ...figure }: History<Reading>,
): CurvesFigure {
  const series = curves.map((curve) => historySeries(readings, curve, { at, mostPoints }))
  return { type: 'curves', ...figure, series: series.filter(({ x }) => x.length > 0) }
}
