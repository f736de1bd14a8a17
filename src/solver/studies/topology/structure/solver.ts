import type { Estimate } from '@/model/api/result'
import { quote } from '@/model/core/format'
import { limits } from '@/model/core/limits'
import { InputError } from '@/model/core/problem'
import { filterRadius } from '@/model/kinds/shared/elasticity/methods'
import { structureMarkers } from '@/model/kinds/structure/kind'
import { phaseFieldTiming } from '@/model/kinds/structure/phase-field'
import { caseNames, type StructureInput } from '@/model/kinds/structure/schema'
import { generateWithArena, type Arena } from '@/solver/numerics/heap'
import { kernelMemoryLimit } from '@/solver/numerics/kernels'
import { knotLattice } from '@/solver/optimize/level-set-design'
import { bodyOf, gridOf, workingForces } from '@/solver/physics/elasticity/body'
import { checkBody } from '@/solver/physics/elasticity/check'
import { caseContacts, loadContacts } from '@/solver/physics/elasticity/contacts'
import { verificationCost } from '@/solver/physics/elasticity/verification/grids'
import { defineSolver, type SolveOptions, type Solving } from '@/solver/solver'
import { densityCost, elasticCost, estimateOf, levelSetCost } from '../layout/estimate'
import { meshPreview, type Reach } from '../layout/mesh-preview'
import { densityLayout, levelSetLayout } from '../layout/methods'
import { optimize } from '../layout/optimize'
import { report } from '../layout/outcome'
import { checkStart } from '../layout/starts'
import { complianceAnalyser } from './compliance'
import { evolvePhase } from './phase-field'
import { structureReporter } from './reporter'

function optimizationEstimate(input: StructureInput): Estimate {
  const { method } = input
  const elastic = elasticCost(input, caseNames(input).length)
  if (method.name === 'density')
    return estimateOf(input, method.projection === 'none' ? 200 : 350, [elastic, densityCost(input, method)])
  const grid = gridOf(input)
  if (method.name === 'level-set') return estimateOf(input, 200, [elastic, levelSetCost(grid, method)])
  const { steps, solveEvery } = phaseFieldTiming(input, method)
  return estimateOf(input, steps / solveEvery, [
    elastic,
    { bytes: 150 * grid.count, seconds: 3e-7 * solveEvery * grid.count },
  ])
}

/** The memory that a verification may take. Some is kept back for the part and its figures. */
function spareBytes(input: StructureInput): number {
  const limit = Math.min(limits.memoryBytes, kernelMemoryLimit())
  return Math.max(0.05 * limit, 0.85 * limit - optimizationEstimate(input).bytes)
}

function estimate(input: StructureInput): Estimate {
  const own = optimizationEstimate(input)
  if (!input.verify) return own
  const share = input.maxIterations === 0 ? 1 : input.volume
  const cost = verificationCost(
    input.geometry,
    gridOf(input),
    share,
    caseNames(input).length,
    spareBytes(input),
  )
  return { ...own, bytes: own.bytes + cost.bytes, seconds: own.seconds + cost.seconds }
}

function check(input: StructureInput): void {
  const body = bodyOf(input)
  checkBody(body, loadContacts(input))
  checkStart(body)
  if (input.loads.length === 0)
    throw new InputError({ field: 'loads', problem: 'There is no load.', remedy: 'Add one.' })
  const names = caseNames(input)
  const idle = caseContacts(input).findIndex((contacts) => !workingForces(body, contacts).some(Boolean))
  if (idle < 0) return
  throw new InputError({
    field: `loads[${input.loads.findIndex((load) => load.case === names[idle])}].force`,
    problem: `The loads${names.length > 1 ? ` of the case ${quote(names[idle])}` : ''} are zero or cancel, so they do no work.`,
    remedy: 'Enter a force that is not zero.',
  })
}

function* solve(arena: Arena, input: StructureInput, { resume }: SolveOptions): Solving {
  yield { fraction: 0, message: 'Setting up the equations' }
  const { method } = input
  const body = bodyOf(input)
  const analyser = complianceAnalyser(arena, body, input)
  const reporter = structureReporter(body, input, analyser, spareBytes(input))
  if (method.name === 'phase-field')
    return yield* report(evolvePhase(body, analyser, method, resume), reporter)
  const layout =
    method.name === 'density'
      ? densityLayout(arena, body, method, { optimizer: 'oc', moveLimit: 0.2 })
      : levelSetLayout(arena, body, method)
  return yield* report(optimize({ ...layout, analyser, budget: body.budget }, resume), reporter)
}

function reachOf(input: StructureInput): Reach {
  const { method } = input
  if (method.name === 'density') return { label: 'Filter radius', radius: filterRadius(input, method) }
  if (method.name === 'level-set')
    return { label: 'Kernel radius', radius: knotLattice(gridOf(input), method).radius }
  return { label: 'Interface width', radius: phaseFieldTiming(input, method).width }
}

export default defineSolver<StructureInput>({
  estimate,
  check,
  solve: (input, options) => generateWithArena((arena) => solve(arena, input, options)),
  inspect: {
    mesh: (input) => meshPreview(bodyOf(input), loadContacts(input), structureMarkers(input), reachOf(input)),
  },
})
