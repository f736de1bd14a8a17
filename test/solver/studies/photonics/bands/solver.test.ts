import { describe, expect, it } from 'vitest'
import kind from '@/model/kinds/bands/kind'
import { finish } from '@/solver/generators'
import { exampleProject, prepare, projectOf, solveProject } from '../../../../support/solve'
import { bandsAt, cellOf, circle, rectangle, rods, solveBands } from './cells'

const prepared = (cell, study = {}) => prepare(projectOf({ kind: 'bands', ...study }, cell))

describe('gaps', () => {
  it('of the square rods are the TM gaps alone, and no crossing', async () => {
    const { results, figures, status } = await solveProject(exampleProject('square-rods'))
    expect(status).toBe('converged')
    expect(results.frequencies.TM[48][0]).toBe(0)
    expect(results.gaps.TM.map(({ below }) => below)).toEqual([1, 4, 6])
    expect(results.gaps.TM[0]).toMatchObject({
      from: expect.closeTo(0.322394669, 6),
      to: expect.closeTo(0.442518716, 6),
    })
    expect(results.gaps.TM[0].fromK.map(Math.abs)).toEqual([0.5, 0.5])
    // TE bands 4 and 5, and 5 and 6, meet in cones between the samples.
    expect(results.gaps.TE).toEqual([])
    // The first band holds one state for each cell.
    const { x, y } = figures.find(({ name }) => name === 'density-of-states').series[1]
    expect(x.reduce((sum, density, i) => sum + (y[i] < 0.38 ? density * (y[1] - y[0]) : 0), 0)).toBeCloseTo(
      1,
      6,
    )
  })

  it('are absent from an empty triangular lattice, whose bands are degenerate everywhere', async () => {
    const { results, status } = await solveBands(cellOf([], 'triangular', 2), {})
    expect(status).toBe('converged')
    expect(results.gaps).toEqual({ TE: [], TM: [], complete: [] })
  })

  it('have edges that lie off the path', async () => {
    const cell = cellOf([{ type: 'ellipse', radii: [0.3, 0.14], angle: 70, epsilon: 11 }])
    const { results } = await solveBands(cell, { polarizations: ['TM'], bands: 3, path: { steps: 4 } })
    expect(results.gaps.TM[0].to).toBeCloseTo(0.37769029, 6)
    expect(Math.min(...results.frequencies.TM.map((row) => row[1]))).toBeGreaterThan(0.38)
  })

  it('do not open at a Dirac cone, and are complete where both polarizations have one', async () => {
    const { results } = await solveBands(cellOf([circle(0.46, 1)], 'triangular', 13), {
      bands: 4,
      k: [[0, 0]],
      tolerance: 1e-4,
    })
    const { TE, TM, complete } = results.gaps
    expect(TM.map(({ below }) => below)).toEqual([2])
    expect(complete).toMatchObject([
      { below: 3, from: Math.max(TE[0].from, TM[0].from), to: Math.min(TE[0].to, TM[0].to) },
    ])
  })
})

it('finds the mode of a missing rod inside the gap', async () => {
  const supercell = { repeat: [3, 3], changes: [{ remove: true }] }
  const { found, results } = await bandsAt(rods(), 'TM', [0, 0], {
    supercell,
    bands: 1,
    near: 0.39,
    tolerance: 1e-3,
  })
  const lowest = await bandsAt(rods(), 'TM', [0, 0], { supercell, bands: 9, tolerance: 1e-3 })
  expect(results.bandsBelow.TM).toEqual([8])
  expect(found[0]).toBeCloseTo(lowest.found[8], 3)
  expect(Math.abs(found[0] - 0.38)).toBeLessThan(0.03)
})

it('resumes to the same result', async () => {
  const { solver, input } = await prepared(rods(), { bands: 2, path: { steps: 2 }, tolerance: 1e-4 })
  let resume
  for (const progress of solver.solve(input, {})) {
    resume = progress.checkpoint?.()
    if (resume) break
  }
  expect(resume.spectra).toHaveLength(1)
  expect(finish(solver.solve(input, { resume })).results).toEqual(finish(solver.solve(input, {})).results)
})

describe('the window', () => {
  const ask = async (name, query) => {
    const { solver, input } = await prepared(rods(), { bands: 3 })
    return solver.inspect[name](input, { query, arrays: {} }).figures
  }

  it('is shown a mode: the top of the first TM band lives in the rods', async () => {
    const [field, , table] = await ask('mode', { polarization: 'TM', band: 0, index: 32 })
    expect(field.title).toBe('TM (E along z) band 1 at M')
    const at = (x, y) => field.grid.values[Math.floor(80 * (y + 1.5)) * 240 + Math.floor(80 * (x + 1.5))]
    expect(at(0, 0) * at(1, 0)).toBeCloseTo(-1, 1)
    expect(table.rows[0].at(-1)).toBeGreaterThan(85)
  })

  it('is shown the mesh with its materials, in the same place after a refinement', async () => {
    const [{ strokes, caption }] = await ask('mesh', {})
    expect(Number(/the lowest is (0\.\d+)/.exec(caption)[1])).toBeGreaterThan(0.4)
    expect(strokes.flatMap(({ label }) => label ?? [])).toEqual(['ε = 1', 'ε = 8.9'])
    // Unrefined, this cell is meshed round its hole; refined, it is cut through the hole.
    const shapes = [{ type: 'circle', radius: 0.36, epsilon: 1 }]
    async function boundsWith(refine) {
      const holes = { type: 'cell', lattice: 'triangular', background: 12, shapes }
      const { solver, input } = await prepared(holes, { bands: 6, mesh: { refine } })
      return solver.inspect.mesh(input).figures[0].bounds
    }
    expect(await boundsWith([{ at: [0.3, 0.1], size: 0.05 }])).toEqual(await boundsWith([]))
  })

  it.each([false, true])('is shown a live diagram, sharp: %s', async (sharp) => {
    const [{ series, spans }] = await ask('live', { sharp })
    expect(series[3].y[32]).toBeCloseTo(0.3224, 2)
    expect(spans[0].to).toBeCloseTo(0.4425, 2)
  })

  it.each(kind.templates)('offers the template "$title"', async ({ geometry, study }) => {
    await expect(prepared(geometry, study)).resolves.toHaveProperty('input.bands', study.bands)
  })
})

it.each([
  [cellOf([circle(0.2, -3)]), {}, /shapes\[0\]\.epsilon.*transmission/],
  [cellOf([rectangle([0.2, 0.2], '2+i')]), {}, /shapes\[0\]\.epsilon.*complex/],
  [cellOf([circle(1e-9, 3, [0.1, 0.2])]), {}, /too fine to mesh near \(0.1, 0.2\)/],
  [
    cellOf(
      [],
      [
        [1, 0],
        [2, 0],
      ],
    ),
    {},
    /lattice.*parallel/,
  ],
  [rods(), { path: { points: ['gamma', 'K'] } }, /points\[1\].*no point "K"/],
  [rods(), { k: [[0, 0]], path: {} }, /given twice/],
  [rods(), { supercell: { repeat: [3, 3], changes: [{ cell: [2, 0] }] } }, /cell.*-1 to 1/],
  [rods(), { near: 500 }, /near.*too large/],
  [rods(), { mesh: { size: 1e-4 } }, /mesh.size.*too large/],
])('refuses bad input %#', async (cell, study, message) => {
  await expect(prepared(cell, study)).rejects.toThrow(message)
})
