// A state that has died away leaves rounding noise, which a picture's own colour scale would blow up into a structure.
import type { Figure } from '@/model/api/figure'

/** A field that is left over at the tolerance has a gradient of the order of its own size, or of its cube. */
export function isDisordered(norms: number[], tolerance: number, energyGain: number): boolean {
  return energyGain < 1e-12 && Math.hypot(...norms) < 3 * Math.cbrt(tolerance)
}

/** A figure of a field with no waves left: on the scale that a crystal would have, with no surface, and saying why. */
export function asDisordered(figure: Figure, mean = 0): Figure {
  const caption =
    'The field is uniform: this is the disordered state, which has no pattern and no diffraction peaks.'
  const range: [number, number] = [mean - 1, mean + 1]
  if (figure.type === 'volume')
    return { ...figure, caption, colour: { ...figure.colour, range }, level: mean + 0.5 }
  if (figure.type !== 'field' || !figure.grid) return { ...figure, caption }
  return { ...figure, caption, colour: figure.colour && { ...figure.colour, range }, onView: undefined }
}
