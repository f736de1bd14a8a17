import type { z } from 'zod'
import { either, group, number, pair } from '../schema/builders'
import type { Caption } from '../schema/field'

function axis(name: string) {
  return either({ label: name, unit: 'length', automatic: 'all' }, [
    number({ label: 'At', unit: 'length' }),
    pair({ label: 'Range', unit: 'length', entries: ['from', 'to'] }),
  ]).optional()
}

/** A point, edge, face or region of a domain. Each axis is a value or a range; a missing axis means all of it. */
export function place(caption: Caption = { label: 'Place' }) {
  const help = 'Each axis is a value or a range. An axis that is left out means all of it.'
  return group({ help, example: { x: 0 }, ...caption }, { x: axis('x'), y: axis('y'), z: axis('z') })
}

export type Place = z.output<ReturnType<typeof place>>

export const axisNames = ['x', 'y', 'z'] as const

/** The place's range `[from, to]` on each axis of a domain of this size. */
export function rangesOf(at: Place, size: readonly number[]): [number, number][] {
  return size.map((length, index) => {
    const value = at[axisNames[index]] ?? [0, length]
    return typeof value === 'number' ? [value, value] : [Math.min(...value), Math.max(...value)]
  })
}
