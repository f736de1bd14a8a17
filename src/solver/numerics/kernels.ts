// One WebAssembly memory holds every array that a kernel touches. It is shared, so threads can work on the
// same arrays, and growing it leaves earlier views valid.
import type { Bytes, Doubles, Floats, Integers } from './arena-arrays'

export const pageBytes = 65536
/** The kernels' own constants come first: see `scripts/build-kernels.js`. */
const reservedPages = 128

let memory: WebAssembly.Memory | undefined
let mostPages = 65536

/** Sets how far the memory can grow. It must be called before the first kernel runs, and in each thread. */
export function limitKernelMemory(bytes: number): void {
  mostPages = Math.max(reservedPages, Math.floor(bytes / pageBytes))
}

export const kernelMemoryLimit = (): number => mostPages * pageBytes

export function kernelMemory(): WebAssembly.Memory {
  memory ??= new WebAssembly.Memory({ initial: reservedPages, maximum: mostPages, shared: true })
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

/** For the generated wrappers. `least` is the number of entries that the kernel declares it will touch. */
export function addressOf(array: Doubles | Floats | Integers | Bytes, least = 0, name = ''): number {
  if (!(array.buffer instanceof SharedArrayBuffer))
    throw new Error('A kernel was given an array that does not come from an Arena.')
  if (array.length < least)
    throw new RangeError(`The kernel ${name} needs ${least} entries, and has ${array.length}.`)
  return array.byteOffset
}
