import type { Doubles } from '../arena-arrays'
import { Arena } from '../heap'
import { defineTask } from '../parallel'
import { scale } from '../vector'
import type { LinePlan } from './line-plan'
import { forwardRows, inverseRows, scratchLength, transformAxis } from './lines.wasm'

/** One axis of a transform, on an array seen as (slabs × perSlab, length, inner). */
export interface Sweep {
  plan: LinePlan
  perSlab: number
  inner: number
  source: Doubles
  target: Doubles
  inverse: boolean
  /** Whether this is the last axis of a real transform. */
  real?: boolean
  /** Multiplies the result of a forward sweep along the last axis. */
  factor?: number
}

/** Sweeps that are all done on a few slabs while these are in cache, before the next few. */
export interface Stage {
  sweeps: Sweep[]
  slabs: [number, number]
  slabsAtOnce: number
  /** The range of the inner index, if not all of it. */
  columns?: [number, number]
}

const scratchArena = new Arena()
let scratch: Doubles | undefined

function scratchOf(length: number): Doubles {
  if (scratch && scratch.length >= length) return scratch
  scratchArena.dispose()
  return (scratch = scratchArena.doubles(length))
}

function runSweep(sweep: Sweep, first: number, end: number, columns = [0, sweep.inner]): void {
  const { inner, source, target, inverse, factor = 1 } = sweep
  const { radices, table, length } = sweep.plan
  const work = scratchOf(scratchLength(length, inner === 1 ? end - first : inner))
  if (sweep.real && inverse) return inverseRows(radices, table, length, first, end, source, target, work)
  if (sweep.real) return forwardRows(radices, table, length, first, end, source, target, factor, work)
  transformAxis(
    radices,
    table,
    length,
    inner,
    first,
    end,
    columns[0],
    columns[1],
    source,
    target,
    inverse,
    work,
  )
  if (factor !== 1) scale(target.subarray(2 * first * length, 2 * end * length), factor)
}

export default defineTask('fft-stage', ({ sweeps, slabs, slabsAtOnce, columns }: Stage) => {
  for (let first = slabs[0]; first < slabs[1]; first += slabsAtOnce) {
    const end = Math.min(first + slabsAtOnce, slabs[1])
    for (const sweep of sweeps) runSweep(sweep, first * sweep.perSlab, end * sweep.perSlab, columns)
  }
})
