// One analysis of a part by cut elements of degree 2.
import { dot, shifted } from '@/model/geometry/space'
import type { ElasticInput } from '@/model/kinds/shared/elasticity/fields'
import type { GriddedPart } from '@/solver/mesh/cut/place-points'
import type { Arena } from '@/solver/numerics/heap'
import { sharesInCell } from '../surfaces'
import type { Contact } from '../tractions'
import { cutElements } from './cut-mesh'
import { factorOf } from './factor'
import { loadedModel, type LoadedModel, type LoadPoint } from './model'
import { CutSolution, type Peaks } from './solution'
import { ShapeFunctions, type Space } from './space'
import { stiffnessOf, type Stiffness } from './stiffness'
import { TwoLevelSolver } from './two-level'

export interface CutAnalysis extends Peaks {
  /** fᵀu for each load case. */
  works: number[]
  /** The area in 2D. */
  volume: number
  /** For each load case, and in it for each support. */
  reactions: number[][][]
  unknowns: number
  /** Of conjugate gradients, in the load case that took most. */
  iterations: number
  converged: boolean
  solution: CutSolution
}

function loadVector(space: Space, points: LoadPoint[]): Float64Array {
  const { grid } = space
  const shapes = new ShapeFunctions(grid.spacing, space.degree)
  const load = new Float64Array(space.unknowns)
  for (const point of points) {
    const { values } = shapes.moveTo(sharesInCell(grid, point))
    space.nodesOf(point.element).forEach((node, local) => {
      for (let axis = 0; axis < grid.dimension; axis++)
        load[grid.dimension * node + axis] += values[local] * point.force[axis]
    })
  }
  return load
}

/** Overwrites loads with their displacements. */
function* solveAll(arena: Arena, model: LoadedModel, stiffness: Stiffness, vectors: Float64Array[]) {
  const outcome = { iterations: 0, converged: true }
  if (model.grid.dimension === 2) {
    const factor = factorOf(arena, stiffness)
    for (const vector of vectors) factor.solve(vector)
    return outcome
  }
  const trilinear = stiffnessOf(arena, model, 1)
  yield
  const solver = new TwoLevelSolver(arena, stiffness, trilinear.space, factorOf(arena, trilinear))
  for (const vector of vectors) {
    const report = yield* solver.solve(vector)
    outcome.iterations = Math.max(outcome.iterations, report.iterations)
    outcome.converged &&= report.converged
  }
  return outcome
}

function reactionsOf(
  { grid, supports }: LoadedModel,
  solution: CutSolution,
  displacement: Float64Array,
): number[][] {
  return supports.map((springs) => {
    let sum = grid.cells.map(() => 0)
    for (const spring of springs) {
      const movement = solution.displacementIn(spring.element, sharesInCell(grid, spring), displacement)
      for (const direction of spring.directions)
        sum = shifted(sum, direction, -spring.stiffness * dot(direction, movement))
    }
    return sum
  })
}

export function* analysePart(
  arena: Arena,
  part: GriddedPart,
  input: ElasticInput,
  cases: Contact[][],
): Generator<void, CutAnalysis, void> {
  const model = loadedModel(part, yield* cutElements(part), input, cases)
  yield
  const stiffness = stiffnessOf(arena, model, 2)
  yield
  const { space } = stiffness
  const loads = model.loads.map((points) => loadVector(space, points))
  const displacements = loads.map((load) => load.slice())
  const report = yield* solveAll(arena, model, stiffness, displacements)
  yield
  const solution = new CutSolution(space, model.elements, input.material, displacements)
  return {
    ...solution.peaks(),
    ...report,
    works: loads.map((load, index) =>
      load.reduce((sum, force, slot) => sum + force * displacements[index][slot], 0),
    ),
    volume: model.elements.reduce((sum, { volume }) => sum + volume, 0),
    reactions: displacements.map((displacement) => reactionsOf(model, solution, displacement)),
    unknowns: space.unknowns,
    solution,
  }
}
