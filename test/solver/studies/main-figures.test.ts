// The first figure of a run must show what happened, and nothing that did not.
import { describe, expect, it } from 'vitest'
import { extentOf } from '@/figures/colours'
import { exampleProject, solveProject, solveStudy } from '../../support/solve'

function solveExample(name, id, changes) {
  const project = exampleProject(name)
  const study = project.studies.find((candidate) => candidate.id === id)
  return solveProject({ ...project, studies: [{ ...study, ...changes }], sweeps: undefined })
}

describe('a disordered state', () => {
  const melting = {
    kind: 'crystal-growth',
    alpha: 0.8,
    epsilon: 0.03,
    mean: -0.25,
    method: { step: 0.5 },
    snapshots: 1,
  }
  const warm = { kind: 'crystal-phase', model: { name: 'landau-brazovskii', tau: 0.2, gamma: 0.1 } }

  it.each([
    { ...melting, box: [16, 16] },
    { ...melting, box: [16, 16], tolerance: 0, endTime: 60 },
    { ...melting, box: [8, 8, 8] },
    { ...warm, pattern: 'hexagonal' },
    { ...warm, pattern: 'bcc', grid: 16 },
  ])('is drawn flat, with no surface and no diffraction peaks (%#)', async (study) => {
    const { figures } = await solveStudy(study)
    const [{ grid, caption, level = Infinity }] = figures
    const { low, high } = extentOf(grid.values)
    expect([high - low, caption]).toEqual([0, expect.stringMatching(/disordered/)])
    expect(level).toBeGreaterThan(high)
    expect(figures.find(({ name }) => name === 'diffraction').strokes).toEqual([])
  })

  it('is not confused with faint waves that grow', async () => {
    const study = {
      kind: 'crystal-growth',
      box: ['2*pi', '2*pi'],
      start: '1e-9*cos(x)',
      endTime: 1,
      snapshots: 1,
    }
    const { figures } = await solveStudy(study)
    expect(extentOf(figures[0].grid.values).high).toBeGreaterThan(1e-9)
  })
})

it.each([
  ['sixfold', 6],
  ['lamella', 2],
])('grows the phase that the study %s of growth-patterns is named for', async (id, peaks) => {
  const { figures } = await solveExample('growth-patterns', id, { snapshots: 1 })
  const strongest = figures.find(({ name }) => name === 'diffraction').strokes.at(-1)
  expect(strongest.points).toHaveLength(2 * peaks)
})

it('leads with the last field once a film of diffusion has faded', async () => {
  const first = async (endTime) =>
    (await solveExample('diffusion-twelvefold', 'stripes', { grid: 6, steps: 4, endTime })).figures[0].name
  expect([await first(0.1), await first(2)]).toEqual(['film', 'field'])
})

it('leads with the front at several times if it returns to its start', async () => {
  const { figures } = await solveExample('front-vortex', 'there-and-back', { cells: [32, 32] })
  expect(figures[0].name).toBe('fronts')
})

it('marks the barrier in the picture of a packet over time', async () => {
  const { figures } = await solveExample('packet-tunnelling', 'strang', { endTime: 0.002 })
  const [left, , right] = figures[0].strokes.find(({ label }) => label === 'Potential').points
  // exp(−1/(1 − 100x²)) falls to a fifth of its peak at x = ±0.0785; the picture has a node every 0.01.
  expect(Math.abs(left + 0.0785)).toBeLessThan(0.01)
  expect(Math.abs(right - 0.0785)).toBeLessThan(0.01)
})
