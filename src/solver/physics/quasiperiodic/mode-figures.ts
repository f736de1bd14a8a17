import type { Bounds, Figure } from '@/model/api/figure'
import type { StoredArray } from '@/model/api/result'
import { keepStrongest, sumWaves, type PlaneWaves } from './plane-waves'
import { nodeCounts, nodesFigure, viewInquiry, wavesToArray, type WavePicture } from './wave-figures'

/** The waves that a picture needs: the rest are too faint to see. */
export function visibleWaves(waves: PlaneWaves): PlaneWaves {
  return keepStrongest(waves, { floor: waves.dimension === 1 ? 1e-7 : 1e-4, most: 12_000 })
}

/** The arrays `mode-1`, `mode-2`, …, from which modes are drawn afresh. */
export function modeArrays(modes: { waves: PlaneWaves }[]): Record<string, StoredArray> {
  return Object.fromEntries(modes.map(({ waves }, i) => [`mode-${i + 1}`, wavesToArray(visibleWaves(waves))]))
}

/** The modulus and the real part of a mode, from one sum. `index` counts from 0. */
export function modeFigures(
  waves: PlaneWaves,
  bounds: Bounds,
  { index, caption }: { index: number; caption?: string },
): Figure[] {
  const counts = nodeCounts(bounds, waves.dimension === 2 ? 193 : undefined)
  const { re, im } = sumWaves(visibleWaves(waves), bounds, counts)
  const array = `mode-${index + 1}`
  const title = `Mode ${index + 1}`
  const modulus: WavePicture = {
    name: array,
    title,
    caption,
    colour: { label: '|u|', map: 'sequential' },
    part: 'modulus',
    array,
  }
  const real: WavePicture = {
    name: `${array}-real`,
    title: `${title}, real part`,
    caption,
    colour: { label: 'Re u', map: 'diverging' },
    array,
  }
  const moduli = re.map((value, i) => Math.sqrt(value ** 2 + im[i] ** 2))
  return [
    nodesFigure(modulus, bounds, counts, new Float32Array(moduli), viewInquiry(modulus)),
    nodesFigure(real, bounds, counts, new Float32Array(re), viewInquiry(real)),
  ]
}
