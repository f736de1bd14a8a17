import type { JsonObject } from '@/model/core/json'

/** What a method carries from one step to the next. These are its own arrays and objects, not copies. */
export interface Memory {
  arrays: Float64Array[]
  records: JsonObject[]
}

export type SavedMemory = { arrays: { values: Float64Array }[]; records: JsonObject[] }

export function joinMemories(...parts: (Memory | undefined)[]): Memory {
  return {
    arrays: parts.flatMap((part) => part?.arrays ?? []),
    records: parts.flatMap((part) => part?.records ?? []),
  }
}

export function saveMemory({ arrays, records }: Memory): SavedMemory {
  return { arrays: arrays.map((array) => ({ values: array.slice() })), records: structuredClone(records) }
}

export function restoreMemory({ arrays, records }: Memory, saved: SavedMemory): void {
  arrays.forEach((array, index) => array.set(saved.arrays[index].values))
  records.forEach((record, index) => Object.assign(record, structuredClone(saved.records[index])))
}
