import { formatBytes } from '@/model/core/format'
import { limits } from '@/model/core/limits'
import { InputError } from '@/model/core/problem'
import type { CellMesh } from '@/model/kinds/shared/scattering/fields'

/** The element matrices of a cell and the fronts of its condensation, on two threads. */
export function cellBytes(elements: number, degree: number): number {
  return 2 * elements * (16 * (degree + 1) ** 4 + 600 * degree ** 2 * Math.log2(elements + 1))
}

/** The degrees to try in turn: a fixed one after the one that checks it, or else all that fit in `mostBytes`. */
export function affordableDegrees(
  { degree: fixed }: CellMesh,
  lowest: number,
  mostBytes: number,
  elementsAt: (degree: number) => number,
): number[] {
  const degrees = fixed ? [Math.max(2, fixed - 2), fixed] : [lowest, lowest + 2]
  const bytesAt = (degree: number) => cellBytes(elementsAt(degree), degree)
  if (bytesAt(degrees[1]) > limits.memoryBytes) {
    throw new InputError({
      field: fixed ? 'mesh.degree' : 'mesh.size',
      problem: `This is too large: its mesh needs about ${formatBytes(bytesAt(degrees[1]))} of memory, and the limit is ${formatBytes(limits.memoryBytes)}.`,
      remedy: 'Lower the degree or the frequency, or simplify the drawing.',
    })
  }
  for (let next = lowest + 4; !fixed && next <= 18 && bytesAt(next) < mostBytes; next += 2) degrees.push(next)
  return degrees
}
