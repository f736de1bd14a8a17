// How a figure is being looked at. The window keeps one for each figure that it shows, and exports draw from it.
import { z } from 'zod'
import '../schema/jitless'
import { isObject, type JsonObject } from '../core/json'

const pair = z.array(z.number()).length(2)
const vector = z.array(z.number()).length(3)
const panel = z.number().int().min(0)
/** The plane that lies `share` of the way along an axis. */
const plane = { axis: z.number().int().min(0).max(2), share: z.number().min(0).max(1) }

/** An orthographic camera, which shows a rectangle of `size` round `target`. */
const cameraSchema = z.strictObject({
  toward: vector,
  up: vector,
  target: vector,
  size: z.array(z.number().positive()).length(2),
})

export const figureViewSchema = z
  .strictObject({
    /** What to show after a pan or zoom. */
    zoom: z.strictObject({ min: pair, max: pair }),
    /** The labels of the curves that are switched off. */
    hidden: z.array(z.string()).max(1000),
    /** The point that was clicked. */
    mark: z.strictObject({ panel, point: pair, isSecond: z.boolean().optional() }),
    frame: z.number().int().min(0),
    magnification: z.number().min(0),
    level: z.number(),
    /** A volume is shown as this plane alone. */
    slice: z.strictObject(plane),
    /** What lies beyond this plane is cut away, or before it if flipped. */
    section: z.strictObject({ ...plane, isFlipped: z.boolean().optional() }),
    camera: cameraSchema,
  })
  .partial()

/** A click on a run's figure, which its solver answers with more figures. */
export const clickSchema = z.strictObject({
  figure: z.string(),
  panel,
  query: z.custom<JsonObject>(isObject),
})

export type FigureView = z.output<typeof figureViewSchema>
export type Camera = z.output<typeof cameraSchema>
export type Click = z.output<typeof clickSchema>

/** Names one figure of a click's answer among the figures of a report. */
export const answerReference = (name: string, click: Click): string => `${name}@${JSON.stringify(click)}`

/** Undefined for any other name. */
export function parseAnswerReference(reference: string): { name: string; click: Click } | undefined {
  const [, name, written] = /^([^@]+)@(.+)$/s.exec(reference) ?? []
  try {
    return { name, click: clickSchema.parse(JSON.parse(written)) }
  } catch {
    return undefined
  }
}
