import { expect, it } from 'vitest'
import { templates } from '@/model/kinds/moving-front/templates'
import { exampleProject, solveProject, solveStudy } from '../../../../support/solve'

async function resultsOn(cells, example, id) {
  const project = exampleProject(example)
  const study = project.studies.find((candidate) => candidate.id === id)
  const { results } = await solveProject({ ...project, studies: [{ ...study, cells }] })
  return results
}

it.each([
  ['front-zalesak', 'sharp', 100, 1.4],
  ['front-zalesak', 'sharp', 160, 1.1],
  ['front-zalesak', 'sharp', 200, 0.8],
  ['front-vortex', 'there-and-back', 128, 1.3],
  ['front-vortex', 'there-and-back', 160, 0.9],
  ['front-vortex', 'there-and-back', 256, 0.6],
  ['front-vortex', 'stretched', 128, 8.3],
])('%s, %s, on %i² keeps its mass to the published percentage, %f', async (example, id, count, published) => {
  const { massLossPercent } = await resultsOn([count, count], example, id)
  expect(Math.abs(massLossPercent)).toBeLessThan(published)
})

it('splits the whole dumbbell near the published 1.12', async () => {
  const { splitTimes, pieces } = await resultsOn([250, 88, 88], 'front-dumbbell', 'pinch-off')
  expect(pieces).toBe(2)
  expect(Math.abs(splitTimes[0] - 1.12)).toBeLessThan(0.06)
})

it.each(templates)('runs the template $title to its end', async ({ study, geometry }) => {
  const { status, results } = await solveStudy({ kind: 'moving-front', ...study }, geometry)
  expect([status, results.time]).toEqual(['finished', study.endTime])
  expect(results.pieces).toBeGreaterThan(0)
})
