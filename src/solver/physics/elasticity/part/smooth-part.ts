// The one part of a structure or a mechanism, which its pictures, its verification and its exports share.
import type { PartShape } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { scaled, shifted } from '@/model/geometry/space'
import { mirrorSides } from '@/model/kinds/shared/elasticity/mirrors'
import type { RegularGrid } from '@/solver/mesh/grid'
import { combinations } from '@/solver/mesh/indices'
import { buildPart, mirroredShape, type BuiltPart } from '@/solver/mesh/part/build'
import type { PartDefinition } from '@/solver/mesh/part/definition'
import { encloses, measureOf, type Piece } from '@/solver/mesh/part/shells'
import { anchorsOf, type Anchor, type Anchors } from '../anchors'
import type { Body, Contact } from '../body'
import { withoutHalo } from './halo'
import { withHingeNecks } from './hinge-necks'
import { partDefinition } from './part-definition'

export interface SmoothPart extends BuiltPart {
  definition: PartDefinition
  /** With its mirror images. */
  whole: PartShape
  /** As a share of the box. */
  volume: number
  /** The indices of the supports that it does not touch. */
  unusedSupports: number[]
  warnings: string[]
}

/** Where material is sought round a point, in cells: at about the centres of the cells that meet there, and between. */
const probeSteps = [0.49, -0.51, 0.01]

const hingeWarning =
  'Some hinges are thinner than the grid can resolve. The part widens them to about half a cell, so it may move less than these results say. Set a "Minimum hinge width" (hingeWidth).'

/** Tells whether a piece has material within about half a cell of a point. */
function nearness({ spacing }: RegularGrid): (piece: Piece, point: number[]) => boolean {
  const offsets = combinations(spacing.map((length) => scaled(probeSteps, length)))
  return (piece, point) => offsets.some((offset) => encloses(piece, shifted(point, offset)))
}

type IsNear = ReturnType<typeof nearness>

const touches = (pieces: Piece[], anchors: Anchor[], isNear: IsNear) =>
  pieces.some((piece) => anchors.some(({ points }) => points.some((point) => isNear(piece, point))))

const counted = (count: number, one: string, several: string) =>
  count === 1 ? `1 ${one}` : `${count} ${several}`
const sentenceCase = (title: string) => title[0].toUpperCase() + title.slice(1)

function cleaningWarnings({ pieces, dropped, pores }: BuiltPart, { dimension }: RegularGrid): string[] {
  const warnings: string[] = []
  if (dropped.length > 0) {
    const share = measureOf(dropped.flat()) / measureOf([...pieces, ...dropped].flat())
    const what = counted(dropped.length, 'loose piece that joins', 'loose pieces that join')
    warnings.push(
      `The part leaves out ${what} no load to a support: ${formatNumber(100 * share, 2)} % of the material.`,
    )
  }
  if (pores.length > 0) {
    const [one, several] = dimension === 2 ? ['hole', 'holes'] : ['cavity', 'cavities']
    warnings.push(`The part fills ${counted(pores.length, one, several)} smaller than a cell.`)
  }
  return warnings
}

function loadWarnings({ pieces }: BuiltPart, { supports, loads }: Anchors, isNear: IsNear): string[] {
  const held = pieces.filter((piece) => touches([piece], supports, isNear))
  return loads.flatMap(({ title, field, points }) => {
    const off = points.filter((point) => !held.some((piece) => isNear(piece, point))).length
    if (off === 0) return []
    const pad = `Switch on its "Pad" (${field}.pad), which keeps material under it`
    if (off === points.length)
      return `${sentenceCase(title)} no longer reaches a support through the part. ${pad}, or allow more material or wider members.`
    const share = formatNumber((100 * off) / points.length, 2)
    return `${sentenceCase(title)} lies partly off the part: ${share} % of it has no material under it. ${pad}.`
  })
}

function unusedWarning({ title, field }: Anchor, canKeepJoined: boolean): string {
  const remedy = canKeepJoined
    ? `If it must hold the part, switch on its "Keep joined" (${field}.keepJoined).`
    : 'If it must hold the part, draw solid that joins it to the rest.'
  return `${sentenceCase(title)} ends up unused: the part does not reach it. ${remedy}`
}

/** Keeps the pieces that touch both a support and a load, or else the largest. */
export function smoothPartOf(
  body: Body,
  contacts: Contact[],
  density: Float64Array,
  filtered?: Float64Array,
): SmoothPart {
  const { grid, input } = body
  const isStructure = 'loads' in input
  const plain = filtered
    ? partDefinition(body, density, filtered)
    : partDefinition(body, withoutHalo(body, density))
  const hinged = !isStructure && plain.design && withHingeNecks(plain.design, density)
  const definition = hinged ? { ...plain, design: hinged } : plain
  const anchors = anchorsOf(body, contacts)
  const isNear = nearness(grid)
  function choose(pieces: Piece[]): Piece[] {
    const working = pieces.filter(
      (piece) => touches([piece], anchors.loads, isNear) && touches([piece], anchors.supports, isNear),
    )
    return working.length > 0 ? working : pieces.slice(0, 1)
  }
  const built = buildPart(definition, { leastHole: grid.cellVolume, choose })
  const unused = anchors.supports.filter((support) => !touches(built.pieces, [support], isNear))
  return {
    ...built,
    definition,
    whole: mirrorSides(input).reduce<PartShape>(
      (shape, at, axis) => (at === undefined ? shape : mirroredShape(shape, axis, at)),
      built.shape,
    ),
    volume: measureOf(built.pieces.flat()) / (grid.count * grid.cellVolume),
    unusedSupports: unused.map((support) => anchors.supports.indexOf(support)),
    warnings: [
      ...loadWarnings(built, anchors, isNear),
      ...unused.map((support) => unusedWarning(support, isStructure)),
      ...(hinged ? [hingeWarning] : []),
      ...cleaningWarnings(built, grid),
    ],
  }
}
