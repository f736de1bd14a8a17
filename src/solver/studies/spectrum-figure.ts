import type { Figure, Series } from '@/model/api/figure'
import { amplitudeSpectrum } from '../numerics/spectrum'

/** Fewer samples have no spectrum worth a figure. */
const leastSamples = 16
/** The plot ends where every curve has fallen for good below this share of the highest peak. */
const faintShare = 1e-3

/** The values at as many evenly spaced times, for a long run records only some of its steps. */
function resampled({ x, y }: Series, step: number): Float64Array {
  let next = 1
  return Float64Array.from(x, (_, index) => {
    const time = x[0] + index * step
    while (next < x.length - 1 && x[next] < time) next++
    return y[next - 1] + ((y[next] - y[next - 1]) * (time - x[next - 1])) / (x[next] - x[next - 1])
  })
}

/** The spectra of some histories that share their times, as one figure or none. */
export function spectrumFigures(histories: Series[], title: string, label: string): Figure[] {
  const times = histories[0]?.x ?? []
  if (times.length < leastSamples) return []
  const step = (times[times.length - 1] - times[0]) / (times.length - 1)
  const spectra = histories.map((history) => amplitudeSpectrum(resampled(history, step), step))
  const highest = spectra.reduce(
    (most, { amplitudes }) => amplitudes.reduce((a, b) => Math.max(a, b), most),
    0,
  )
  if (highest === 0) return []
  const ends = spectra.map(({ amplitudes }) =>
    amplitudes.findLastIndex((value) => value > faintShare * highest),
  )
  const shown = Math.max(...ends) + 2
  const series = spectra.map(({ frequencies, amplitudes }, index) => ({
    label: histories[index].label,
    x: frequencies.slice(0, shown),
    y: amplitudes.slice(0, shown),
  }))
  const caption =
    'The modulus of the Fourier transform, with the end of the record tapered. Peaks nearer than one over its length merge.'
  const x = { label: 'Frequency, in cycles per unit of time' }
  return [{ type: 'curves', name: 'spectrum', title, caption, x, y: { label }, series }]
}
