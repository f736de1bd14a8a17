import { describe, expect, it } from 'vitest'
import { freeMotions } from '@/model/kinds/shared/elasticity/free-motions'
import { withArena } from '@/solver/numerics/heap'
import { bodyOf } from '@/solver/physics/elasticity/body'
import { caseForces } from '@/solver/physics/elasticity/contacts'
import { DirectSolver } from '@/solver/physics/elasticity/direct'
import { elementMatrix } from '@/solver/physics/elasticity/element'
import { MultigridSolver } from '@/solver/physics/elasticity/multigrid'
import { dotProduct, randomValues } from '../../../support/gradient'
import { box, cantilever, rectangle, relativeError } from '../../../support/layouts'
import { prepare, solveStudy } from '../../../support/solve'

describe('a uniform traction', () => {
  const material = { E: 200, nu: 0.3, thickness: 0.5 }
  function pulled(size, cells, changes = {}, shapes = []) {
    const supports = size.map((_, axis) => ({ at: { ['xyz'[axis]]: 0 }, fix: 'xyz'[axis] }))
    const loads = [{ at: { x: size[0] }, force: size.map((_, axis) => (axis ? 0 : 6)) }]
    const study = { kind: 'structure', cells, material, supports, loads, start: '1', maxIterations: 0 }
    return solveStudy({ ...study, ...changes }, box(size, shapes))
  }

  it.each([
    ['plane stress', [5, 3], [7, 4], 'plane-stress', 4, 1, 1],
    ['plane strain', [5, 3], [7, 4], 'plane-strain', 4, 1 - 0.09, Math.sqrt(1 - 0.3 + 0.09)],
    ['3D', [5, 3, 2], [7, 4, 3], 'plane-stress', 1, 1, 1],
  ])('gives uniform stress in %s', async (_, size, cells, law, stress, softness, misesShare) => {
    const { results, arrays } = await pulled(size, cells, { material: { ...material, law } })
    expect(results.compliance).toBeCloseTo((6 * stress * softness * 5) / 200, 10)
    for (const value of arrays.stress.data) expect(value).toBeCloseTo(stress * misesShare, 9)
    expect(arrays.displacement.shape).toEqual([...cells.toReversed().map((count) => count + 1), size.length])
  })

  it('spreads only over the part of an edge that is not void', async () => {
    const shapes = [rectangle('solid', [2.5, 1], [5, 2]), rectangle('void', [2.5, 2.5], [5, 1])]
    const { results } = await pulled([5, 3], [10, 6], {}, shapes)
    expect(results.maxStress).toBeCloseTo(6, 6)
  })
})

describe('multigrid', () => {
  async function bothSolvers(size, cells, stiffnessOf, changes = {}) {
    const { input } = await prepare(cantilever(size, { cells, ...changes }))
    const body = bodyOf(input)
    const forces = caseForces(body, input)
    return withArena((arena) => {
      const multigrid = new MultigridSolver(arena, body.grid, input.material, body.fixed, { coarsest: 400 })
      const direct = new DirectSolver(
        arena,
        body.grid,
        elementMatrix(input.material, body.grid.spacing),
        body.fixed,
      )
      const [first, second] = [multigrid, direct].map((solver) => {
        const displacement = new Float64Array(body.fixed.length)
        solver.update(stiffnessOf(body.grid.count))
        solver.solve(forces, [displacement])
        return dotProduct(forces[0], displacement)
      })
      return { ...multigrid.report, error: relativeError(first, second) }
    })
  }

  it.each([[[24, 8, 4]], [[48, 16, 8]]])('needs few iterations on %j cells', async (cells) => {
    const { iterations, error } = await bothSolvers([24, 8, 4], cells, (count) =>
      new Float64Array(count).fill(0.027),
    )
    expect(iterations).toBeLessThanOrEqual(20)
    expect(error).toBeLessThan(1e-6)
  })

  it.each([[[19, 11, 7]], [[23, 14, 1]], [[6, 9, 25]]])(
    'solves %j cells with point supports and high contrast',
    async (cells) => {
      const supports = [
        { at: { x: 0, y: 1, z: 0 } },
        { at: { x: 1, y: 7, z: 1 } },
        { at: { x: 3, y: 3, z: 5 } },
      ]
      const stiffnessOf = (count) => randomValues(count, 0, 1).map((value) => 1e-9 + value ** 3)
      const { converged, error } = await bothSolvers([12, 8, 5], cells, stiffnessOf, { supports })
      expect(converged).toBe(true)
      expect(error).toBeLessThan(1e-6)
    },
  )
})

it.each([
  [[6, 2], [{ at: { x: 0 }, fix: 'x' }], ['slide along y']],
  [[6, 2], [{ at: { x: 1, y: 2 }, fix: 'all' }], ['turn about (1, 2)']],
  [
    [6, 2],
    [
      { at: { x: 0, y: 1 }, fix: 'x' },
      { at: { x: 6, y: 0 }, fix: 'y' },
    ],
    ['turn about (6, 1)'],
  ],
  [
    [6, 2],
    [
      { at: { x: 0, y: 0 }, fix: 'xy' },
      { at: { x: 6, y: 0 }, fix: 'y' },
    ],
    [],
  ],
  [[6, 2, 4], [{ at: { x: 0, y: 2 }, fix: 'xyz' }], ['turn about a line along z through (0, 2, 0)']],
  [
    [3, 4, 1],
    [
      { at: { x: 0, y: 0, z: 0 }, fix: 'all' },
      { at: { x: 3, y: 4, z: 0 }, fix: 'all' },
    ],
    [expect.stringMatching(/along \(-?0.6, -?0.8, 0\)/)],
  ],
  [[6, 2, 4], [{ at: { x: 0 }, fix: 'all' }], []],
])('names the free motions of a box of %j on the supports %j', (size, supports, labels) => {
  expect(freeMotions({ geometry: { size }, supports }).map(({ label }) => label)).toEqual(labels)
})
