// CalculiX solves the exported decks, and must find what Fieldform found for the thresholded design.
import { beforeAll, expect, it } from 'vitest'
import { solveDeck } from '../../support/calculix.js'
import { box, cantilever, mbbBeam, relativeError } from '../../support/layouts'
import { exported, runOf } from '../../support/parts'
import { requirePackages } from '../../support/programs.js'
import { projectOf } from '../../support/solve'

beforeAll(() => requirePackages('calculix-ccx'))

const steel = { E: 210_000, nu: 0.3, thickness: 5, density: 7.85e-9 }
const optimized = { volume: 0.5, maxIterations: 40 }
const twoCases = [
  { at: { x: 40, y: [8, 12] }, force: [0, -500], case: 'down' },
  { at: { x: 40, y: [8, 12] }, force: [900, 0], case: 'out\n*STEP' },
]

const bore = (name, center, radius) => ({ type: 'circle', role: 'void', name, center, radius })

/** A link on two pins, with a bearing load in a third bore. */
function link(size, study) {
  const supports = ['left pin', 'right pin'].map((on) => ({ at: { on }, fix: 'normal' }))
  if (size.length === 3) supports.push({ at: { z: 0 }, fix: 'z' })
  const force = [300, -1000, 0].slice(0, size.length)
  const loads = [{ at: { on: 'eye' }, force, bearing: true }]
  const shapes = [bore('left pin', [10, 12], 4), bore('right pin', [32, 12], 4), bore('eye', [62, 12], 4)]
  return cantilever(size, { ...optimized, material: steel, supports, loads, ...study }, shapes)
}

const structures = {
  'a link on pins, under a bearing load': link([72, 24], { cells: [72, 24] }),
  'the link in 3D': link([72, 24, 6], { cells: [36, 12, 3], maxIterations: 15 }),
  'the link on long cells': link([72, 24], { cells: [36, 36] }),
  'a moment and a pressure': link([72, 24], {
    cells: [72, 24],
    loads: [
      { at: { on: 'eye' }, moment: 9000 },
      { at: { on: 'eye' }, pressure: 20, case: 'fit' },
    ],
  }),
  'rubber in plane strain': cantilever([40, 20], {
    ...optimized,
    cells: [40, 20],
    material: { nu: 0.49, law: 'plane-strain' },
  }),
  'flat cells in 3D': cantilever([16, 8, 2], { ...optimized, cells: [16, 8, 6], material: steel }),
  'rubber in 3D': cantilever([16, 8, 6], { ...optimized, cells: [16, 8, 6], material: { nu: 0.49 } }),
  'a plate, thicker than its cells': cantilever([40, 20], { ...optimized, cells: [40, 20], material: steel }),
  'a thin sheet on rollers': mbbBeam({ name: 'density' }, { ...optimized, material: { thickness: 0.01 } }),
  'plane strain': cantilever([40, 20], {
    ...optimized,
    cells: [40, 20],
    material: { ...steel, law: 'plane-strain' },
  }),
  'two load cases': cantilever([40, 20], { ...optimized, cells: [40, 20], material: steel, loads: twoCases }),
  'a level set': mbbBeam({ name: 'level-set' }, { volume: 0.5 }),
  'a 3D cantilever': cantilever([16, 8, 6], { ...optimized, cells: [16, 8, 6], material: steel }),
}

it.each(Object.keys(structures))('gives the compliance of %s to 2 per cent', async (name) => {
  const run = await runOf(structures[name])
  const steps = solveDeck(await exported(run, 'inp'))
  const compliance = steps.reduce((sum, { work }) => sum + work, 0)
  expect(relativeError(compliance, run.results.sharp.compliance)).toBeLessThan(0.02)
  expect(steps.at(-1).stresses.size).toBeGreaterThan(0)
})

it.each([[[40, 20]], [[20, 30]]])(
  'gives the input stroke of a mechanism with springs, on %j cells',
  async (cells) => {
    const study = {
      kind: 'mechanism',
      cells,
      volume: 0.3,
      method: { name: 'density' },
      maxIterations: 60,
      supports: [{ at: { x: 0, y: [18, 20] } }, { at: { y: 0 }, fix: 'y' }],
      input: { at: { x: 0, y: [0, 1] }, force: [2, 0], spring: 0.1 },
      output: { at: { x: 40, y: [0, 1] }, direction: [-1, 0], spring: 0.1 },
    }
    const run = await runOf(projectOf(study, box([40, 20])))
    const [{ work }] = solveDeck(await exported(run, 'inp'))
    expect(relativeError(work / 2, run.results.sharp.inputStroke)).toBeLessThan(0.02)
  },
)
