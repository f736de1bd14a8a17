/** Red, green, blue and alpha for each pixel, top row first. */
export interface Raster {
  width: number
  height: number
  pixels: Uint8ClampedArray<ArrayBuffer>
}
