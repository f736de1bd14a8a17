import { describe, expect, it } from 'vitest'
import kind from '@/model/kinds/mechanism/kind'
import { regularGrid } from '@/solver/mesh/grid'
import { findPieces } from '@/solver/mesh/pieces'
import { withArena } from '@/solver/numerics/heap'
import { KernelSum, wendland } from '@/solver/optimize/kernel-sum'
import { fitCoefficients, knotLattice } from '@/solver/optimize/level-set-design'
import { bodyOf, forcesOf } from '@/solver/physics/elasticity/body'
import { portsOf } from '@/solver/physics/elasticity/contacts'
import { DirectSolver } from '@/solver/physics/elasticity/direct'
import { elementMatrix } from '@/solver/physics/elasticity/element'
import { withErodedCopy, withErosionStages } from '@/solver/studies/topology/mechanism/hinges'
import { mechanismAnalyser } from '@/solver/studies/topology/mechanism/objective'
import { partsOf } from '@/solver/studies/topology/mechanism/solver'
import { dotProduct, gradientErrors, randomValues } from '../../../../support/gradient'
import {
  changed,
  largestGap,
  rectangle,
  relativeError,
  responsesOf,
  wholeAndResumed,
} from '../../../../support/layouts'
import { exampleProject, prepare, projectOf, solveProject } from '../../../../support/solve'

const inverter = (changes, id = 'half') => changed(exampleProject('inverter'), id, changes)
const largeStroke = (changes, id = 'stiff-output') =>
  changed(exampleProject('inverter-large-stroke'), id, changes)
const sprungInput = { at: { x: 0, y: 0 }, force: [250, 0], maxStroke: 12, spring: 300 }

it("Wendland's kernels have their known values, and can be fitted to any values at the knots", () => {
  expect(Object.values(wendland).map((kernel) => [kernel(0), kernel(0.5), kernel(1)])).toEqual([
    [1, 0.1875, 0],
    [3, 0.32421875, 0],
    [1, 0.0595703125, 0],
  ])
  withArena((arena) => {
    const lattice = knotLattice(regularGrid([12, 7], [12, 7]), { kernel: 'C4', supportRadius: 3 })
    const atKnots = new KernelSum(
      arena,
      lattice,
      lattice.counts.map((length) => [...Array(length).keys()]),
    )
    const levels = randomValues(13 * 8, -1, 1)
    expect(largestGap(atKnots.apply(fitCoefficients(atKnots, 1, levels)), levels)).toBeLessThan(1e-8)
  })
})

it.each(['half', 'whole'])('the solid inverter, as a %s, has the known response', async (id) => {
  const { results } = await solveProject(
    inverter({ cells: undefined, cellSize: 2, start: '1', maxIterations: 0 }, id),
  )
  expect(relativeError(results.inputStroke, 0.24758)).toBeLessThan(1e-5)
  expect(relativeError(results.efficiency, -0.0090512)).toBeLessThan(1e-5)
})

it('springs in closed form equal springs in the matrix', async () => {
  const project = inverter({ cells: [18, 11], input: sprungInput, start: '1', maxIterations: 0 })
  const { results } = await solveProject(project)
  const { input } = await prepare(project)
  const body = bodyOf(input)
  const [pushed, moved] = portsOf(input).contacts.map((contact) => forcesOf(body, [contact]))
  const displacement = new Float64Array(pushed.length)
  withArena((arena) => {
    const solver = new DirectSolver(
      arena,
      body.grid,
      elementMatrix(input.material, body.grid.spacing),
      body.fixed,
    )
    solver.update(
      new Float64Array(body.grid.count).fill(1),
      pushed.map((value, i) => 300 * value ** 2 + 100 * moved[i] ** 2),
    )
    solver.solve([pushed.map((value) => 250 * value)], [displacement])
  })
  expect(relativeError(results.inputStroke, dotProduct(pushed, displacement))).toBeLessThan(1e-8)
  expect(relativeError(results.outputStroke, dotProduct(moved, displacement))).toBeLessThan(1e-8)
  expect(results.geometricAdvantage * results.mechanicalAdvantage).toBeCloseTo(-results.efficiency, 12)
})

describe('gradients match central differences', () => {
  const cells = [17, 10]
  const meshless = (settings) => ({ cells, method: { name: 'meshless', newtonTolerance: 1e-9, ...settings } })
  const solid = inverter({
    cells: [7, 5, 3],
    supports: [{ at: { x: 0, y: [80, 120] } }],
    input: { ...sprungInput, force: [250, 0, 30] },
    output: { at: { x: 240, y: 0 }, direction: [-1, 0.2, 0.1], spring: 1e5 },
    method: { name: 'density' },
  })
  solid.geometries.half.size = [240, 120, 90]

  it.each([
    ...['efficiency', 'output-stroke', 'geometric-advantage', 'compliance'].map((objective) => [
      objective,
      inverter({ cells, objective, input: sprungInput }),
    ]),
    ['the density method', inverter({ cells, method: { name: 'density', projection: 'tanh' } })],
    ['3D', solid],
    ['a smallest hinge', inverter({ cells, hingeWidth: 30 })],
    ['the meshless method', largeStroke({ ...meshless(), cells: [30, 15] })],
    ['scattered nodes', largeStroke(meshless({ jitter: 0.25, nodes: [15, 9], weight: 'quartic' }))],
    [
      'a bilinear level set without fading',
      largeStroke(meshless({ shape: 'bilinear', fading: false, weight: 'exponential' })),
    ],
    ['linear kinematics', largeStroke(meshless({ kinematics: 'linear' }))],
    ['a smallest meshless hinge', largeStroke({ ...meshless(), hingeWidth: 3 })],
  ])('for %s', async (_, project) => {
    const { input } = await prepare(project)
    withArena((arena) => {
      const body = bodyOf(input)
      const { design, linkage } = partsOf(arena, body, input)
      const plain = mechanismAnalyser(linkage, portsOf(input), input.objective ?? 'output-stroke')
      const responses = input.hingeWidth
        ? responsesOf(withErosionStages(design), withErodedCopy(arena, body, plain, input.hingeWidth), 2)
        : responsesOf(design, plain)
      const variables = randomValues(design.start().length, input.method.name === 'density' ? 0.2 : -0.2, 0.5)
      expect(Math.max(...gradientErrors(responses, variables))).toBeLessThan(1e-5)
    })
  })
})

it.each(['c2', 'c4', 'c6'])('the kernel %s gives a working inverter', async (id) => {
  const { results } = await solveProject(exampleProject('inverter-kernels'), id)
  expect(results.efficiency).toBeGreaterThan(0.4)
  expect(results.volume).toBeCloseTo(0.25, 3)
})

it('opens holes in a start that has none', async () => {
  const { results, arrays } = await solveProject(exampleProject('inverter-holes'), 'holes-0')
  const { labels } = findPieces(
    arrays.density.data.map((value) => Number(value < 0.25)),
    [30, 60],
  )
  const onSide = (cell) => cell < 60 || cell >= 1740 || (cell + 1) % 60 < 2
  const open = new Set(labels.filter((_, cell) => onSide(cell)))
  expect(labels.some((label) => label >= 0 && !open.has(label))).toBe(true)
  expect(results.efficiency).toBeGreaterThan(0.35)
})

it('says so when a solid start cannot move', async () => {
  const { status, warnings } = await solveProject(inverter({ cells: [20, 10], start: '1' }))
  expect([status, warnings[0]]).toEqual(['capped', expect.stringMatching(/no boundary/)])
})

it('keeps the last design that stood when one buckles', async () => {
  const method = { name: 'meshless', holes: [4, 2], fading: false, volumeStep: 0.03 }
  const { status, results, warnings } = await solveProject(
    largeStroke({ cells: [20, 10], method, volume: 0.08 }),
  )
  expect([status, warnings[0]]).toEqual(['capped', expect.stringMatching(/buckles after iteration/)])
  expect(relativeError(results.outputStroke, results.history.outputStroke.at(-1))).toBeLessThan(1e-4)
})

it.each([
  ['the level set', inverter({ cells: [24, 12], hingeWidth: 20, maxIterations: 30 })],
  ['the meshless method', largeStroke({ cells: [16, 8], hingeWidth: 2, maxIterations: 12 }, 'soft-output')],
])('resumes %s to the same result', async (_, project) => {
  const [whole, resumed] = await wholeAndResumed(project, 6)
  expect(resumed.results).toEqual(whole.results)
})

it.each([
  [{ output: undefined }, /no output/],
  [{ output: { at: { x: 0, y: 0 }, direction: [-1, 0], spring: 1 } }, /same as the input/],
  [{ output: { at: { x: 240, y: 0 }, direction: [0, 1], spring: 1 } }, /output.at: .*no work/],
  [{ output: { at: { x: 240, y: 0 }, direction: [0, 0], spring: 1 } }, /direction is zero/],
  [{ output: { at: { x: 200, y: 100 }, direction: [1, 0], spring: 1 } }, /output lies on void/],
  [{ method: { name: 'density', optimizer: 'oc' } }, /method.optimizer/],
  [{ method: { name: 'meshless', supportSize: 0.9 } }, /supportSize: Too few nodes/],
  [{ hingeWidth: 1 }, /hingeWidth/],
])('refuses %j', async (changes, message) => {
  const project = inverter({ cells: [24, 12], ...changes })
  project.geometries.half.shapes = [rectangle('void', [200, 100], [40, 40])]
  await expect(prepare(project)).rejects.toThrow(message)
})

it.each(kind.templates)('the template $title runs, with a smallest hinge', async ({ study, geometry }) => {
  const { results } = await solveProject(
    projectOf({ kind: 'mechanism', ...study, maxIterations: 1 }, geometry),
  )
  expect(Math.abs(results.eroded.outputStroke)).toBeGreaterThan(0)
})
