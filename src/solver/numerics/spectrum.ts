// The spectrum of a time history.
import Fft from 'fft.js'

/** Zeros make the record so many times as long, which draws a peak by enough points to read its top. */
const padding = 4
/** The share of the record over which its end fades, lest a signal that is cut off should spread over all frequencies. */
const fadingShare = 0.2

/**
 * |∫ s(t) exp(−2πi f t) dt| from f = 0 to Nyquist's frequency, for samples `step` apart. A signal starts from rest,
 * so only its end is tapered, by half a cosine.
 */
export function amplitudeSpectrum(samples: ArrayLike<number>, step: number) {
  const size = 2 ** Math.ceil(Math.log2(padding * samples.length))
  const tapered = new Float64Array(size)
  for (let i = 0; i < samples.length; i++) {
    const left = (samples.length - i) / (fadingShare * samples.length)
    tapered[i] = samples[i] * (left < 1 ? (1 - Math.cos(Math.PI * left)) / 2 : 1)
  }
  const transform = new Float64Array(2 * size)
  new Fft(size).realTransform(transform, tapered)
  const frequencies = Float64Array.from({ length: size / 2 + 1 }, (_, bin) => bin / (size * step))
  const amplitudes = frequencies.map(
    (_, bin) => step * Math.hypot(transform[2 * bin], transform[2 * bin + 1]),
  )
  return { frequencies, amplitudes }
}
