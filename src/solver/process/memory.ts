// How much memory a solver process may take, and how much it has. Only Linux tells of other processes and limits.
import { readFileSync } from 'node:fs'
import { limits } from '@/model/core/limits'
import { pageBytes } from '../numerics/kernels'

function readNumber(path: string, pattern: RegExp): number | undefined {
  try {
    const found = pattern.exec(readFileSync(path, 'latin1'))
    return found ? Number(found[1]) : undefined
  } catch {
    return undefined
  }
}

/** Zero if it cannot be told. */
export function residentBytes(processId: number | undefined): number {
  return 1024 * (readNumber(`/proc/${processId}/status`, /^VmRSS:\s*(\d+)/m) ?? 0)
}

/** The limit that `ulimit -v` sets, as batch systems do. */
const addressSpace = readNumber('/proc/self/limits', /^Max address space\s+(\d+)/m) ?? Infinity

/** V8 reserves 10 GB of addresses round each WebAssembly memory in place of checking bounds. A process has a few. */
const roomForGuards = 64 * 2 ** 30

export const isAddressSpaceLimited = addressSpace < roomForGuards

/** The addresses that Node takes for itself, and for each further thread: code range, heap and malloc's arena. */
const [nodeAddresses, threadAddresses] = [2 ** 30, 0.2 * 2 ** 30]
const leastBytes = 2 ** 27

/**
 * Of what `ulimit -v` leaves, the kernels' memory and that of the cutting library each reserve a third, and threads
 * a tenth. The rest is for other arrays.
 */
const spareAddresses = Math.max(0, addressSpace - nodeAddresses)
export const mostKernelBytes = Math.min(2 ** 32, Math.max(leastBytes, spareAddresses / 3))
export const mostThreads = 1 + Math.floor(spareAddresses / 10 / threadAddresses)

/** The flags with which Node can run WebAssembly under this process's `ulimit -v`. */
export function addressSpaceFlags(): string[] {
  const unguarded = '--disable-wasm-trap-handler'
  if (!isAddressSpaceLimited || !process.allowedNodeEnvironmentFlags.has(unguarded)) return []
  return [unguarded, `--wasm-max-mem-pages=${Math.ceil(mostKernelBytes / pageBytes)}`]
}

/** The most that a run may hold. `FIELDFORM_MEMORY_LIMIT`, in MB, lowers it. */
export function memoryLimit(): number {
  const asked = Number(process.env.FIELDFORM_MEMORY_LIMIT) * 2 ** 20
  return Math.min(limits.memoryBytes, asked > 0 ? asked : Infinity)
}

/** What a failure to get memory adds to its message, where `ulimit -v` may be the cause. */
export const addressSpaceAdvice =
  mostKernelBytes < memoryLimit() ? ' Or raise "ulimit -v", which sets the limit here.' : ''
