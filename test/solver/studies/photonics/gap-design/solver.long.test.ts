import { expect, it } from 'vitest'
import { exampleProject, solveProject, solveStudy } from '../../../../support/solve'
import { circle, free, tuned } from './designs'

const ratioOf = async (project, id) => (await solveProject(project, id)).results.ratio

it.for([
  ['triangular', 'TM', 1, 11.56],
  ['triangular', 'TE', 11.56, 1],
  ['square', 'TM', 1, 11.56],
  ['square', 'TE', 11.56, 1],
])(
  'matches or beats the best circle on the %s lattice for %s',
  async ([lattice, polarization, background, epsilon]) => {
    const cell = { lattice, background, shapes: [circle('r', epsilon)] }
    const best = await ratioOf(tuned(cell, { r: 0.3 }, { r: [0.1, 0.49] }, { polarization }))
    if (lattice === 'triangular')
      expect(Math.abs(best - { TM: 0.479, TE: 0.5 }[polarization])).toBeLessThan(0.01)
    for (const seed of [2, 3])
      expect(await ratioOf(free({ lattice }, { seed }, { polarization }))).toBeGreaterThan(best - 0.002)
  },
)

it('beats any single rod above the seventh band', async () => {
  const project = exampleProject('widest-gap-high-band')
  expect(await ratioOf(project, 'free')).toBeGreaterThan(0.45)
  expect(await ratioOf(project, 'radius')).toBeLessThan(0.2)
})

it('finds a complete gap that no radius nearby beats', async () => {
  const { results } = await solveProject(exampleProject('widest-gap-complete'))
  for (const step of [-0.002, 0.002]) {
    const shapes = [circle(results.parameters.r + step, 1)]
    const bands = await solveStudy({ kind: 'bands', bands: 4 }, { ...results.cell, shapes })
    expect(bands.results.gaps.complete[0].ratio).toBeLessThan(results.ratio)
  }
})

it('keeps walls as thick as the smallest feature', async () => {
  const project = free({ lattice: 'triangular' }, { smallestFeature: 0.2 }, { polarization: 'TE' })
  const { results, warnings } = await solveProject(project)
  const [hole] = results.cell.shapes
  const across = hole.points?.map(([x]) => x) ?? [-hole.radius, hole.radius]
  expect(warnings).toEqual([])
  expect(1 - (Math.max(...across) - Math.min(...across))).toBeGreaterThan(0.85 * 0.2)
  expect(results.ratio).toBeGreaterThan(0.4)
})
