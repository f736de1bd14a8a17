import { caseWeights, type StructureInput } from '@/model/kinds/structure/schema'
import { combination } from '@/solver/numerics/arrays'
import type { Arena } from '@/solver/numerics/heap'
import type { Body } from '@/solver/physics/elasticity/body'
import { caseForces } from '@/solver/physics/elasticity/contacts'
import { ElasticGrid } from '@/solver/physics/elasticity/elastic-grid'
import { LoadCases } from '@/solver/physics/linear-physics'
import type { ElasticAnalyser } from '../layout/elastic-analyser'

/** Minimises c = Σ wₗ fₗᵀuₗ over the load cases. */
export function complianceAnalyser(arena: Arena, body: Body, input: StructureInput): ElasticAnalyser {
  const elastic = new ElasticGrid(arena, body)
  const cases = new LoadCases(arena, elastic, caseForces(body, input))
  const weights = caseWeights(input)
  return {
    shares: [1],
    guess: cases.guess,
    analyse(density, interpolation) {
      cases.solve(density, interpolation)
      const works = weights.map((_, index) => cases.work(index, index))
      const compliance = works.reduce((sum, { value }, index) => sum + weights[index] * value, 0)
      const gradient = combination(works.map((work, index) => [weights[index], work.gradient]))
      const { converged } = cases
      return {
        objective: { value: compliance, gradient },
        scale: compliance,
        constraints: [],
        measures: { compliance },
        converged,
      }
    },
    fields: () => ({
      displacements: cases.states.map((displacement) => displacement.slice()),
      reactions: elastic.reactions(cases.states[0], cases.sides[0]),
      stress: cases.states
        .map((displacement) => elastic.fields.stress(displacement))
        .reduce((worst, stress) => worst.map((value, cell) => Math.max(value, stress[cell]))),
    }),
  }
}
