import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { runnerImport } from 'vite'
import { quickest, runBuilt } from '../support/programs.js'
import { fftwSeconds } from './fftw.js'

function run(example, id, keys = {}) {
  const { studies } = JSON.parse(readFileSync(`resources/examples/${example}.fieldform`, 'utf8'))
  const study = { ...studies.find((each) => each.id === id), ...keys }
  return runBuilt({ format: 'fieldform', version: 1, studies: [study] })
}

function distance({ results }, published, tolerance) {
  const error = Math.abs(results.energy - published)
  if (error > tolerance) throw new Error(`The energy is ${results.energy}, and ${published} is published.`)
  return `${results.iterations} iterations, to ${error.toExponential(0)} of the published energy; figures included`
}

const published = [
  ['σ phase, 256 × 256 × 128', 'crystal-sigma', 'sigma', [256, 256, 128], -0.93081648457086, 1e-10],
  ['dodecagonal, 38⁴', 'crystal-dodecagonal', 'quasicrystal', 38, -15.9748632381564, 5e-9],
  ['binary decagonal, 38⁴', 'crystal-decagonal', 'quasicrystal', 38, -0.0154929536255898, 1e-11],
]

const comparisons = [
  ['gyroid, 32³', 'crystal-schemes', 'gyroid'],
  ['σ phase, 32 × 32 × 16', 'crystal-schemes', 'sigma'],
  ['dodecagonal, 12⁴', 'crystal-schemes', 'dodecagonal'],
  ['binary decagonal, 12⁴', 'crystal-block-schemes', 'decagonal'],
  ['chessboard, 16²', 'crystal-block-schemes', 'chessboard'],
]

/** One row for each case: the default's time, and every other scheme's as a multiple of it. */
function sideBySide(name, example, id) {
  const { studies } = JSON.parse(readFileSync(`resources/examples/${example}.fieldform`, 'utf8'))
  const schemes = studies.find((each) => each.id === id).compare.filter(({ energyWindow }) => !energyWindow)
  // The default runs again at the end, when the code is as warm as it was for the others.
  const { methods, seconds, iterations } = run(example, id, {
    compare: [...schemes, 'hybrid', 'conjugate-gradient'],
  }).results.comparison
  const others = methods.map(
    (method, i) => `${method}: ${(seconds[i] / seconds.at(-1)).toFixed(1)}× (${iterations[i]})`,
  )
  return {
    name: `Crystals: every scheme, ${name}`,
    seconds: seconds.at(-1),
    note: `The default, in ${iterations[0]} iterations. Times and iterations of the others: ${others.slice(1, -1).join('; ')}`,
  }
}

export default async function* () {
  const gyroid = quickest(3, () => run('crystal-gyroid', 'gyroid'))
  yield {
    name: 'Crystals: the gyroid on 128³',
    seconds: gyroid.seconds,
    peer: '400 real FFTW transforms',
    peerSeconds: 400 * fftwSeconds([128, 128, 128]),
    target: 1,
    note: distance(gyroid, -12.94291551898271, 1e-10),
  }
  for (const [name, example, id, grid, energy, tolerance] of published) {
    const result = run(example, id, { grid })
    const note = distance(result, energy, tolerance)
    yield {
      name: `Crystals: ${name}`,
      seconds: result.seconds,
      peer: 'A minute',
      peerSeconds: 60,
      target: 1,
      note,
    }
  }
  const { module } = await runnerImport(resolve(import.meta.dirname, 'crystal-step.ts'), {
    resolve: { alias: { '@': resolve('src') } },
  })
  yield {
    name: 'Crystals: a growth step on 512²',
    seconds: module.stepSeconds(),
    peer: '5 of our own transforms',
    peerSeconds: 5 * module.transformSeconds([512, 512]),
    target: 1,
  }
  for (const comparison of comparisons) yield sideBySide(...comparison)
}
