// What the reader of a drawing gives, and what it may be told.
import { z } from 'zod'
import type { DomainShape } from '../geometry/schema'
import type { Bounds } from './figure'

/** An outline, a body or a bore, in the file's own units and with y pointing up. */
export interface Piece {
  shape: DomainShape
  /** Its own area or volume. A bore has none: its body's surface leaves it out already. */
  measure: number
  bounds: Bounds
  /** The index of the earlier piece that it lies in. */
  parent?: number
  /** It removes material at any depth of nesting, as a bore or a white shape does. */
  isCutOut?: boolean
  /** Its outline crosses another, so areas do not simply add. */
  overlaps?: boolean
  /** For a bore, the other bodies that reach into it, such as its bolt. */
  filledBy?: number[]
}

export interface Layer {
  name: string
  isTaken: boolean
}

export interface Imported {
  dimension: 2 | 3
  pieces: Piece[]
  layers: Layer[]
  /** What was left out or mended, with counts. */
  dropped: string[]
  /** The length of one of the file's units, if it says. */
  millimetres?: number
}

export const readOptionsSchema = z
  .strictObject({
    /** The layers to take, in place of those that the file shows. */
    layers: z.array(z.string()),
    decimal: z.enum(['point', 'comma']),
    /** A table's columns of x and y, counted from 1. */
    columns: z.array(z.number().int().min(1)).length(2),
    /** Take a picture's light pixels, not its dark ones. */
    light: z.boolean(),
    /** A picture is reduced further for a crystal's cell. */
    isForCell: z.boolean(),
  })
  .partial()

export type ReadOptions = z.output<typeof readOptionsSchema>
