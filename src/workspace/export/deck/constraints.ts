// Supports as a deck takes them: fixed components, and equations for pins and slides.
import type { Deck } from '@/formats/writers/calculix'
import { scaled, shifted } from '@/model/geometry/space'
import type { Body } from '@/solver/physics/elasticity/body'

/** What is left of a unit direction below this is rounding. */
const negligible = 1e-6

/** The same constraints in reduced row echelon form, by the axis that each is solved for. */
function reduced(directions: number[][]): Map<number, number[]> {
  const rows = new Map<number, number[]>()
  for (const direction of directions) {
    const rest = [...rows].reduce((row, [axis, other]) => shifted(row, other, -row[axis]), direction)
    const sizes = rest.map(Math.abs)
    const pivot = sizes.indexOf(Math.max(...sizes))
    if (sizes[pivot] < negligible) continue
    const row = scaled(rest, 1 / rest[pivot])
    for (const [axis, other] of rows) rows.set(axis, shifted(other, row, -other[pivot]))
    rows.set(pivot, row)
  }
  return rows
}

/** A node may lie on several supports, and a deck may eliminate each of its components only once. */
export function constraintsOf(
  { holds }: Body,
  isUsed: (node: number) => boolean,
): Pick<Deck, 'fixed' | 'equations'> {
  const constraints: Pick<Deck, 'fixed' | 'equations'> = { fixed: [], equations: [] }
  for (const [node, own] of holds) {
    if (!isUsed(node)) continue
    for (const [pivot, row] of reduced(own.map(({ independent }) => independent))) {
      const others = row
        .map((value, axis) => ({ node, axis, value }))
        .filter(({ axis, value }) => axis !== pivot && Math.abs(value) > negligible)
      if (others.length === 0) constraints.fixed.push({ node, axis: pivot })
      else constraints.equations.push([{ node, axis: pivot, value: 1 }, ...others])
    }
  }
  return constraints
}
