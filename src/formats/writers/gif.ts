import gifenc from 'gifenc/dist/gifenc.js'

export interface GifFrame {
  width: number
  height: number
  /** Red, green, blue and alpha, from the top row. */
  pixels: Uint8Array
  milliseconds: number
}

/** An animation that loops, with a palette for each frame. The frames come one by one, since each is large. */
export async function encodeGif(frames: AsyncIterable<GifFrame>): Promise<Uint8Array> {
  const encoder = gifenc.GIFEncoder()
  for await (const { width, height, pixels, milliseconds } of frames) {
    const palette = gifenc.quantize(pixels, 256)
    encoder.writeFrame(gifenc.applyPalette(pixels, palette), width, height, { palette, delay: milliseconds })
  }
  encoder.finish()
  return encoder.bytes()
}
