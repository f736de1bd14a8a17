import { builtCommand, requirePackages, runProgram, withFiles } from '../support/programs.js'
import { runMpb } from './mpb.js'

const lattice = [
  [1, 0],
  [0, 1],
]
const rodsOf = (radius) => ({ lattice, shapes: [{ type: 'circle', center: [0, 0], radius, epsilon: 8.9 }] })

/** The tolerance is far under MPB's error at resolution 32. */
const project = {
  format: 'fieldform',
  version: 1,
  parameters: { r: 0.2 },
  geometries: { rods: { type: 'cell', ...rodsOf('r') } },
  studies: [{ id: 'bands', kind: 'bands', geometry: 'rods', bands: 8, tolerance: 1e-4 }],
}

/** The whole command is timed: starting its processes and saving its results too. */
function gapMap(jobs) {
  const args = ['sweep', 'map.fieldform', '--vary', 'r=0.1:0.45:50', '--jobs', `${jobs}`, '--threads', '1']
  const { output, seconds } = withFiles({ 'map.fieldform': JSON.stringify(project) }, (cwd) =>
    runProgram(process.execPath, [builtCommand, ...args, '--json'], { cwd }),
  )
  const { runs } = JSON.parse(output)
  if (runs.some(({ status }) => status !== 'converged')) throw new Error('A point did not converge.')
  return { runs, seconds }
}

export default async function* sweep() {
  requirePackages('mpb')
  const { runs, seconds } = gapMap(2)
  const peers = runs
    .filter((_, index) => index % 5 === 2)
    .map(({ parameters, results }) => runMpb(rodsOf(parameters.r), results.k, 32))
  yield {
    name: `Gap map of rods: 50 radii, 8 bands, ${runs[0].results.k.length} k, TE and TM, two jobs`,
    seconds,
    peer: 'MPB, resolution 32, 10 of the radii',
    peerSeconds: peers.reduce((sum, peer) => sum + peer.seconds, 0),
    target: 1,
  }
  yield { name: 'The same map', seconds, peer: 'One job', peerSeconds: gapMap(1).seconds, target: 1.7 }
}
