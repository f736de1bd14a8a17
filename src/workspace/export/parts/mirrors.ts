import { sides, type Side } from '@/model/api/export-options'
import type { StoredRun } from '@/model/api/result'
import { InputError } from '@/model/core/problem'
import type { ElasticInput } from '@/model/kinds/shared/elasticity/fields'
import { mirrorSides } from '@/model/kinds/shared/elasticity/mirrors'

export const axisOfSide = (side: Side): number => sides.indexOf(side) >> 1

/** The sides in which a run has mirrored its part already, because a support there is a line of symmetry. */
export function mirroredSides({ input }: Pick<StoredRun, 'input'>): Side[] {
  if (!Array.isArray(input.supports)) return []
  return mirrorSides(input as unknown as ElasticInput).flatMap((at, axis) =>
    at === undefined ? [] : [sides[2 * axis + Number(at > 0)]],
  )
}

/** Of the sides that are asked for, those that are still to mirror in: a part is mirrored once along an axis. */
export function remainingMirrors(source: Pick<StoredRun, 'input'>, wanted: Side[], dimension: number) {
  if (wanted.some((side) => axisOfSide(side) >= dimension)) {
    const problem = 'A 2D part has no front or back.'
    throw new InputError({ field: '--mirror', problem, remedy: 'Choose left, right, bottom or top.' })
  }
  const done = mirroredSides(source)
  const mirror: Side[] = []
  const notes: string[] = []
  for (const side of wanted) {
    const earlier = [...done, ...mirror].find((other) => axisOfSide(other) === axisOfSide(side))
    if (earlier) notes.push(`It is mirrored once, about its ${earlier} side.`)
    else mirror.push(side)
  }
  return { mirror, notes: [...new Set(notes)] }
}
