// A part on one grid: the elements that carry load, with their supports and loads.
import { attachmentsOf } from '@/model/kinds/shared/elasticity/attachments'
import type { ElasticInput } from '@/model/kinds/shared/elasticity/fields'
import { rigidMotions } from '@/model/kinds/shared/elasticity/free-motions'
import {
  dimensionOfPlace,
  placePoints,
  type GriddedPart,
  type PlacePoint,
} from '@/solver/mesh/cut/place-points'
import { findPieces } from '@/solver/mesh/pieces'
import { thicknessOf } from '../body'
import { lameOf } from '../element'
import { supportDirections } from '../held-nodes'
import { isZeroLoad, pointForces, type Contact } from '../tractions'
import type { CutElement } from './cut-mesh'
import type { CutModel, SpringPoint } from './stiffness'

/** β = this × (λ + 2μ) / h. Stiffer springs stall the iteration and spoil the stress beside them. */
const springFactor = 100

export interface LoadPoint extends PlacePoint {
  element: number
  force: number[]
}

export interface LoadedModel extends CutModel {
  /** For each support. */
  supports: SpringPoint[][]
  /** For each load case. */
  loads: LoadPoint[][]
}

/** Why a part cannot be analysed, as the end of a sentence. */
export class Unverifiable extends Error {}

/** Each element's piece, among those that share faces. */
function piecesOf({ grid }: GriddedPart, elements: CutElement[]): Int32Array {
  const mask = new Uint8Array(grid.count)
  for (const { cell } of elements) mask[cell] = 1
  return findPieces(mask, grid.shape).labels
}

function checkHeld(
  { grid }: GriddedPart,
  springs: SpringPoint[],
  labels: Int32Array,
  pieces: Set<number>,
): void {
  for (const piece of pieces) {
    const own = springs.filter(({ cell }) => labels[cell] === piece)
    const restraints = own.flatMap(({ position, directions }) =>
      directions.map((direction) => ({ point: position, direction })),
    )
    const motions = rigidMotions(grid.size, restraints).map(({ label }) => label)
    if (motions.length > 0)
      throw new Unverifiable(`the supports that it reaches leave it free to ${motions.join(' and to ')}`)
  }
}

/** Pieces that are not both held and loaded are left out, as they are from the exported part. */
export function loadedModel(
  part: GriddedPart,
  all: CutElement[],
  input: ElasticInput,
  cases: Contact[][],
): LoadedModel {
  const { grid, domain } = part
  const labels = piecesOf(part, all)
  const contacts = cases.flat().filter((contact) => !isZeroLoad(contact))
  const held = input.supports.map(({ at }) => placePoints(part, at))
  const loaded = contacts.map(({ at, pressure }) =>
    placePoints(part, at, { needsNormals: pressure !== undefined }),
  )
  const piecesAt = (points: PlacePoint[][]) => new Set(points.flat().map(({ cell }) => labels[cell]))
  const heldPieces = piecesAt(held)
  const pieces = new Set([...piecesAt(loaded)].filter((piece) => piece >= 0 && heldPieces.has(piece)))
  const elements = all.filter(({ cell }) => pieces.has(labels[cell]))
  const elementAt = new Map(elements.map(({ cell }, element) => [cell, element]))
  const onElements = (points: PlacePoint[]) =>
    points.flatMap((point) =>
      elementAt.has(point.cell) ? [{ ...point, element: elementAt.get(point.cell)! }] : [],
    )

  const thickness = thicknessOf(input)
  const loads = cases.map((): LoadPoint[] => [])
  contacts.forEach((contact, index) => {
    const points = onElements(loaded[index])
    const { title } = attachmentsOf(input).find(({ field }) => field === contact.field)!
    if (points.length === 0) throw new Unverifiable(`no material joins ${title} to a support`)
    const own = loads[cases.findIndex((members) => members.includes(contact))]
    pointForces(points, contact, domain, thickness).forEach((force, point) =>
      own.push({ ...points[point], force }),
    )
  })

  const { lambda, mu } = lameOf(input.material, grid.dimension)
  const cell = Math.min(...grid.spacing)
  const supports = input.supports.map((support, index) => {
    // A point or a line stands for a patch one cell wide, and a region for a layer one cell deep.
    const width = cell ** (grid.dimension - 1 - dimensionOfPlace(support.at, grid.size))
    const stiffness = (springFactor * (lambda + 2 * mu) * thickness * width) / cell
    const directionsAt = supportDirections(support, domain)
    return onElements(held[index]).map((point) => ({
      ...point,
      stiffness: stiffness * point.weight,
      directions: directionsAt(point),
    }))
  })
  const springs = supports.flat()
  checkHeld(part, springs, labels, pieces)
  return { grid, material: input.material, elements, springs, supports, loads }
}
