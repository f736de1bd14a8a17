// How a cell's interfaces move when one of its parameters changes a little.
import { differences } from '@/model/core/json'
import { between, combine, coordinatesIn, distance, minus, plus, type Basis } from '@/model/geometry/plane'
import type { Cell, Point } from '@/model/geometry/schema'
import { reciprocalBasis } from '@/model/geometry/zone'
import { curvesOf, ellipsePoint, extentOf, isLine, parameterOf, type Curve } from '@/solver/mesh/quads/curves'

const pointOn = (curve: Curve, at: number): Point =>
  isLine(curve) ? between(curve.from, curve.to, at) : ellipsePoint(curve, at)

/** Whether two cells differ only in where their interfaces lie. */
export function differInShapeAlone(first: Cell, second: Cell): boolean {
  const allButShapes = ({ lattice, background, shapes }: Cell) => [
    lattice,
    background,
    shapes.map(({ epsilon }) => epsilon),
  ]
  return differences(allButShapes(first), allButShapes(second)).length === 0
}

/** The place along a curve, or along one of its periodic images, at which a point lies. */
function placeOn(curve: Curve, point: Point, sides: Basis): number | undefined {
  const slack = 1e-6
  const own = coordinatesIn(sides, point)
  const [across, up] = reciprocalBasis(sides).map((direction, axis) =>
    extentOf(curve, direction).map((end) => end - own[axis]),
  )
  for (let i = Math.ceil(across[0] - slack); i <= across[1] + slack; i++) {
    for (let j = Math.ceil(up[0] - slack); j <= up[1] + slack; j++) {
      const image = plus(point, combine(sides, [i, j]))
      const at = parameterOf(curve, image)
      if (distance(pointOn(curve, at), image) < slack) return at
    }
  }
  return undefined
}

/**
 * For points on a cell's interfaces, a function that gives their displacements in a slightly changed cell. Each
 * point comes with a witness: a point on the same stretch of interface but not at its end, where two may meet.
 */
export function interfaceMotion(
  cell: Cell,
  sides: Basis,
  points: { point: Point; witness: Point }[],
): (changed: Cell) => Point[] {
  const curves = cell.shapes.flatMap(curvesOf)
  const owners = new Map<Point, number>()
  const places = points.map(({ point, witness }) => {
    // The later shape wins where edges coincide.
    if (!owners.has(witness))
      owners.set(
        witness,
        curves.findLastIndex((curve) => placeOn(curve, witness, sides) !== undefined),
      )
    const index = owners.get(witness)!
    return { index, at: index < 0 ? undefined : placeOn(curves[index], point, sides) }
  })
  return (changed) => {
    const moved = changed.shapes.flatMap(curvesOf)
    return places.map(({ index, at }) =>
      at === undefined ? [0, 0] : minus(pointOn(moved[index], at), pointOn(curves[index], at)),
    )
  }
}
