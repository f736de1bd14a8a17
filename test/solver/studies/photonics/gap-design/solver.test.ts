import { describe, expect, it } from 'vitest'
import { resolveProject } from '@/model/project/resolve'
import { projectOfRun } from '@/model/project/run-input'
import { hasSameInput } from '@/model/project/staleness'
import { finish } from '@/solver/generators'
import { Family } from '@/solver/studies/photonics/gap-design/parameters/assess'
import { exportPart } from '@/workspace/export/parts/part'
import { prepare, solveProject, solveStudy } from '../../../../support/solve'
import { brokenAndUnbroken } from '../../../physics/quasiperiodic/studies'
import { circle, free, tuned, tunedRod } from './designs'

const rod = { shapes: [circle('r', 8.9)] }
const problemsOf = (project) => resolveProject(project).studies[0].problems

describe('tuning parameters', () => {
  it('finds the best rod from a start with no gap', async () => {
    const start = await solveProject(tunedRod(8.9, { maxIterations: 0 }))
    expect(start.results).toMatchObject({ ratio: 0, parameters: { r: 0.45 }, iterations: 0 })
    const { status, results } = await solveProject(tunedRod())
    expect(status).toBe('converged')
    expect(results.ratio).toBeCloseTo(0.315849, 5)
    expect(results.parameters.r).toBeCloseTo(0.2103, 2)
    expect(results.cell.shapes[0].radius).toBe(results.parameters.r)
  })

  it('has the gradients of central differences, by shape, permittivity and lattice', async () => {
    const shapes = [{ type: 'ellipse', center: [0, 0], radii: ['width/2', 0.2], angle: 20, epsilon: 'e' }]
    const lattice = [
      [1, 0],
      [0, 'h'],
    ]
    const vary = { a: [0.2, 0.3], e: [8, 10], h: [1, 1.2] }
    const { input } = await prepare(tuned({ lattice, shapes }, { a: 0.25, width: '2*a', e: 9, h: 1.1 }, vary))
    const family = new Family(input, vary)
    const assess = (shares) => finish(family.assess(shares, [[0.5, 0.3]])).modes.map(([mode]) => mode)
    const middle = [0.5, 0.5, 0.5]
    const modes = assess(middle)
    for (const index of middle.keys()) {
      const [behind, ahead] = [0.48, 0.52].map((share) => assess(middle.with(index, share)))
      modes.forEach(({ gradient }, side) => {
        const slope = Math.log(ahead[side].frequency / behind[side].frequency) / 0.04
        // Frequencies are good to 1e-5, and the one-sided steps are 0.003 long.
        expect(Math.abs(gradient[index] / slope - 1)).toBeLessThan(0.01)
      })
    }
  })

  it('gives the closest approach if no gap opens', async () => {
    const { results, warnings } = await solveProject(tunedRod(2, { samples: 4, starts: 1 }))
    const k = [
      [0.5, 0],
      [0.5, 0.5],
    ]
    const bands = await solveStudy({ kind: 'bands', bands: 2, polarizations: ['TM'], k }, results.cell)
    const [[, to], [from]] = bands.results.frequencies.TM
    expect(results.ratio).toBe(0)
    expect(results.closestApproach).toBeCloseTo((2 * (to - from)) / (to + from), 3)
    expect(warnings[0]).toMatch(/No gap opens above TM band 1.*overlap/)
  })

  it('passes over values at which the drawing is faulty', async () => {
    const project = tuned(rod, { r: 0.3 }, { r: [-0.3, 0.3] }, {}, { samples: 4, starts: 1 })
    expect((await solveProject(project)).results.parameters.r).toBeCloseTo(0.2103, 2)
  })

  it('resumes to the same design', async () => {
    const [resumed, unbroken] = await brokenAndUnbroken(tunedRod(8.9, { samples: 3, starts: 1 }), 150)
    expect(resumed.results).toEqual(unbroken.results)
  })

  it.for([
    [{ radius: [0.1, 0.3] }, 'vary.radius', /no parameter/],
    [{ idle: [0.1, 0.3] }, 'vary.idle', /does not use/],
    [{ r: [0.3, 0.3] }, 'vary.r', /is empty/],
    [{}, 'vary', /No parameter/],
  ])('refuses to vary %j', ([vary, field, cause]) => {
    const [problem] = problemsOf(tuned(rod, { r: 0.2, idle: 1 }, vary))
    expect(problem.field).toBe(`studies[0].method.${field}`)
    expect(problem.problem).toMatch(cause)
  })

  it('goes stale with a formula that keeps its value, and restores the formulas of a run', () => {
    const studyOf = (project) => resolveProject(project).studies[0]
    const withRadius = (formula, idle) =>
      studyOf(tuned({ shapes: [circle('radius', 9)] }, { r: 0.2, radius: formula, idle }, { r: [0.1, 0.3] }))
    const run = { kind: 'gap-design', study: 's', units: 'none', input: withRadius('r', 1).input }
    expect(hasSameInput(run, withRadius('r', 2))).toBe(true)
    expect(hasSameInput(run, withRadius('0.4 - r', 1))).toBe(false)
    expect(hasSameInput(run, studyOf(projectOfRun(run)))).toBe(true)
  })
})

describe('a free form', () => {
  it('reaches the best rod, as a cell that other studies and DXF take', async () => {
    const project = free({ lattice: 'triangular' }, { seed: 5 })
    const { status, results } = await solveProject(project)
    const { cell, gap, ratio } = results
    expect(status).toBe('converged')
    expect(Math.abs(ratio - 0.479)).toBeLessThan(0.002)
    const bands = await solveStudy({ kind: 'bands', bands: 2, polarizations: ['TM'] }, cell)
    expect(bands.results.gaps.TM[0].ratio).toBeCloseTo(ratio, 5)
    const frequencies = [(gap.from + gap.to) / 2]
    const slab = await solveStudy({ kind: 'transmission', periods: 8, frequencies }, cell)
    expect([slab.results.T].flat(2)[0]).toBeLessThan(1e-5)
    const source = { parts: [], input: (await prepare(project)).input, units: 'none', results }
    expect(exportPart(source, 'crystal', 'dxf', {}).data).toMatch(/CIRCLE/)
  })

  it('rounds a drawn square', async () => {
    const shapes = [{ type: 'rectangle', center: [0, 0], size: [0.6, 0.6], epsilon: 8.9 }]
    const { results } = await solveProject(free({ shapes }, { start: 'drawing', epsilon: [1, 8.9] }))
    expect(results.ratio).toBeGreaterThan(0.3148)
  })

  it('says when it runs out of iterations', async () => {
    const { status, warnings } = await solveProject(free({}, { starts: 1, maxIterations: 4 }))
    expect(status).toBe('capped')
    expect(warnings.join()).toMatch(/still changing after 4 iterations/)
  })

  it('resumes to the same design', async () => {
    const [resumed, unbroken] = await brokenAndUnbroken(free({}, { starts: 2, maxIterations: 8 }), 60)
    expect(resumed.results).toEqual(unbroken.results)
  })

  it.for([
    [{ epsilon: [2, 2] }, 'epsilon'],
    [{ start: 'drawing' }, 'start'],
    [{ smallestFeature: 0.7 }, 'smallestFeature'],
  ])('refuses %j', ([method, field]) => {
    expect(problemsOf(free({}, method))[0].field).toBe(`studies[0].method.${field}`)
  })
})
