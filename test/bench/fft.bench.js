import { resolve } from 'node:path'
import { runnerImport } from 'vite'
import { fftwSeconds } from './fftw.js'

const cases = [
  { name: '128³', shape: [128, 128, 128], target: 1 / 2.5 },
  { name: '24⁴', shape: [24, 24, 24, 24] },
  { name: '512²', shape: [512, 512] },
  { name: '38⁴', shape: [38, 38, 38, 38] },
]

export default async function* () {
  const { module } = await runnerImport(resolve(import.meta.dirname, 'fft-times.ts'), {
    resolve: { alias: { '@': resolve('src') } },
  })
  for (const { name, shape, target } of cases) {
    const seconds = module.transformSeconds(shape)
    yield {
      name: `Real FFT, ${name}`,
      seconds,
      peer: 'FFTW, measured plan',
      peerSeconds: fftwSeconds(shape),
      target,
    }
  }
}
