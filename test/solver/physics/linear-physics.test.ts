import { expect, it } from 'vitest'
import { cornerOffsets, firstCorners } from '@/solver/mesh/nodes'
import { withArena } from '@/solver/numerics/heap'
import { bodyOf } from '@/solver/physics/elasticity/body'
import { caseForces } from '@/solver/physics/elasticity/contacts'
import { ElasticGrid } from '@/solver/physics/elasticity/elastic-grid'
import { LoadCases } from '@/solver/physics/linear-physics'
import { dotProduct, gradientErrors, randomValues } from '../../support/gradient'
import { cantilever } from '../../support/layouts'
import { prepare } from '../../support/solve'

const interpolation = { penalty: 3, floor: 1e-6 }

async function withBeam(use) {
  const { input } = await prepare(cantilever([8, 4], { cells: [8, 4] }))
  const body = bodyOf(input)
  withArena((arena) => use(arena, new ElasticGrid(arena, body), body, caseForces(body, input)[0]))
}

/** Each cell weighs on its corners. */
function weightOf({ grid, fixed }) {
  const places = [...firstCorners(grid.cells)].map((first) =>
    cornerOffsets(grid.cells).map((offset) => fixed.length / 2 + first + offset),
  )
  return {
    at(density) {
      const forces = new Float64Array(fixed.length)
      places.forEach((own, cell) => own.forEach((place) => (forces[place] -= density[cell] / 4)))
      return forces
    },
    pullBack: (v) => Float64Array.from(places, (own) => own.reduce((sum, place) => sum - v[place] / 4, 0)),
  }
}

it('has the true gradient of the work of a load that depends on the design', () =>
  withBeam((arena, physics, body, tipLoad) => {
    const cases = new LoadCases(arena, physics, [weightOf(body), tipLoad])
    function works(density) {
      cases.solve(density, interpolation)
      return [cases.work(0, 0), cases.work(0, 1), cases.work(1, 0), cases.work(1, 1)]
    }
    for (const error of gradientErrors(works, randomValues(32, 0.3, 0.9))) expect(error).toBeLessThan(1e-6)
  }))

it('solves for any right-hand side: fᵀv = uᵀK v for every v that the supports allow', () =>
  withBeam((arena, physics, { fixed }) => {
    const side = randomValues(physics.unknowns, -1, 1)
    const state = arena.doubles(physics.unknowns)
    const virtual = arena.doubles(
      randomValues(physics.unknowns, -1, 1, 2).map((value, i) => (fixed[i] ? 0 : value)),
    )
    physics.setMaterial(randomValues(32, 0.3, 0.9), interpolation)
    expect(physics.solve([side], [state])).toBe(true)
    expect(physics.product(state, virtual).value).toBeCloseTo(dotProduct(side, virtual), 8)
  }))
