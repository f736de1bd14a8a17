import { coefficientOf, derivativeOf, type Term } from '@/model/kinds/shared/phase-field/polynomial'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import type { Arena } from '@/solver/numerics/heap'
import { addProduct, ownLine, ownSlope, ownSum, productLine, productSum } from './bulk.wasm'

/** Grid values, one array for each field. An odd number of points is followed by a zero. */
export type Fields = Doubles[]

type Four = [Doubles, Doubles, Doubles, Doubles]

function factorsOf({ factors }: Term, fields: Fields): Four {
  return [0, 1, 2, 3].map((place) => fields[factors[place] ?? 0]) as Four
}

/** The bulk energy density f on a grid. Linear terms are dropped: they vanish with the mean. */
export class Bulk {
  readonly terms: Term[]
  private readonly constant: number
  /** For each field, the coefficients of its own second, third and fourth power. */
  private readonly own: [number, number, number][]
  private readonly couplings: Term[]
  private readonly couplingSlopes: Term[][]
  private readonly sums: Doubles

  constructor(
    arena: Arena,
    terms: Term[],
    fields: number,
    private readonly points: number,
  ) {
    this.terms = terms.filter(({ factors }) => factors.length > 1)
    this.constant = coefficientOf(terms, 0, 0)
    this.own = Array.from({ length: fields }, (_, j) => [
      coefficientOf(terms, j, 2),
      coefficientOf(terms, j, 3),
      coefficientOf(terms, j, 4),
    ])
    this.couplings = this.terms.filter(({ factors }) => factors[0] !== factors.at(-1))
    this.couplingSlopes = this.own.map((_, j) => derivativeOf(this.couplings, j))
    this.sums = arena.doubles(3)
  }

  /** ⟨f⟩, or the part of it from the terms whose factors pass a test. */
  mean(fields: Fields, isWanted: (factors: number[]) => boolean = () => true): number {
    const { length } = fields[0]
    let sum = 0
    this.own.forEach((coefficients, j) => {
      if (isWanted([j])) sum += ownSum(length, ...coefficients, fields[j])
    })
    for (const term of this.couplings) {
      if (isWanted(term.factors))
        sum += term.coefficient * productSum(length, term.factors.length, ...factorsOf(term, fields))
    }
    return sum / this.points + (isWanted([]) ? this.constant : 0)
  }

  /** ∂f/∂φⱼ at each point. */
  slope(field: number, fields: Fields, target: Doubles): void {
    ownSlope(target.length, ...this.own[field], fields[field], target)
    addTerms(this.couplingSlopes[field], fields, target)
  }

  /** ∂²f/∂φᵢ∂φⱼ. */
  curvatureTerms(i: number, j: number): Term[] {
    return derivativeOf(derivativeOf(this.terms, i), j)
  }

  /** The coefficients of t², t³ and t⁴ in ⟨f(u + t v)⟩. */
  along(fields: Fields, directions: Fields): number[] {
    const { length } = fields[0]
    const sums = this.sums.fill(0)
    this.own.forEach((coefficients, j) => ownLine(length, ...coefficients, fields[j], directions[j], sums))
    for (const term of this.couplings) {
      const [factors, moves] = [factorsOf(term, fields), factorsOf(term, directions)]
      productLine(length, term.factors.length, ...factors, ...moves, term.coefficient, sums)
    }
    return Array.from(sums, (sum) => sum / this.points)
  }
}

/** Adds a polynomial's value at each point to `target`. */
export function addTerms(terms: Term[], fields: Fields, target: Doubles): void {
  for (const term of terms)
    addProduct(target.length, term.factors.length, ...factorsOf(term, fields), term.coefficient, target)
}
