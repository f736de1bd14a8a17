import { expect, it } from 'vitest'
import { kinds } from '@/model/kinds'
import { runBuilt } from './support/programs.js'
import { exampleProject, prepare } from './support/solve'

// Examples at about ten times their size or more, where the arrays outweigh the program. Few steps are needed.
const enlarged = [
  ['mbb-beam', { cellSize: 0.25, maxIterations: 3 }],
  ['phase-cantilever', { cells: [400, 200], maxIterations: 3 }],
  ['cantilever-3d', { cells: [120, 40, 20], maxIterations: 2 }],
  ['inverter', { cells: [400, 200], maxIterations: 2 }],
  ['inverter-large-stroke', { cells: [190, 95], maxIterations: 1 }],
  ['flow-diffuser', { cells: [384, 384], maxIterations: 3 }],
  ['flow-diffuser-3d', { cells: [70, 70, 70], maxIterations: 1 }],
  ['front-vortex', { cells: [1024, 1024], endTime: 0.01, returnsToStart: false }],
  ['front-dumbbell', { cells: [430, 150, 150], endTime: 0.002 }],
  ['square-rods', { bands: 80, path: { steps: 2 }, tolerance: 1e-4 }],
  [
    'widest-gap-high-band',
    { method: { name: 'topology', epsilon: [1, 11.56], starts: 1, resolution: 128, maxIterations: 3 } },
  ],
  ['slab-spectrum', { frequencies: [2.5], field: {}, mesh: { degree: 14, size: 0.1 } }],
  ['guide-junction', { kSquared: [64], findStopBands: false, mesh: { degree: 8 } }],
  ['superlattice-bands', { z: { from: '-10 - i', to: '10 + i', count: 1000, rows: 100 }, tolerance: 1e-4 }],
  ['pulse-cavity', { cells: [2500, 2500], endTime: 0.02 }],
  ['defect-line', { times: [150], tolerance: 1e-3, mesh: { elements: 40, degree: 8 } }],
  ['moire-twist', { grid: 30, cutoff: 18 }],
  ['quasicrystal-two-materials', { grid: 22, select: { lowest: 6 } }],
  ['bilayer-twisted', { cutoff: 400, endTime: 0.05 }],
  ['packet-scatterers', { points: 800, endTime: 0.02 }],
  ['diffusion-twelvefold', { grid: 30, steps: 2, endTime: 0.1 }],
  ['crystal-gyroid', { grid: 160 }],
  ['crystal-decagonal', { grid: 36, method: 'hybrid' }],
  ['growth-patterns', { box: [800, 800], endTime: 3 }],
  [
    'growth-barrier',
    { box: ['128*pi', '224*pi/sqrt(3)'], grid: 800, path: { iterations: 2, maxIterations: 5 } },
  ],
  ['boundary-quasiperiodic', { halfLength: '40*pi', tangentialModes: 24, maxIterations: 22 }],
  ['boundary-quasiperiodic', { halfLength: '40*pi', tangentialModes: 24, method: 'sav', maxIterations: 3 }],
]

function enlarge(name, changes) {
  const project = exampleProject(name)
  return { ...project, studies: [{ ...project.studies[0], ...changes }], sweeps: undefined }
}

it('enlarges every kind', () => {
  const tried = enlarged.map(([name]) => exampleProject(name).studies[0].kind)
  expect(kinds.map(({ name }) => name).filter((name) => !tried.includes(name))).toEqual([])
})

it.each(enlarged)('estimates the memory of %s, enlarged, within a factor of 2', async (name, changes) => {
  const project = enlarge(name, changes)
  const { solver, input } = await prepare(project)
  const { bytes, seconds } = solver.estimate(input)
  const run = runBuilt(project)
  const megabytes = (value) => `${Math.round(value / 1e6)} MB`
  console.log(
    `${name}: ${megabytes(run.peakBytes)} and ${run.seconds.toFixed(1)} s;`,
    `estimated ${megabytes(bytes)} and ${seconds.toFixed(1)} s`,
  )
  expect(Math.max(bytes / run.peakBytes, run.peakBytes / bytes)).toBeLessThan(2)
})
