import type { z } from 'zod'
import type { Complex } from '../../../core/complex'
import type { Problem } from '../../../core/problem'
import { complexNumber, group, integer, list } from '../../../schema/builders'

/** A field given by its Fourier coefficients. */
export function modeList(help: string) {
  const index = list(integer({ label: 'Index', min: -1e6, max: 1e6 }), {
    label: 'Index',
    help,
    minLength: 1,
    maxLength: 8,
  })
  const mode = group(
    { label: 'Mode', example: { index: [0, 0], value: 1 } },
    { index, value: complexNumber({ label: 'Coefficient', help: 'It may be complex.' }) },
  )
  return list(mode, {
    label: 'Fourier coefficients',
    help: 'A cosine is two modes, at k and −k, each of ½.',
    minLength: 1,
    maxLength: 20_000,
  })
}

export type ModeList = z.output<ReturnType<typeof modeList>>

export function asComplex(value: number | [number, number]): Complex {
  return typeof value === 'number' ? [value, 0] : value
}

/** The first mode whose partner at −k does not hold its conjugate, or −1 if the field is real. */
export function unpairedMode(modes: ModeList): number {
  const sums = new Map<string, Complex>()
  const sumAt = (index: number[]) => sums.get(index.join()) ?? [0, 0]
  for (const { index, value } of modes) {
    const [[re, im], [addedRe, addedIm]] = [sumAt(index), asComplex(value)]
    sums.set(index.join(), [re + addedRe, im + addedIm])
  }
  return modes.findIndex(({ index }) => {
    const [[re, im], [mirrorRe, mirrorIm]] = [sumAt(index), sumAt(index.map((entry) => -entry))]
    return Math.hypot(re - mirrorRe, im + mirrorIm) > 1e-12 * Math.hypot(re, im)
  })
}

export function checkModeList(
  field: string,
  modes: ModeList,
  length: number,
  { real = false } = {},
): Problem[] {
  const misfit = modes.findIndex(({ index }) => index.length !== length)
  if (misfit >= 0) {
    const problem = `This index has ${modes[misfit].index.length} entries, and the lattice needs ${length}.`
    return [
      {
        field: `${field}[${misfit}].index`,
        problem,
        remedy: 'Give one whole number for each of its wave vectors.',
      },
    ]
  }
  const unpaired = real ? unpairedMode(modes) : -1
  if (unpaired < 0) return []
  const mirror = modes[unpaired].index.map((entry) => -entry).join(', ')
  return [
    {
      field: `${field}[${unpaired}]`,
      problem: 'This field must be real, and this mode has no matching partner.',
      remedy: `Give the index (${mirror}) the conjugate coefficient.`,
    },
  ]
}
