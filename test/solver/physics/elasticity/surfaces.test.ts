// Supports and loads on drawn shapes, on the optimizer's own grid.
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { asDrawn, box, cantilever, circle, rectangle, relativeError } from '../../../support/layouts'
import { prepare, projectOf, solveProject, solveStudy } from '../../../support/solve'

const holes = [circle('void', [8, 10], 4, 'left'), circle('void', [32, 10], 4, 'right')]
const pins = ['left', 'right'].map((on) => ({ at: { on }, fix: 'normal' }))
const plate = box([40, 20], [...holes, circle('void', [18, 9], 3, 'hook')])
const hooked = { supports: pins, loads: [{ at: { on: 'hook' }, force: [0, -1] }], cellSize: 1 }

describe('reactions', () => {
  it('balance any mix of force, bearing load, pressure and moment, and two pins share it by statics', async () => {
    const value = fc.integer({ min: 1, max: 50 })
    const property = fc.asyncProperty(
      value,
      value,
      value,
      value,
      fc.boolean(),
      async (x, y, pressure, moment, bearing) => {
        const loads = [
          { at: { on: 'hook' }, force: [x, -y], bearing },
          { at: { face: 'top' }, pressure },
          { at: { on: 'hook' }, moment },
        ]
        const [left, right] = (await solveStudy({ ...asDrawn, ...hooked, loads }, plate)).results.reactions
        const scale = x + y + 40 * pressure
        // About the left pin. The hook lies 10 to its right and 1 below, and the middle of the top 12 to its right.
        const turning = x - 10 * y - 12 * 40 * pressure + moment
        expect((left[0] + right[0] + x) / scale).toBeCloseTo(0, 3)
        expect((left[1] + right[1] - y - 40 * pressure) / scale).toBeCloseTo(0, 3)
        expect((right[1] + turning / 24) / scale).toBeCloseTo(0, 3)
      },
    )
    await fc.assert(property, { seed: 1, numRuns: 10 })
  })

  it('are the same by multigrid and by factorization, for pins in 3D', async () => {
    const bores = plate.shapes.map((hole) => ({ ...hole, type: 'cylinder', center: [...hole.center, 4] }))
    const supports = [...pins, { at: { z: 0 }, fix: 'z' }]
    const study = {
      ...asDrawn,
      supports,
      loads: [{ at: { on: 'hook' }, force: [0, -24, 0] }],
      cells: [32, 16, 4],
    }
    const solved = async (linearSolver) => solveStudy({ ...study, linearSolver }, box([40, 20, 8], bores))
    const [direct, multigrid] = [await solved('direct'), await solved('multigrid')]
    expect(multigrid.warnings).toEqual([])
    expect(relativeError(multigrid.results.compliance, direct.results.compliance)).toBeLessThan(1e-4)
    for (const { results } of [direct, multigrid])
      expect(results.reactions.map(([, y]) => y)).toEqual([14, 10, 0].map((y) => expect.closeTo(y, 1)))
  })
})

it.each([
  ['one pin', { supports: pins.slice(1) }, /turn/],
  ['an unknown name', { loads: [{ at: { on: 'hock' }, force: [0, -1] }] }, /hock.*hook/s],
  ['a bearing load on an edge', { loads: [{ at: { x: 40 }, force: [0, -1], bearing: true }] }, /round/],
  [
    'a force with a pressure',
    { loads: [{ at: { x: 40 }, force: [0, -1], pressure: 1 }] },
    /both a force and a pressure/,
  ],
  ['a location with no material', { loads: [{ at: { on: 'hook', x: [0, 2] }, force: [0, -1] }] }, /material/],
])('refuses %s', async (_, changes, message) => {
  await expect(prepare(projectOf({ ...asDrawn, ...hooked, ...changes }, plate))).rejects.toThrow(message)
})

it('names in one warning the supports that are boxes round holes', async () => {
  const supports = holes.map(({ center: [x, y] }) => ({ at: { x: [x - 5, x + 5], y: [y - 5, y + 5] } }))
  const { warnings } = await solveStudy({ ...asDrawn, ...hooked, supports }, plate)
  expect(warnings.join()).toMatch(/Support 1 and Support 2 are each a box round a hole.*"on"/)
})

describe('an optimized part', () => {
  const densityAt = ({ arrays }, [x, y]) =>
    arrays.density.data[Math.floor(x) + arrays.density.shape[1] * Math.floor(y)]

  it('keeps collars round its holes, within a volume that is a share of the design space', async () => {
    const study = { kind: 'structure', ...hooked, volume: 0.45, volumeOf: 'design-space', maxIterations: 20 }
    const run = await solveStudy(study, plate)
    for (const { center, radius } of plate.shapes) {
      for (let angle = 0; angle < 6.3; angle += 0.3) {
        const point = [Math.cos(angle), Math.sin(angle)].map(
          (part, axis) => center[axis] + (radius + 1) * part,
        )
        expect(densityAt(run, point)).toBe(1)
      }
    }
    expect(run.results.designSpaceVolume).toBeCloseTo(0.45, 2)
    expect(run.results.volume).toBeCloseTo(0.45 * (1 - (41 * Math.PI) / 800), 2)
  })

  it('names a support that it leaves unused, and keeps it joined when asked', async () => {
    const geometry = box([60, 20], [circle('void', [8, 10], 3, 'far'), circle('void', [34, 10], 5, 'near')])
    const study = (keepJoined) => ({
      kind: 'structure',
      supports: [{ at: { on: 'near' } }, { at: { on: 'far' }, keepJoined }],
      loads: [{ at: { x: 60, y: [8, 12] }, force: [0, -1], pad: true }],
      volume: 0.3,
      cellSize: 1,
    })
    const left = await solveStudy(study(false), geometry)
    expect(left.results.unusedSupports).toEqual([1])
    expect(left.warnings.join()).toMatch(/Support 2/)
    const joined = await solveStudy(study(true), geometry)
    expect(joined.results.unusedSupports).toEqual([])
    expect(joined.parts[0].shape.outlines.length).toBeGreaterThanOrEqual(3)
    expect(joined.results.part.pieces).toBe(1)
  })

  it('warns when its volume fraction fills the design space', async () => {
    const project = cantilever([20, 10], { cellSize: 1, volume: 0.9 }, [rectangle('void', [10, 5], [10, 4])])
    expect((await solveProject(project)).warnings.join()).toMatch(/fills the whole design space/)
  })

  it('is as stiff lying as standing, with the default filter', async () => {
    const arm = (size, along, force) =>
      solveStudy(
        {
          kind: 'structure',
          supports: [{ at: { [along]: 0 } }],
          loads: [{ at: { [along]: 80 }, force, pad: true }],
          cellSize: 1,
          maxIterations: 30,
        },
        box(size),
      )
    const [lying, standing] = [await arm([80, 16], 'x', [0, 1]), await arm([16, 80], 'y', [1, 0])]
    expect(relativeError(lying.results.compliance, standing.results.compliance)).toBeLessThan(1e-6)
  })

  it.each(['density', 'level-set', 'meshless'])('can be a %s mechanism between holes', async (name) => {
    const ports = {
      input: { at: { on: 'hook' }, force: [0, -1], spring: 0.1 },
      output: { at: { x: 40, y: 10 }, direction: [0, 1], spring: 0.01 },
    }
    const study = { kind: 'mechanism', ...ports, supports: pins, cellSize: 1, method: { name } }
    const { results } = await solveStudy({ ...study, start: '1', volume: 1, maxIterations: 0 }, plate)
    // The plate sags between its pins, so the end beyond them rises.
    expect(results.outputStroke).toBeGreaterThan(0)
    expect(results.reactions[0][1] / results.reactions[1][1]).toBeGreaterThan(1.2)
  })
})

describe('a drawing that is analysed', () => {
  const tipLoad = (force) => ({ supports: [{ at: { x: 0 } }], loads: [{ at: { face: 'right' }, force }] })

  it.each(['density', 'level-set', 'phase-field'])('is not blurred by the %s method', async (name) => {
    const frame = box([200, 30], [rectangle('void', [100, 15], [188, 22])])
    const material = { E: 70_000, nu: 0.33, thickness: 5 }
    const study = { ...asDrawn, ...tipLoad([0, -100]), material, cellSize: 2, method: { name } }
    const { results, warnings } = await solveStudy(study, frame)
    expect(results.volume).toBeCloseTo(1 - (188 * 22) / 6000, 9)
    // Two cells in each chord are some 8 % too stiff.
    expect(relativeError(results.maxDisplacement, 14.7)).toBeLessThan(0.08)
    expect(warnings.join()).toMatch(/too large for linear theory/)
  })

  // Timoshenko's beam: F L³ / 3EI + 6 F L / 5GA.
  it.each([
    ['long cells', [100, 10], { cells: [10, 10] }, 4031],
    ['flat cells', [100, 20, 1], { cellSize: 4, material: { nu: 0 } }, 200_012],
    ['rubber', [100, 10], { cells: [100, 10], material: { nu: 0.499, law: 'plane-strain' } }, 3040],
  ])('does not lock with %s', async (_, size, rest, exact) => {
    const force = size.length === 2 ? [0, -1] : [0, 0, -1]
    const { results, evidence } = await solveStudy({ ...asDrawn, ...tipLoad(force), ...rest }, box(size))
    // The clamp stops the root from bulging, which beam theory leaves out: 1 % at ν = 0.3, and more for rubber.
    expect(relativeError(results.compliance, exact)).toBeLessThan(rest.material?.nu ? 0.06 : 0.015)
    expect(evidence.join()).toMatch(/enhanced strain/)
  })
})
