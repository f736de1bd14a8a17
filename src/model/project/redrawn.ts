import { isObject, type Json, type JsonObject } from '../core/json'

/** An entry that is drawn anew keeps all that was set for it, but its place and what its new place rules out. */
export function redrawn(previous: Json | undefined, fresh: JsonObject | number[]): JsonObject | number[] {
  if (!isObject(previous) || !isObject(fresh)) return fresh
  const { bearing, pad, ...kept } = previous
  // Only a bore takes a bearing load, and a hole has a collar in place of a pad.
  const wasOnShape = isObject(previous.at) && previous.at.on !== undefined
  return {
    ...kept,
    at: fresh.at,
    ...(fresh.bearing && bearing !== undefined && { bearing }),
    ...(fresh.pad && (pad !== undefined || wasOnShape) && { pad: pad ?? true }),
  }
}
