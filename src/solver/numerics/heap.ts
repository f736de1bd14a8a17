// One WebAssembly memory holds every array that a kernel touches. It is shared, so threads can work on the
// same arrays, and growing it leaves earlier views valid.
const pageBytes = 65536
/** The kernels' own constants come first: see `scripts/build-kernels.js`. */
const reservedPages = 128
const alignment = 64

let memory: WebAssembly.Memory | undefined

export function kernelMemory(): WebAssembly.Memory {
  memory ??= new WebAssembly.Memory({ initial: reservedPages, maximum: 65536, shared: true })
  return memory
}

/** Makes this thread use the memory of the thread that started it. */
export function adoptMemory(shared: WebAssembly.Memory): void {
  memory = shared
}

type Kernels = Record<string, (...values: number[]) => number>

function instantiate(base64: string): Kernels {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))
  const imports = { env: { memory: kernelMemory() } }
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports as Kernels
}

/** The module with fused multiply-adds, if this engine has relaxed SIMD. */
function instantiateFused(base64: string): Kernels | undefined {
  try {
    const kernels = instantiate(base64)
    return kernels.probeMultiplyAdd(2, 3, 5) === 17 ? kernels : undefined
  } catch (error) {
    if (error instanceof WebAssembly.CompileError) return undefined
    throw error
  }
}

/** For the generated wrappers: instantiates a module on first use. */
export function loadKernels(plain: string, fused?: string): () => Kernels {
  let kernels: Kernels | undefined
  return () => (kernels ??= (fused && instantiateFused(fused)) || instantiate(plain))
}

export function addressOf(array: ArrayBufferView): number {
  if (array.buffer instanceof SharedArrayBuffer) return array.byteOffset
  throw new Error('A kernel was given an array that does not come from an Arena.')
}

interface Block {
  start: number
  bytes: number
}

/** This thread's free blocks, by address. Each thread grows the memory for itself, so none needs a lock. */
const free: Block[] = []

function release(block: Block): void {
  const found = free.findIndex(({ start }) => start > block.start)
  const index = found < 0 ? free.length : found
  free.splice(index, 0, block)
  for (const first of [index, index - 1]) {
    const [left, right] = [free[first], free[first + 1]]
    if (!left || !right || left.start + left.bytes !== right.start) continue
    left.bytes += right.bytes
    free.splice(first + 1, 1)
  }
}

function grow(bytes: number): void {
  const pages = Math.max(Math.ceil(bytes / pageBytes), 64)
  try {
    release({ start: kernelMemory().grow(pages) * pageBytes, bytes: pages * pageBytes })
  } catch (cause) {
    throw new Error('The solver ran out of memory. Use a coarser mesh or grid.', { cause })
  }
}

function take(bytes: number): Block {
  if (!free.some((block) => block.bytes >= bytes)) grow(bytes)
  const index = free.findIndex((block) => block.bytes >= bytes)
  const { start } = free[index]
  free[index] = { start: start + bytes, bytes: free[index].bytes - bytes }
  if (free[index].bytes === 0) free.splice(index, 1)
  return { start, bytes }
}

const zeros = new Float64Array(4096)

/** On shared memory, copying zeros is quicker than `fill`. */
function clear(buffer: ArrayBufferLike, { start, bytes }: Block): void {
  const words = new Float64Array(buffer, start, bytes / 8)
  if (words.length <= 256) return void words.fill(0)
  for (let first = 0; first < words.length; first += zeros.length) {
    words.set(zeros.subarray(0, words.length - first), first)
  }
}

interface ArrayType<View> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): View
  BYTES_PER_ELEMENT: number
}

type Source = number | ArrayLike<number>

/**
 * Owns arrays in the kernels' memory, and frees them together. Each method takes a length, for zeros, or
 * values to copy. What outlives the arena, results included, must be copied out with `.slice()`.
 */
export class Arena {
  private blocks: Block[] = []

  doubles(source: Source): Float64Array {
    return this.allocate<Float64Array>(Float64Array, source)
  }

  floats(source: Source): Float32Array {
    return this.allocate<Float32Array>(Float32Array, source)
  }

  integers(source: Source): Int32Array {
    return this.allocate<Int32Array>(Int32Array, source)
  }

  bytes(source: Source): Uint8Array {
    return this.allocate<Uint8Array>(Uint8Array, source)
  }

  dispose(): void {
    this.blocks.forEach(release)
    this.blocks = []
  }

  private allocate<View extends Float64Array | Float32Array | Int32Array | Uint8Array>(
    type: ArrayType<View>,
    source: Source,
  ): View {
    const length = typeof source === 'number' ? source : source.length
    const block = take(Math.ceil((length * type.BYTES_PER_ELEMENT + 1) / alignment) * alignment)
    this.blocks.push(block)
    const array = new type(kernelMemory().buffer, block.start, length)
    if (typeof source === 'number') clear(array.buffer, block)
    else array.set(source)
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
