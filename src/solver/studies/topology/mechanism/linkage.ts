import type { Interpolation } from '@/solver/mesh/cell-material'
import { combination } from '@/solver/numerics/arrays'
import type { Arena } from '@/solver/numerics/heap'
import type { Response } from '@/solver/numerics/optimize/mma'
import { forcesOf, type Body } from '@/solver/physics/elasticity/body'
import type { Ports } from '@/solver/physics/elasticity/contacts'
import { ElasticGrid } from '@/solver/physics/elasticity/elastic-grid'
import { LoadCases } from '@/solver/physics/linear-physics'
import type { ElasticAnalyser } from '../layout/elastic-analyser'

export interface Strokes {
  input: Response
  output: Response
  converged: boolean
}

/** The mechanism under a share of its force. */
export interface Pose {
  force: number
  inputStroke: number
  outputStroke: number
  /** At the grid's nodes, by component. */
  displacement: Float64Array
}

/** How a distribution of material moves. */
export interface Linkage extends Omit<ElasticAnalyser, 'analyse'> {
  /** Nothing is returned if it buckles. */
  strokes(density: Float64Array, interpolation: Interpolation): Strokes | undefined
  /** The poses from no force to the whole in equal steps, or as far as it stands. */
  travel(density: Float64Array, interpolation: Interpolation, steps: number): Pose[]
}

/**
 * Small displacements. K is solved without the springs for a unit force at each port, which gives the flexibilities
 * a (input), c (output) and b (between them). The springs then enter in closed form.
 */
export function linearLinkage(arena: Arena, body: Body, ports: Ports): Linkage {
  const { force, inputSpring, outputSpring } = ports
  const elastic = new ElasticGrid(arena, body)
  const cases = new LoadCases(
    arena,
    elastic,
    ports.contacts.map((contact) => forcesOf(body, [contact])),
  )
  let [inputStroke, outputStroke] = [0, 0]

  function strokes(density: Float64Array, interpolation: Interpolation): Strokes {
    cases.solve(density, interpolation)
    const [a, b, c] = [cases.work(0, 0), cases.work(0, 1), cases.work(1, 1)]
    const outputFactor = 1 + outputSpring * c.value
    const reaction = (outputSpring * b.value) / outputFactor
    // The input's flexibility with the output's spring in place.
    const flexibility = a.value - reaction * b.value
    const flexibilityGradient = combination([
      [1, a.gradient],
      [-2 * reaction, b.gradient],
      [reaction ** 2, c.gradient],
    ])
    const inputFactor = 1 + inputSpring * flexibility
    const transmitted = force / (inputFactor * outputFactor)
    inputStroke = (force * flexibility) / inputFactor
    outputStroke = transmitted * b.value
    const outputGradient = combination([
      [transmitted, b.gradient],
      [-transmitted * reaction, c.gradient],
      [(-outputStroke * inputSpring) / inputFactor, flexibilityGradient],
    ])
    return {
      input: { value: inputStroke, gradient: combination([[force / inputFactor ** 2, flexibilityGradient]]) },
      output: { value: outputStroke, gradient: outputGradient },
      converged: cases.converged,
    }
  }

  /** The sum of something that a unit force at each port gives, under a share of the true forces. */
  function superposed([byInput, byOutput]: Float64Array[], share = 1): Float64Array {
    return combination([
      [share * (force - inputSpring * inputStroke), byInput],
      [-share * outputSpring * outputStroke, byOutput],
    ])
  }

  return {
    shares: [1],
    guess: cases.guess,
    strokes,
    fields() {
      const displacement = superposed(cases.states)
      const reactions = elastic.reactions(displacement, superposed(cases.sides))
      return { displacements: [displacement], stress: elastic.fields.stress(displacement), reactions }
    },
    travel(density, interpolation, steps) {
      const guess = cases.guess.slice()
      strokes(density, interpolation)
      const poses = Array.from({ length: steps + 1 }, (_, step) => step / steps).map((share) => ({
        force: share * force,
        inputStroke: share * inputStroke,
        outputStroke: share * outputStroke,
        displacement: superposed(cases.states, share),
      }))
      cases.guess.set(guess)
      return poses
    },
  }
}
