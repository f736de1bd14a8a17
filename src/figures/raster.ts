import type { Raster } from '@/model/api/raster'

export function emptyRaster(wantedWidth: number, wantedHeight: number): Raster {
  const [width, height] = [wantedWidth, wantedHeight].map((length) => Math.max(1, Math.round(length)))
  return { width, height, pixels: new Uint8ClampedArray(4 * width * height) }
}

/** Sets a pixel to a step of a palette's table. */
export function paint(
  { pixels }: Raster,
  index: number,
  table: Uint8Array,
  step: number,
  opacity: number,
): void {
  pixels[4 * index] = table[3 * step]
  pixels[4 * index + 1] = table[3 * step + 1]
  pixels[4 * index + 2] = table[3 * step + 2]
  pixels[4 * index + 3] = 255 * opacity
}

/** Receives a pixel's index, and the weights there of a triangle's three corners. */
export type PixelVisitor = (index: number, first: number, second: number, third: number) => void

/** Visits the pixels whose centres lie in the triangle of the vertices a, b and c. */
export function visitTriangle(
  { width, height }: Raster,
  xs: ArrayLike<number>,
  ys: ArrayLike<number>,
  [a, b, c]: readonly number[],
  visit: PixelVisitor,
): void {
  const area = (xs[b] - xs[a]) * (ys[c] - ys[a]) - (ys[b] - ys[a]) * (xs[c] - xs[a])
  if (!area) return
  const left = Math.max(0, Math.ceil(Math.min(xs[a], xs[b], xs[c]) - 0.5))
  const right = Math.min(width - 1, Math.floor(Math.max(xs[a], xs[b], xs[c]) - 0.5))
  const top = Math.max(0, Math.ceil(Math.min(ys[a], ys[b], ys[c]) - 0.5))
  const bottom = Math.min(height - 1, Math.floor(Math.max(ys[a], ys[b], ys[c]) - 0.5))
  for (let row = top; row <= bottom; row++) {
    const y = row + 0.5 - ys[a]
    for (let column = left; column <= right; column++) {
      const x = column + 0.5 - xs[a]
      const second = (x * (ys[c] - ys[a]) - y * (xs[c] - xs[a])) / area
      const third = (y * (xs[b] - xs[a]) - x * (ys[b] - ys[a])) / area
      const first = 1 - second - third
      if (Math.min(first, second, third) > -1e-6) visit(row * width + column, first, second, third)
    }
  }
}
