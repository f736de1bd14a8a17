// Which of a drawing's pieces are taken, which of those are holes, and what they are called.
import type { Bounds } from '@/model/api/figure'
import type { Imported } from '@/model/api/imported'
import type { DomainShape } from '@/model/geometry/schema'
import { paintedArea } from './outlines/painted-area'
import { refuseImport } from './reading'

export interface Selection {
  dimension: 2 | 3
  /** Named, with the role `void` for holes and `design` for the rest. */
  shapes: DomainShape[]
  /** The number of each shape's piece, counted from 1. */
  numbers: number[]
  /** The area or volume, net of holes. */
  measure: number
  bounds: Bounds
}

const stems = { 2: { design: 'outline', void: 'hole' }, 3: { design: 'part', void: 'bore' } }

/** "outline" if there is just one, and else "outline 1"…; holes are always numbered. No name in `used` is given. */
function named(shapes: DomainShape[], dimension: 2 | 3, used: Set<string | undefined>): DomainShape[] {
  const counts = { design: 0, void: 0 }
  const isAlone = shapes.filter(({ role }) => role !== 'void').length === 1
  return shapes.map((shape) => {
    const kind = shape.role === 'void' ? 'void' : 'design'
    const stem = stems[dimension][kind]
    if (kind === 'design' && isAlone && !used.has(stem)) return { ...shape, name: stem }
    if (used.has(stem)) counts[kind] ||= 1
    do counts[kind]++
    while (used.has(`${stem} ${counts[kind]}`))
    return { ...shape, name: `${stem} ${counts[kind]}` }
  })
}

/** An outline within an odd number of those that are taken is a hole. So a frame that is left out frees its part. */
export function selectPieces(
  { dimension, pieces, layers }: Imported,
  omitted: number[] = [],
  beside: { name?: string }[] = [],
): Selection {
  if (pieces.length === 0) {
    const others = layers.filter(({ isTaken }) => !isTaken).map(({ name }) => `"${name}"`)
    refuseImport(
      'The layers that are taken hold no closed outline.',
      `Take another layer (--layer): ${others.join(', ')}.`,
    )
  }
  const unknown = omitted.find((number) => number > pieces.length)
  if (unknown)
    refuseImport(`There is no piece ${unknown} to leave out.`, `Enter numbers from 1 to ${pieces.length}.`)
  const left = new Set(omitted.map((number) => number - 1))
  const isMaterial: boolean[] = []
  const taken: number[] = []
  for (const [index, { parent = -1, isCutOut, filledBy = [] }] of pieces.entries()) {
    const isInMaterial = isMaterial[parent] ?? false
    const isTaken =
      !left.has(index) && (isInMaterial || !isCutOut) && filledBy.every((body) => left.has(body))
    isMaterial[index] = isTaken !== isInMaterial
    if (isTaken) taken.push(index)
  }
  if (taken.length === 0) refuseImport('Everything is left out.', 'Take at least one outline or body.')
  const shapes = taken.map((index): DomainShape => ({
    ...pieces[index].shape,
    role: isMaterial[index] ? 'design' : 'void',
  }))
  const measure = taken.some((index) => pieces[index].overlaps)
    ? paintedArea(shapes)
    : taken.reduce((sum, index) => sum + (isMaterial[index] ? 1 : -1) * pieces[index].measure, 0)
  const bounds = taken
    .filter((index) => isMaterial[index])
    .map((index) => pieces[index].bounds)
    .reduce((a, b) => ({
      min: a.min.map((low, axis) => Math.min(low, b.min[axis])),
      max: a.max.map((high, axis) => Math.max(high, b.max[axis])),
    }))
  const used = new Set(beside.map(({ name }) => name))
  return {
    dimension,
    shapes: named(shapes, dimension, used),
    numbers: taken.map((index) => index + 1),
    measure,
    bounds,
  }
}
