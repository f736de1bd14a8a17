import { expect, it } from 'vitest'
import { withArena } from '@/solver/numerics/heap'
import { buildCells } from '@/solver/studies/photonics/waveguide/cells'
import { semiInfiniteChain, cellPhases, solveCell } from '@/solver/studies/photonics/waveguide/chain'
import { prepare, projectOf, solveProject } from '../../../../support/solve'
import { expectNear, expectWithin } from '../../../physics/quasiperiodic/studies'
import {
  box,
  expectAllNear,
  expectRefusal,
  expectResumable,
  guide,
  guideStudy,
  layeredTransmission,
  squareHole,
} from '../../../physics/scattering/studies'

const methods = ['asymptotic', 'extrapolation']
const graded = '1 + 0.5*cos(2*pi*x)*sin(2*pi*y)'

/** How far an endless empty guide is from reflecting each of its first modes by (k − β)/(k + β). */
async function emptyGuideErrors(name, k) {
  const study = guideStudy({ count: 'infinite', kSquared: [k * k], method: { name }, mesh: { size: 0.25 } })
  const { input } = await prepare(projectOf(study, box([1, 1])))
  const [cell] = buildCells({ input, degree: 10 })
  return withArena((arena) => {
    const { reflection } = semiInfiniteChain(arena, input, cell, solveCell(arena, input, cell, k * k), k * k)
    const turns = [0, 1, 2, 3].map((mode) => mode * Math.PI)
    const modes = cell.face.modes(arena, turns, 0)
    const found = modes.times(reflection).times(modes.adjoint())
    return turns.map((turn, mode) => {
      const beta = Math.sqrt(Math.abs(k * k - turn * turn))
      const angle = -2 * Math.atan2(beta, k)
      const exact = turn < k ? [(k - beta) / (k + beta), 0] : [Math.cos(angle), Math.sin(angle)]
      return Math.hypot(...found.at(mode, mode).map((part, i) => part - exact[i]))
    })
  })
}

it('gives a quarter-wave stack its exact T and its multiplier of −½', async () => {
  const keys = { count: 4, index: '1 + (x < 1/3)', kSquared: ['(3*pi/4)^2'], tolerance: 1e-8 }
  expectNear((await guide(keys)).results.T[0], 4 / (2 ** 4 + 2 ** -4) ** 2, 1e-8)
  const { input } = await prepare(projectOf(guideStudy(keys), box([1, 1])))
  const [cell] = buildCells({ input, degree: 8 })
  const phases = withArena((arena) => cellPhases(solveCell(arena, input, cell, input.kSquared[0])))
  // The two slower waves vary across the guide, and travel.
  expectAllNear(phases[2].map(Math.abs), [Math.PI, Math.LN2], 1e-8)
})

it.each([
  ['neumann', { mode: 1 }, Math.PI],
  ['dirichlet', {}, Math.PI],
  ['quasi-periodic', { phase: 50 }, (50 * Math.PI) / 180],
])('joins unlike blocks between %s walls as layer matrices do', async (walls, keys, turn) => {
  const blocks = [
    { geometry: 'g', count: 3, index: '1 + 0.6*(x < 0.3)' },
    { geometry: 'short', index: 1.3 },
  ]
  const study = { kind: 'waveguide', blocks, walls, kSquared: [20], findStopBands: false, ...keys }
  const geometries = { g: box([0.8, 1.25]), short: box([0.4, 1.25]) }
  const { T } = (await solveProject(projectOf(study, undefined, { geometries }))).results
  const period = [
    [0.3, 1.6 ** 2],
    [0.5, 1],
  ]
  const layers = [...period, ...period, ...period, [0.4, 1.3 ** 2]]
  const angle = (180 / Math.PI) * Math.asin(turn / 1.25 / Math.sqrt(20))
  expectNear(T[0], layeredTransmission({ layers, frequency: Math.sqrt(20) / (2 * Math.PI), angle }), 1e-5)
})

it.each(methods)('closes an endless empty guide by %s, also at a double multiplier', async (name) => {
  for (const k of [1.25 * Math.PI, Math.SQRT2 * Math.PI])
    expect(Math.max(...(await emptyGuideErrors(name, k)))).toBeLessThan(1e-7)
})

it('has the published errors at a cut-off, and warns of it', async () => {
  expectWithin((await emptyGuideErrors('extrapolation', Math.PI))[1], 5.68e-3, 0.02)
  expect((await emptyGuideErrors('asymptotic', Math.PI))[1]).toBeLessThan(1e-4)
  const { results, warnings } = await guide({ count: 'infinite', kSquared: ['pi^2'] })
  expect(results.R[0]).toBeLessThan(1e-9)
  expect(warnings).toContainEqual(expect.stringMatching(/cut-off/))
})

it.each(methods)('reflects from an endless graded guide by %s', async (name) => {
  const { R } = (await guide({ count: 'infinite', index: graded, kSquared: [25], method: { name } })).results
  expectNear(R[0], 0.123927, 1e-5)
})

it('finds stop bands whose edges lie inside the zone', async () => {
  const keys = { count: 2, index: graded, kSquared: [35], findStopBands: true, tolerance: 1e-3 }
  const bands = (await guide(keys)).results.stopBands
  expectAllNear(
    bands.map(({ from, to }) => [from, to]),
    [11.2, 19.29, 37.08, 39.58],
    0.02,
  )
})

it('refines the corners of holes', async () => {
  expectWithin(
    (await guide({ count: 4, kSquared: [25], tolerance: 1e-3 }, squareHole)).results.T[0],
    0.01935,
    0.02,
  )
})

it('resumes a sweep', () =>
  expectResumable(
    guideStudy({ count: 2, index: graded, kSquared: { from: 2, to: 9, count: 12 }, mesh: { degree: 4 } }),
    box([1, 1]),
    'R',
  ))

it('refuses what is no chain, and a wave that carries no power', async () => {
  const geometries = {
    g: box([1, 1]),
    tall: box([1, 2]),
    cut: box([1, 1], { center: [0, 0.5], size: [0.4, 0.4] }),
  }
  const chain = (blocks, keys) => projectOf({ kind: 'waveguide', blocks, ...keys }, undefined, { geometries })
  await expectRefusal(
    chain([{ geometry: 'g' }, { geometry: 'tall' }]),
    'blocks[1].geometry',
    /unequal height/,
  )
  await expectRefusal(
    chain([{ geometry: 'g', count: 'infinite' }, { geometry: 'g' }]),
    'blocks[0].count',
    /last block/,
  )
  await expectRefusal(chain([{ geometry: 'cut' }]), 'shapes', /hole reaches/)
  await expectRefusal(
    chain([{ geometry: 'g' }], { walls: 'dirichlet', kSquared: [5] }),
    'kSquared',
    /cut-off/,
  )
})
