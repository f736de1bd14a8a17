import { z } from 'zod'
import '../schema/jitless'
import type { Figure } from './figure'
import { clickSchema, figureViewSchema } from './figure-view'
import { boxFaces } from '../geometry/place'

export const exportFormats = [
  'png',
  'svg',
  'gif',
  'csv',
  'npy',
  'vtu',
  'vti',
  'stl',
  '3mf',
  'dxf',
  'inp',
] as const
export type ExportFormat = (typeof exportFormats)[number]

export const sides = boxFaces
export type Side = (typeof sides)[number]

const pixels = z.number().int().min(64).max(6000)
const tiles = z.number().int().min(1).max(50)

export const exportOptionsSchema = z.strictObject({
  /** The name of a figure, an array or a part. By default, the first that suits the format. */
  figure: z.string().optional(),
  width: pixels.optional(),
  height: pixels.optional(),
  frame: z.number().int().min(0).optional(),
  /** The figure as the window shows it. */
  view: figureViewSchema.optional(),
  /** `figure` names one of the answer to this click. */
  click: clickSchema.optional(),
  /** Leave out axes, legend and colour bar. */
  bare: z.boolean().optional(),
  /** For SVG: the part's outline at true scale, in place of a figure. */
  outline: z.boolean().optional(),
  mirror: z.array(z.enum(sides)).max(3).optional(),
  tile: z.tuple([tiles, tiles]).optional(),
  thickness: z.number().positive().optional(),
})

export type ExportOptions = z.output<typeof exportOptionsSchema>

/** The formats in which a figure can be written. */
export function formatsOf(figure: Figure): ExportFormat[] {
  if (figure.type !== 'field' && figure.type !== 'volume') return ['png', 'svg', 'csv']
  const isFilm = (figure.frames?.values.length ?? 0) > 1
  return [
    'png',
    'svg',
    ...(isFilm ? (['gif'] as const) : []),
    ...(figure.grid ? (['csv', 'npy', 'vtu', 'vti'] as const) : []),
  ]
}
