// Hands out arrays in the kernels' memory.
import { describeMemoryStop } from '@/model/core/limits'
import type { Bytes, Doubles, Floats, Integers } from './arena-arrays'
import { clearBytes } from './heap.wasm'
import { kernelMemory, kernelMemoryLimit, pageBytes } from './kernels'

const alignment = 64
/** Eight of these make a NaN, and four an index of −1. */
const poison = 0xff
let isGuarded = false

/**
 * For tests. A freed block is poisoned, so that an array that escapes its arena spoils what uses it. Each block also
 * gets a poisoned fence, which must be whole when it is freed.
 */
export function guardHeap(): void {
  isGuarded = true
}

// The DOM's types do not know that a memory can be shared.
const sharedBuffer = () => kernelMemory().buffer as unknown as SharedArrayBuffer
const fenceOf = ({ start, bytes }: Block) =>
  new Uint8Array(sharedBuffer(), start + bytes - alignment, alignment)

function inspectAndPoison(block: Block): void {
  if (fenceOf(block).some((byte) => byte !== poison))
    throw new Error('A kernel wrote past the end of an array.')
  new Uint8Array(sharedBuffer(), block.start, block.bytes).fill(poison)
}

interface Block {
  start: number
  bytes: number
}

/** This thread's free blocks, by address. Each thread grows the memory for itself, so none needs a lock. */
const free: Block[] = []

/** The place in the free list of the first block beyond an address. */
function placeAfter(address: number): number {
  let low = 0
  let high = free.length
  while (low < high) {
    const middle = (low + high) >> 1
    if (free[middle].start > address) high = middle
    else low = middle + 1
  }
  return low
}

/** Frees a block, and merges it with free neighbours. */
function release(block: Block): void {
  const index = placeAfter(block.start)
  const before = index > 0 ? free[index - 1] : undefined
  const after = free.at(index)
  const touchesAfter = after !== undefined && block.start + block.bytes === after.start
  if (touchesAfter) block.bytes += after.bytes
  if (before && before.start + before.bytes === block.start) {
    before.bytes += block.bytes
    if (touchesAfter) free.splice(index, 1)
  } else if (touchesAfter) free[index] = block
  else free.splice(index, 0, block)
}

function grow(bytes: number): void {
  const pages = Math.max(Math.ceil(bytes / pageBytes), 64)
  try {
    release({ start: kernelMemory().grow(pages) * pageBytes, bytes: pages * pageBytes })
  } catch (cause) {
    throw new Error(describeMemoryStop(kernelMemoryLimit()), { cause })
  }
}

function take(bytes: number): Block {
  const index = free.findIndex((block) => block.bytes >= bytes)
  if (index < 0) {
    grow(bytes)
    return take(bytes)
  }
  const { start } = free[index]
  free[index] = { start: start + bytes, bytes: free[index].bytes - bytes }
  if (free[index].bytes === 0) free.splice(index, 1)
  return { start, bytes }
}

interface ArrayType<View> {
  new (buffer: SharedArrayBuffer, byteOffset: number, length: number): View
  BYTES_PER_ELEMENT: number
}

type Source = number | ArrayLike<number>

/**
 * Owns arrays in the kernels' memory, and frees them together. Each method takes a length, for zeros, or
 * values to copy. What outlives the arena, results included, must be copied out with `.slice()`.
 */
export class Arena {
  private readonly blocks: Block[] = []

  doubles(source: Source): Doubles {
    return this.allocate<Doubles>(Float64Array, source)
  }

  floats(source: Source): Floats {
    return this.allocate<Floats>(Float32Array, source)
  }

  integers(source: Source): Integers {
    return this.allocate<Integers>(Int32Array, source)
  }

  bytes(source: Source): Bytes {
    return this.allocate<Bytes>(Uint8Array, source)
  }

  dispose(): void {
    const blocks = this.blocks.splice(0)
    if (isGuarded) blocks.forEach(inspectAndPoison)
    blocks.forEach(release)
  }

  private allocate<View extends Doubles | Floats | Integers | Bytes>(
    type: ArrayType<View>,
    source: Source,
  ): View {
    const length = typeof source === 'number' ? source : source.length
    const padded = Math.ceil((length * type.BYTES_PER_ELEMENT + 1) / alignment) * alignment
    const block = take(padded + (isGuarded ? alignment : 0))
    this.blocks.push(block)
    const array = new type(sharedBuffer(), block.start, length)
    if (typeof source === 'number') clearBytes(block.start, block.bytes)
    else array.set(source)
    if (isGuarded) fenceOf(block).fill(poison)
    return array
  }
}

/** Runs `work` with an arena that is freed when it returns. */
export function withArena<Result>(work: (arena: Arena) => Result): Result {
  const arena = new Arena()
  try {
    return work(arena)
  } finally {
    arena.dispose()
  }
}

/** The same for a generator, such as a solver: the arena is freed when it ends or is abandoned. */
export function* generateWithArena<Step, Result>(
  work: (arena: Arena) => Generator<Step, Result, void>,
): Generator<Step, Result, void> {
  const arena = new Arena()
  try {
    return yield* work(arena)
  } finally {
    arena.dispose()
  }
}
