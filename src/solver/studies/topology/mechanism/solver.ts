import type { Estimate } from '@/model/api/result'
import { InputError } from '@/model/core/problem'
import { mechanismMarkers } from '@/model/kinds/mechanism/kind'
import { nodesOf, type MeshlessMethod } from '@/model/kinds/mechanism/meshless'
import { objectiveOf, type MechanismInput } from '@/model/kinds/mechanism/schema'
import { filterRadius } from '@/model/kinds/shared/elasticity/methods'
import { nodeCount, nodePosition } from '@/solver/mesh/nodes'
import { generateWithArena, type Arena } from '@/solver/numerics/heap'
import { closestWhenCalm } from '@/solver/optimize/design-loop'
import { knotLattice } from '@/solver/optimize/level-set-design'
import { bodyOf, gridOf, workingForces, type Body } from '@/solver/physics/elasticity/body'
import { checkBody } from '@/solver/physics/elasticity/check'
import { portContacts, portsOf } from '@/solver/physics/elasticity/contacts'
import { defineSolver, type SolveOptions, type Solving } from '@/solver/solver'
import { densityCost, elasticCost, estimateOf, levelSetCost, type Cost } from '../layout/estimate'
import { meshPreview, type Reach } from '../layout/mesh-preview'
import { boundaryLayout, densityLayout, levelSetLayout, type Layout } from '../layout/methods'
import { optimize, type LayoutTask } from '../layout/optimize'
import { report } from '../layout/outcome'
import { checkStart } from '../layout/starts'
import { withErodedCopy, withErosionStages } from './hinges'
import { linearLinkage, type Linkage } from './linkage'
import { Cloud } from './meshless/cloud'
import { meshlessDesign } from './meshless/design'
import { meshlessLinkage } from './meshless/linkage'
import { Quadrature } from './meshless/quadrature'
import { mechanismAnalyser } from './objective'
import { mechanismReporter } from './reporter'

function meshlessCost(study: MechanismInput, method: MeshlessMethod): Cost {
  const { cells, count } = gridOf(study)
  const nodes = nodesOf(study, method)
  const width = (axis: number) =>
    2 * (method.supportSize + method.jitter) + (nodes[axis] - 1) / cells[axis] - 1
  const perCell = Math.ceil(width(0)) * Math.ceil(width(1))
  const factor = 250 * perCell * nodes[0] * nodes[1] * Math.log2(Math.min(...nodes))
  return {
    bytes: count * (10_000 + 4 * perCell ** 2 + (method.jitter ? 800 * perCell : 0)) + factor,
    seconds: count * perCell ** 2 * (1e-7 + 3e-9 * Math.min(...nodes)),
  }
}

function estimate(study: MechanismInput): Estimate {
  const { method } = study
  const analysis = method.name === 'meshless' ? meshlessCost(study, method) : elasticCost(study, 2)
  if (study.hingeWidth) analysis.seconds *= 2
  if (method.name === 'meshless') return estimateOf(study, 300, [analysis])
  return estimateOf(study, 300, [
    analysis,
    method.name === 'density' ? densityCost(study, method) : levelSetCost(gridOf(study), method),
  ])
}

function cloudOf(study: MechanismInput, method: MeshlessMethod): Cloud {
  return new Cloud(study.geometry.size, nodesOf(study, method), method)
}

function check(study: MechanismInput): void {
  const { method } = study
  const body = bodyOf(study)
  const { contacts } = portsOf(study)
  checkBody(body, contacts)
  checkStart(body)
  const [pushed, moved] = contacts.map((contact) => workingForces(body, [contact]))
  const product = (a: Float64Array, b: Float64Array) => a.reduce((sum, value, i) => sum + value * b[i], 0)
  if (product(pushed, moved) ** 2 > (1 - 1e-9) * product(pushed, pushed) * product(moved, moved)) {
    const problem = 'The output is the same as the input: one location, moving along one line.'
    throw new InputError({ field: 'output.at', problem, remedy: 'Move the output, or turn its direction.' })
  }
  if (method.name !== 'meshless') return
  const cloud = cloudOf(study, method)
  for (let node = 0; node < nodeCount(body.grid.cells); node++) cloud.sharesAt(nodePosition(body.grid, node))
}

export function partsOf(arena: Arena, body: Body, study: MechanismInput): Layout & { linkage: Linkage } {
  const { method } = study
  const ports = portsOf(study)
  if (method.name === 'meshless') {
    const quadrature = new Quadrature(arena, body.grid, cloudOf(study, method))
    const layout = boundaryLayout(body, meshlessDesign(arena, body, quadrature, method), method, 600)
    return { ...layout, linkage: meshlessLinkage(arena, body, ports, quadrature, method) }
  }
  const linkage = linearLinkage(arena, body, ports)
  if (method.name === 'level-set') return { ...levelSetLayout(arena, body, method), linkage }
  return { ...densityLayout(arena, body, method, { optimizer: 'mma', moveLimit: 0.1 }), linkage }
}

function explainBreakdown(iteration: number | undefined): string {
  if (iteration !== undefined)
    return `The design buckles after iteration ${iteration}, so this is the last stable one. Lower the force or the stroke limit, or ask for wider hinges.`
  throw new InputError({
    field: 'input.force',
    problem: 'The initial design buckles under this force.',
    remedy: 'Lower it, or start from fewer holes.',
  })
}

function* solve(arena: Arena, study: MechanismInput, { resume }: SolveOptions): Solving {
  yield { fraction: 0, message: 'Setting up the equations' }
  const body = bodyOf(study)
  const { linkage, ...layout } = partsOf(arena, body, study)
  const analyser = mechanismAnalyser(linkage, portsOf(study), objectiveOf(study))
  const task: LayoutTask = { ...layout, analyser, budget: body.budget, explainBreakdown }
  if (study.hingeWidth) {
    task.design = withErosionStages(layout.design)
    task.analyser = withErodedCopy(arena, body, analyser, study.hingeWidth)
    // A hinge on the verge of breaking makes the objective steep, so the asymptotes must be able to close in.
    task.plan = { ...layout.plan, closest: closestWhenCalm }
  }
  return yield* report(optimize(task, resume), mechanismReporter(body, study, linkage, analyser))
}

function reachOf(study: MechanismInput): Reach {
  const { method } = study
  if (method.name === 'density') return { label: 'Filter radius', radius: filterRadius(study, method) }
  if (method.name === 'level-set')
    return { label: 'Kernel radius', radius: knotLattice(gridOf(study), method).radius }
  return {
    label: 'Support radius',
    radius: (method.supportSize * study.geometry.size[0]) / (nodesOf(study, method)[0] - 1),
  }
}

export default defineSolver<MechanismInput>({
  estimate,
  check,
  solve: (study, options) => generateWithArena((arena) => solve(arena, study, options)),
  inspect: {
    mesh(study) {
      const body = bodyOf(study)
      const { figures, warnings = [] } = meshPreview(
        body,
        portContacts(study),
        mechanismMarkers(study),
        reachOf(study),
      )
      if (study.hingeWidth && study.hingeWidth < 1.999 * Math.max(...body.grid.spacing))
        warnings.push(
          'The minimum hinge width is under two cells, so the grid resolves it poorly. Use smaller cells.',
        )
      return { figures, warnings }
    },
  },
})
