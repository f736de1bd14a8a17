import { initWasm, Resvg } from '@resvg/resvg-wasm'
import { frameCount } from '@/figures/sampling'
import { encodeGif, type GifFrame } from '@/formats/writers/gif'
import type { ExportOptions } from '@/model/api/export-options'
import type { FieldFigure, Figure, VolumeFigure } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import { unitOf, type UnitSystem } from '@/model/core/units'
import { readAsset } from './assets'
import { drawFigure, drawingOptions, type DrawingOptions } from './figure-svg'
import { fallbackFonts, missingFontWarning } from './fonts'

let fonts: Promise<Uint8Array[]> | undefined

export async function rasterize(svg: string) {
  fonts ??= initWasm(readAsset('rasterizer')).then(() => [readAsset('regular'), readAsset('bold')])
  const fallbacks = fallbackFonts(svg).fonts.map(({ bytes }) => bytes)
  const font = { fontBuffers: [...(await fonts), ...fallbacks], defaultFontFamily: 'DejaVu Sans' }
  const rasterizer = new Resvg(svg, { font, background: '#ffffff' })
  try {
    return rasterizer.render()
  } finally {
    rasterizer.free()
  }
}

/** A warning if a figure has text that no font here can draw. */
export function fontNotes(figure: Figure): string[] {
  const text = JSON.stringify(figure, (_key, value: unknown) =>
    ArrayBuffer.isView(value) ? undefined : value,
  )
  const { missing } = fallbackFonts(text)
  return missing.length ? [missingFontWarning(missing, 'the figure as SVG')] : []
}

/** Draws at the size of a printed figure and scales that up, so that text keeps its proportion at any size. */
async function render(figure: Figure, width: number, height: number | undefined, options: DrawingOptions) {
  const pixelRatio = Math.max(1, Math.min(width / 720, (height ?? Infinity) / 300))
  const size = { width: width / pixelRatio, height: height && height / pixelRatio }
  const drawing = drawFigure(figure, { ...options, ...size, pixelRatio })
  const wantedHeight = height ?? Math.round((width * drawing.height) / drawing.width)
  const svg = drawing.svg.replace(
    / width="[^"]*" height="[^"]*"/,
    ` width="${width}" height="${wantedHeight}"`,
  )
  return rasterize(svg)
}

export async function figurePng(
  figure: Figure,
  units: UnitSystem,
  options: ExportOptions,
): Promise<Uint8Array> {
  const { height, width = height ? Math.round(height / 0.6) : 1600 } = options
  const image = await render(figure, width, height, drawingOptions(options, units))
  const bytes = image.asPng()
  image.free()
  return bytes
}

const mostFrames = 80

async function* animationFrames(
  figure: FieldFigure | VolumeFigure,
  units: UnitSystem,
  options: ExportOptions,
): AsyncGenerator<GifFrame> {
  const { width = 720, height } = options
  const { label, unit, values } = figure.frames!
  const count = Math.min(frameCount(figure), mostFrames)
  for (let index = 0; index < count; index++) {
    const frame = Math.round((index * (values.length - 1)) / (count - 1))
    const note = `${label} ${formatNumber(values[frame], 4)} ${unitOf(unit, units)}`
    const image = await render(figure, width, height, { ...drawingOptions(options, units), frame, note })
    const milliseconds = index === count - 1 ? 1200 : Math.max(60, Math.min(300, 4000 / count))
    yield { width: image.width, height: image.height, pixels: image.pixels, milliseconds }
    image.free()
  }
}

/** A film that loops, and rests on its last frame. */
export function figureGif(figure: FieldFigure | VolumeFigure, units: UnitSystem, options: ExportOptions) {
  return encodeGif(animationFrames(figure, units, options))
}
