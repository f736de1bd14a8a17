import { join } from 'node:path'
import { debianPython, quickest, requirePackages, runBuilt, runProgram } from '../support/programs.js'

const rods = {
  type: 'cell',
  lattice: 'square',
  shapes: [{ type: 'circle', center: [0, 0], radius: 0.3, epsilon: 8.9 }],
}
const sweep = { from: 0.05, to: 0.65, count: 200 }

function run(keys, threads = 1) {
  const study = { id: 's', kind: 'transmission', geometry: 'rods', periods: 7, adaptive: false, ...keys }
  return runBuilt({ format: 'fieldform', version: 1, geometries: { rods }, studies: [study] }, { threads })
}

function runMeep(decay) {
  const args = [join(import.meta.dirname, 'meep-spectrum.py'), ...Object.values(sweep), decay].map(String)
  const { output } = runProgram(debianPython, args, { env: { OMP_NUM_THREADS: '1' } })
  return JSON.parse(output.split('\n').find((line) => line.startsWith('{')))
}

function* againstMeep() {
  const exact = run({ frequencies: sweep, tolerance: 1e-10, mesh: { degree: 14 } }).results.T.flat()
  function errorsOf(T) {
    const errors = T.flat()
      .map((value, i) => Math.abs(value - exact[i]))
      .sort((a, b) => a - b)
    return `${errors.at(-1).toExponential(0)} at most, median ${errors[errors.length >> 1].toExponential(0)}`
  }
  const ours = quickest(5, () => run({ frequencies: sweep, tolerance: 1e-5 }))
  for (const decay of [1e-3, 1e-9]) {
    const peer = runMeep(decay)
    yield {
      name: 'Transmission: 200 frequencies through 7 periods',
      seconds: ours.seconds,
      peer: `Meep, resolution 32, mirrored, to a decay of ${decay.toExponential()}`,
      peerSeconds: peer.seconds,
      target: 20,
      note: `error of T ${errorsOf(ours.results.T)}; Meep's ${errorsOf(peer.T)}`,
    }
  }
}

function* againstThinSlab(name, frequencies) {
  for (const [label, mesh] of [
    ['degree 10', { degree: 10 }],
    ['tolerance 1e-6', {}],
  ]) {
    const [thin, thick] = [10, 1e6].map((periods) =>
      quickest(3, () => run({ frequencies, periods, mesh, method: { name } })),
    )
    yield {
      name: `Transmission: 10⁶ periods by ${name}, ${label}`,
      seconds: thick.seconds,
      peer: '10 periods',
      peerSeconds: thin.seconds,
      target: 0.5,
      note: `degrees ${thick.results.degree} and ${thin.results.degree}; frequencies: ${thick.results.T.length}`,
    }
  }
}

export default async function* () {
  requirePackages('python3-meep', 'python3-matplotlib')
  yield* againstMeep()
  yield* againstThinSlab('doubling', { from: 0.05, to: 0.35, count: 200 })
  yield* againstThinSlab('multiscale', [0.15, 0.215, 0.3])
  const map = { frequencies: sweep, angles: { from: 0, to: 80, count: 20 }, tolerance: 1e-5 }
  const [one, two] = [1, 2].map((threads) => quickest(2, () => run(map, threads)))
  yield {
    name: 'Transmission: 200 frequencies × 20 angles on two threads',
    seconds: two.seconds,
    peer: 'One thread',
    peerSeconds: one.seconds,
  }
}
