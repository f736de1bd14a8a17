import { quickest, runBuilt } from '../support/programs.js'
import { fftwSeconds } from './fftw.js'

function run(keys) {
  const projection = [
    [1, 0, 'sqrt(5)', 0],
    [0, 1, 0, 'sqrt(5)'],
  ]
  const study = { id: 's', kind: 'moire-modes', projection, potential: '1/(1 + waves^2)', modes: 1, ...keys }
  return runBuilt({ format: 'fieldform', version: 1, studies: [study] })
}

export default async function* () {
  const reduced = quickest(5, () => run({ grid: 20, cutoff: 10 }))
  yield {
    name: 'Moiré: the lowest mode on 20⁴, cut-off 10',
    seconds: reduced.seconds,
    peer: '1,000 real FFTW transforms',
    peerSeconds: 1000 * fftwSeconds([20, 20, 20, 20]),
    target: 1,
    note: `${reduced.results.iterations} iterations; figures included`,
  }
  const plain = run({ grid: 30 })
  const note = `${plain.results.unknowns} unknowns in ${Math.round(plain.peakBytes / 2 ** 20)} MB, against a target of 1 GB`
  yield { name: 'Moiré: the lowest mode on 30⁴, no cut-off', seconds: plain.seconds, note }
}
