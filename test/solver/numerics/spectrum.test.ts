import { expect, it } from 'vitest'
import { amplitudeSpectrum } from '@/solver/numerics/spectrum'

it('gives the transform of a Gaussian burst', () => {
  const step = 0.01
  const burst = Array.from(
    { length: 1000 },
    (_, i) => Math.exp(-4 * (i * step - 3) ** 2) * Math.cos(10 * Math.PI * i * step),
  )
  const { frequencies, amplitudes } = amplitudeSpectrum(burst, step)
  expect(frequencies.at(-1)).toBeCloseTo(50, 9)
  frequencies.forEach((frequency, bin) => {
    const exact = (Math.sqrt(Math.PI) / 4) * Math.exp(-((Math.PI * (frequency - 5)) ** 2) / 4)
    expect(amplitudes[bin]).toBeCloseTo(exact, 9)
  })
})
