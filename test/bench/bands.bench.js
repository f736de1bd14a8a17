import { readFileSync } from 'node:fs'
import { quickest, requirePackages, runBuilt } from '../support/programs.js'
import { runMpb } from './mpb.js'

const circle = (radius, epsilon, center = [0, 0]) => ({ type: 'circle', center, radius, epsilon })
const bar = (size) => ({ type: 'rectangle', center: [0, 0], size, epsilon: 11 })
const square = [
  [1, 0],
  [0, 1],
]
const offset = 0.5 / Math.sqrt(3)

const rods = { lattice: square, shapes: [circle(0.2, 8.9)] }
const honeycomb = {
  lattice: [
    [1, 0],
    [0.5, Math.sqrt(3) / 2],
  ],
  shapes: [offset, -offset].map((y) => circle(0.14, 12, [0, y])),
}
const oblique = {
  lattice: [
    [1, 0],
    [0.3, 0.9],
  ],
  shapes: [{ type: 'ellipse', center: [0, 0], radii: [0.35, 0.18], angle: 25, epsilon: 12 }],
}
const veins = { lattice: square, shapes: [circle(0.3, 11), bar([1, 0.1]), bar([0.1, 1])] }

function projectOf(cell, study) {
  return {
    format: 'fieldform',
    version: 1,
    geometries: { cell: { type: 'cell', ...cell } },
    studies: [{ id: 'bands', kind: 'bands', geometry: 'cell', ...study }],
  }
}

/** One run of ours, against MPB at each [resolution, target]. */
function* race(name, cell, study, peers) {
  const { seconds, results } = quickest(3, () => runBuilt(projectOf(cell, { bands: 8, ...study })))
  // MPB's last band is left out of the comparison: where another crosses it, MPB follows the wrong one.
  const lowBands = ({ TE, TM }) => [...TE, ...TM].flatMap((row) => row.toSorted((a, b) => a - b).slice(0, 7))
  const ours = lowBands(results.frequencies)
  for (const [resolution, target] of peers) {
    const peer = runMpb(cell, results.k, resolution)
    const theirs = lowBands(peer.frequencies)
    const difference = Math.max(...theirs.map((value, i) => Math.abs(value - ours[i])))
    const note = `error under ${results.errorEstimate.toExponential(0)}; MPB differs by ${difference.toExponential(0)}`
    yield {
      name: `${name}: 8 bands, ${results.k.length} k, TE and TM, gaps`,
      seconds,
      peer: `MPB, resolution ${resolution}`,
      peerSeconds: peer.seconds,
      target,
      note,
    }
  }
}

export default async function* bands() {
  requirePackages('mpb')
  yield* race('Square rods', rods, { tolerance: 1e-6 }, [
    [32, 1],
    [128, 100],
  ])
  yield* race('Honeycomb', honeycomb, { tolerance: 5e-4 }, [[64, 10]])
  yield* race('Ellipse in an oblique lattice', oblique, { tolerance: 5e-4, path: { steps: 8 } }, [[64, 10]])
  yield* race('Rods joined by veins', veins, { tolerance: 5e-4 }, [[64, 10]])
  const cavity = JSON.parse(readFileSync('resources/examples/defect-cavity.fieldform', 'utf8'))
  for (const threads of [1, 2]) {
    const { seconds, peakBytes } = runBuilt(cavity, { threads })
    yield {
      name: `Cavity in 7 × 7 rods, threads: ${threads}`,
      seconds,
      note: `${Math.round(peakBytes / 2 ** 20)} MB at most`,
    }
  }
}
