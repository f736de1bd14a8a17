/** A point of a quadrature rule: its share of the simplex, and its weight on each corner. */
export interface RulePoint {
  weight: number
  corners: number[]
}

/** The two-point Gauss–Jacobi rule on [0, 1] for the weight (1 − t)^power, scaled to a total of 1. */
function jacobiPair(power: number): { node: number; weight: number }[] {
  const middle = 2 / (power + 4)
  const spread = Math.sqrt(middle ** 2 - 2 / ((power + 3) * (power + 4)))
  const upper = (1 / (power + 2) - middle + spread) / (2 * spread)
  return [
    { node: middle - spread, weight: 1 - upper },
    { node: middle + spread, weight: upper },
  ]
}

/** Stroud's conical product rule: exact to degree 3, with positive weights, so that stiffness stays definite. */
export function simplexRule(dimension: number): RulePoint[] {
  if (dimension === 0) return [{ weight: 1, corners: [1] }]
  return jacobiPair(dimension - 1).flatMap(({ node, weight }) =>
    simplexRule(dimension - 1).map((base) => ({
      weight: weight * base.weight,
      corners: [node, ...base.corners.map((share) => (1 - node) * share)],
    })),
  )
}

export function centroidRule(dimension: number): RulePoint[] {
  return [{ weight: 1, corners: new Array<number>(dimension + 1).fill(1 / (dimension + 1)) }]
}

/** Writes the position of a rule's point, for corners of three coordinates each. */
export function placeRulePoint(
  { corners: shares }: RulePoint,
  corners: ArrayLike<number>,
  out: Float64Array,
): void {
  out[0] = out[1] = out[2] = 0
  for (let corner = 0; corner < shares.length; corner++) {
    for (let axis = 0; axis < 3; axis++) out[axis] += shares[corner] * corners[3 * corner + axis]
  }
}
