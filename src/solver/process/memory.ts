// How much memory a solver process may take, and how much it has. Only Linux tells of other processes and limits.
import { readFileSync } from 'node:fs'
import { limits } from '@/model/limits'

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

/** The flags with which Node can run WebAssembly under this process's `ulimit -v`. */
export function addressSpaceFlags(): string[] {
  const flag = '--disable-wasm-trap-handler'
  return addressSpace < roomForGuards && process.allowedNodeEnvironmentFlags.has(flag) ? [flag] : []
}

/** The addresses that Node takes for itself, and for each further thread: code range, heap and malloc's arena. */
const [nodeAddresses, threadAddresses] = [1.1 * 2 ** 30, 0.4 * 2 ** 30]
const leastBytes = 2 ** 27

/** What `ulimit -v` leaves is shared: half for the kernels, a quarter for threads, and the rest for other arrays. */
const spareAddresses = Math.max(0, addressSpace - nodeAddresses)
export const mostKernelBytes = Math.max(leastBytes, spareAddresses / 2)
export const mostThreads = 1 + Math.floor(spareAddresses / 4 / threadAddresses)

/** The most that a run may hold. `FIELDFORM_MEMORY_LIMIT`, in MB, lowers it. */
export function memoryLimit(): number {
  const asked = Number(process.env.FIELDFORM_MEMORY_LIMIT) * 2 ** 20
  return Math.min(limits.memoryBytes, asked > 0 ? asked : Infinity)
}

/** What a failure to get memory adds to its message, where `ulimit -v` may be the cause. */
export const addressSpaceAdvice =
  mostKernelBytes < memoryLimit() ? ' Or raise "ulimit -v", which sets the limit here.' : ''
