import { expect, it } from 'vitest'
import { regularGrid } from '@/solver/mesh/grid'
import { withArena } from '@/solver/numerics/heap'
import { patchesOf } from '@/solver/physics/elasticity/places'
import { Cloud } from '@/solver/studies/topology/mechanism/meshless/cloud'
import { Equilibrium } from '@/solver/studies/topology/mechanism/meshless/equilibrium'
import { gaugeOf, supportPenalty } from '@/solver/studies/topology/mechanism/meshless/linkage'
import { pointsOn, Quadrature } from '@/solver/studies/topology/mechanism/meshless/quadrature'
import { dotProduct } from '../../../../support/gradient'
import { box, changed, relativeError } from '../../../../support/layouts'
import { exampleProject, solveProject, solveStudy } from '../../../../support/solve'

const settings = (jitter, weight = 'cubic') => ({ jitter, seed: 1, supportSize: 2, weight })
const axes = [
  [1, 0],
  [0, 1],
]

/** A linear solid with the displacement `exact` on the `held` edges, and a traction along y on its right edge. */
function solveBlock({ size, cells, jitter = 0, E, held, exact, traction = () => 0 }, read) {
  return withArena((arena) => {
    const grid = regularGrid(size, cells)
    const cloud = new Cloud(size, [cells[0] + 1, cells[1] + 1], settings(jitter))
    const along = (at) => pointsOn(patchesOf(at, grid, new Uint8Array(grid.count)), grid)
    const forces = new Float64Array(2 * cloud.count)
    const push = (gauge, force) => gauge.forEach((share, unknown) => (forces[unknown] += force * share))
    const springs = held.flatMap(along).flatMap((point) =>
      axes.map((vector, axis) => {
        const spring = {
          gauge: gaugeOf(cloud, [point], vector),
          stiffness: supportPenalty * E * point.weight,
        }
        push(spring.gauge, spring.stiffness * exact(...point.point)[axis])
        return spring
      }),
    )
    for (const point of along({ x: size[0] }))
      push(gaugeOf(cloud, [point], axes[1]), traction(point.point[1]) * point.weight * grid.spacing[1])
    const material = { E, nu: 0.3, thickness: 1, law: 'plane-stress' }
    const equilibrium = new Equilibrium(arena, new Quadrature(arena, grid, cloud), material, springs, 1e-9)
    expect(equilibrium.settle(forces)).toBe(true)
    return read(equilibrium, cloud)
  })
}

it.each([
  [0, 'cubic'],
  [0.25, 'cubic'],
  [0.25, 'quartic'],
  [0.25, 'exponential'],
])('shape functions reproduce linear fields, scattered by %f with the %s weight', (jitter, weight) => {
  const cloud = new Cloud([3, 2], [8, 5], settings(jitter, weight))
  for (const point of [
    [0, 0],
    [1.234, 0.77],
    [3, 1.1],
  ]) {
    const nodes = cloud.nodesNear(point, point)
    const { values, slopes } = cloud.shapesAt(point, nodes)
    const fields = [nodes.map(() => 1), ...cloud.positions.map((axis) => nodes.map((node) => axis[node]))]
    const found = [values, ...slopes].flatMap((shapes) => fields.map((field) => dotProduct(shapes, field)))
    ;[1, ...point, 0, 1, 0, 0, 0, 1].forEach((value, i) => expect(found[i]).toBeCloseTo(value, 10))
  }
})

// Gauss's rule is not exact for these rational shape functions, least of all on scattered nodes.
it.each([
  [0, 1e-3],
  [0.25, 2e-2],
])('passes the patch test, scattered by %f', (jitter, tolerance) => {
  const held = [{ x: 0 }, { x: 2 }, { y: 0 }, { y: 1 }]
  const exact = (x, y) => [0.01 * x + 0.02 * y, -0.005 * x + 0.015 * y]
  const gradients = solveBlock({ size: [2, 1], cells: [10, 5], jitter, E: 1, held, exact }, (solid) =>
    solid.gradients().slice(),
  )
  const errors = gradients.map((value, i) => Math.abs(value - [0.01, -0.005, 0.02, 0.015][i % 4]))
  expect(Math.max(...errors) / 0.02).toBeLessThan(tolerance)
})

it("bends Timoshenko's cantilever", () => {
  const [load, E, inertia] = [1000, 3e7, 144]
  const factor = load / (6 * E * inertia)
  const exact = (_, y) => [-factor * (y - 6) * 2.3 * ((y - 6) ** 2 - 36), factor * 0.9 * (y - 6) ** 2 * 48]
  const traction = (y) => (load / (2 * inertia)) * (36 - (y - 6) ** 2)
  const tip = solveBlock(
    { size: [48, 12], cells: [20, 5], E, held: [{ x: 0 }], exact, traction },
    (solid, cloud) => solid.read(gaugeOf(cloud, [{ point: [48, 6], weight: 1 }], axes[1])),
  )
  expect(relativeError(tip, 0.0089)).toBeLessThan(0.01)
})

it('follows the elastica', async () => {
  const study = {
    kind: 'mechanism',
    cells: [60, 3],
    material: { E: 1200, nu: 0 },
    supports: [{ at: { x: 0 } }],
    input: { at: { x: 20 }, force: [0, 0.5] },
    output: { at: { x: 20 }, direction: [-1, 0], spring: 1e-9 },
    method: 'meshless',
    start: '1',
    maxIterations: 0,
  }
  const { inputStroke, outputStroke } = (await solveStudy(study, box([20, 1]))).results.loadStroke
  // The force 0.5 makes P L²/EI = 2.
  const found = [inputStroke[5], outputStroke[5], inputStroke[10], outputStroke[10]]
  ;[0.30172, 0.05643, 0.49346, 0.16064].forEach((share, i) =>
    expect(relativeError(found[i], 20 * share)).toBeLessThan(0.01),
  )
})

it('gives the known strokes of the solid inverter', async () => {
  const project = changed(exampleProject('inverter-large-stroke'), 'soft-output', {
    start: '1',
    maxIterations: 0,
  })
  const { results } = await solveProject(project)
  expect(relativeError(results.outputStroke, -0.06184)).toBeLessThan(0.01)
  expect(relativeError(results.inputStroke, 0.2031)).toBeLessThan(0.01)
})
