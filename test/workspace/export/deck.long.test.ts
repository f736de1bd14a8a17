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

const structures = {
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
  console.log(name, compliance / run.results.sharp.compliance)
  expect(relativeError(compliance, run.results.sharp.compliance)).toBeLessThan(0.02)
  expect(steps.at(-1).stresses.size).toBeGreaterThan(0)
})

it('gives the input stroke of a mechanism, with the springs of its ports, to 2 %', async () => {
  const study = {
    kind: 'mechanism',
    cells: [40, 20],
    volume: 0.3,
    method: { name: 'density' },
    maxIterations: 60,
    supports: [{ at: { x: 0, y: [18, 20] } }, { at: { y: 0 }, fix: 'y' }],
    input: { at: { x: 0, y: [0, 1] }, force: [2, 0], spring: 0.1 },
    output: { at: { x: 40, y: [0, 1] }, direction: [-1, 0], spring: 0.1 },
  }
  const run = await runOf(projectOf(study, box([40, 20])))
  const [{ work }] = solveDeck(await exported(run, 'inp'))
  console.log(work / 2 / run.results.sharp.inputStroke)
  expect(relativeError(work / 2, run.results.sharp.inputStroke)).toBeLessThan(0.02)
})
