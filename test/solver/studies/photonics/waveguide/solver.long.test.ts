import { expect, it } from 'vitest'
import { solveProject } from '../../../../support/solve'
import { variantOf } from '../../../physics/quasiperiodic/studies'
import { box, expectAllNear, guide, squareHole } from '../../../physics/scattering/studies'

const tallHole = box([1, 2], { center: [0.5, 1], size: [0.5, 1] })

it.each([
  ['tall', tallHole, 17, [0, 8.27, 16.69, 19.49]],
  ['square', squareHole, 41, [0, 23.61, 29.85, 47.1]],
])('finds the stop bands of a row of %s holes', async (_, cell, kSquared, edges) => {
  const bands = (await guide({ count: 4, kSquared, findStopBands: true }, cell)).results.stopBands
  expectAllNear(
    bands.map(({ from, to }) => [from, to]),
    edges,
    0.02,
  )
})

it('reflects from an endless row of holes alike by both methods', async () => {
  const reflections = async (name) =>
    (await guide({ count: 'infinite', kSquared: [25, 50, 23, 31], method: { name } }, squareHole)).results.R
  const R = await reflections('asymptotic')
  expectAllNear(R.slice(0, 2), [0.8321, 0.4479], 5e-4)
  expectAllNear(R.slice(2), [1, 1], 1e-8)
  expectAllNear(await reflections('extrapolation'), R, 1e-9)
})

it('loses no power in a million cells', async () => {
  const { energyBalance } = (await guide({ count: 1e6, kSquared: [25, 50], mesh: { degree: 8 } }, squareHole))
    .results
  expect(energyBalance).toBeLessThan(1e-7)
})

it('solves a junction where its cells resonate with their faces held at zero', async () => {
  const { results, status } = await solveProject(variantOf('guide-junction', 'junction'))
  expect(status).toBe('converged')
  expect(results.energyBalance).toBeLessThan(1e-9)
  expect(results.T[2]).toBeLessThan(1e-4)
})
