import { describe, expect, it } from 'vitest'
import { resultLines } from '@/model/project/headline'
import { finish } from '@/solver/generators'
import { prepare, projectOf } from '../../../../support/solve'
import { box, diffuser, inlet, outlet, run, within } from './cases'

const band = (y, height, role) => ({ type: 'rectangle', center: [0.5, y], size: [1, height], role })
const walls = box([1, 1], band(0.2, 0.4, 'solid'), band(0.8, 0.4, 'solid'))
const ports = [inlet('left', 0.5, 0.2), outlet('right', 0.5, 0.2)]

describe('a channel that is drawn in full', () => {
  it.each([
    ['solid walls on the faces of cells', walls, 60, 0.8],
    ['solid walls that take too many cells', walls, 64, 0.8],
    ['solid walls that take too few cells', walls, 56, 0.8],
    ['solid walls and no solid volume', walls, 56, undefined],
    ['a void shape', box([1, 1], band(0.5, 0.2, 'void')), 56, 0.8],
  ])("has Poiseuille's pressure drop 12μUL/H² with %s", async (_, geometry, n, solidVolume) => {
    const { status, results, parts } = await run({ cells: [n, n], ports, solidVolume }, geometry)
    expect([status, results.iterations]).toEqual(['converged', 0])
    // Twelve cells across a channel leave an error of 2/12².
    within(results.sharp.pressureDrop / 300, 1, 0.02)
    const channel = parts[0].grid.values
    within(channel.reduce((sum, share) => sum + share) / channel.length, 0.2, 0.002)
  })

  it('headlines and draws the flow between solid walls, and says that the porous one differs', async () => {
    const { results, warnings, figures } = await run({ cells: [60, 60], ports }, walls)
    const headline = resultLines({ kind: 'flow', results, units: 'none' }).filter((line) => line.headline)
    expect(headline.map(({ path }) => path)).toEqual([
      'sharp.pressureDrop',
      'sharp.loss',
      'sharp.solidVolume',
      'targetSolidVolume',
    ])
    expect(warnings).toEqual([expect.stringMatching(/296 with solid walls, but 73.9 in the porous/)])
    const heights = figures[0].strokes[0].points.filter((value, index) => index % 2 === 1 && value >= 0)
    expect(heights.length).toBeGreaterThan(16)
    for (const y of heights) within(y, 0.5, 0.1)
  })
})

describe('a manifold with slow branches', () => {
  const outlets = [0.15, 0.5, 0.85].map((y) => outlet('right', y, 0.1, 2 / 3))
  const manifold = {
    cells: [40, 40],
    ports: [inlet('left', 0.5, 0.2), ...outlets],
    solidVolume: 0.7,
    tolerance: 1e-4,
  }

  it('names the outlets that a given drag strands, and not the inlet', async () => {
    const { status, results, warnings } = await run({ ...manifold, drag: 800 })
    expect([status, results.sharp, results.weights.drag]).toEqual(['capped', undefined, 800])
    expect(warnings[0]).toMatch(/no channel serves Port 2 \(ports\[1\]\) and Port 4 \(ports\[3\]\):/)
  })

  it('raises an automatic drag until all are served, also across a checkpoint', async () => {
    const { solver, input } = await prepare(projectOf({ kind: 'flow', ...manifold }, box([1, 1])))
    const solving = solver.solve(input, {})
    let progress = solving.next().value
    while (!/^Step 3,.*4 times the Brinkman penalization/.test(progress.message))
      progress = solving.next().value
    const resume = structuredClone(progress.checkpoint())
    const { status, results, warnings } = finish(solving)
    expect(status).toBe('converged')
    expect(results.sharp.loss).toBeGreaterThan(results.loss)
    expect(warnings[0]).toMatch(`begun again with ${results.weights.drag / 200} times`)
    expect(finish(solver.solve(input, { resume })).results).toEqual(results)
  })
})

it.each([{ step: 1e-12 }, { step: 1e-40 }, { stabilizer: 1e12 }])(
  'does not take the small changes of %j for convergence',
  async (method) => {
    const { status, warnings } = await run({ ...diffuser, cells: [16, 16], method, maxIterations: 20 })
    expect(status).toBe('capped')
    expect(warnings[0]).toMatch(/lengthen "Time step" \(method.step\)/)
  },
)
