// The entry point of a solver process, under Node's `fork` or Electron's `utilityProcess`, and of its threads.
import { isMainThread, workerData } from 'node:worker_threads'
import { describeMemoryStop } from '@/model/core/limits'
import { InputError, messageOf } from '@/model/core/problem'
import { loadSolver } from '@/solver/studies'
import { kernelMemoryLimit, limitKernelMemory } from '../numerics/kernels'
import { useThreadPool } from '../numerics/parallel'
import { checkRun, estimateWithinLimit } from '../solver'
import { checkWithEarlier } from './check'
import { drive } from './drive'
import { addressSpaceAdvice, memoryLimit, mostKernelBytes, mostThreads } from './memory'
import type { FromSolver, Question, RunJob, ToSolver } from './messages'
import { endWithParent } from './orphan'
import { serveTasks, WorkerPool, type ThreadData } from './threads'

interface ElectronPort {
  postMessage(message: FromSolver): void
  on(event: 'message', listener: (event: { data: ToSolver }) => void): void
}

const electronPort = (process as { parentPort?: ElectronPort }).parentPort
/** A shorter run soon ends by itself, and is spared the start of the thread that watches its parent. */
const unwatchedSeconds = 1
let cancelled = false
let lastSent = Promise.resolve()

/** Copies arrays out of the kernels' memory: a view of it cannot cross to another process. */
function detached(value: unknown): unknown {
  if (ArrayBuffer.isView(value))
    return value.buffer instanceof SharedArrayBuffer ? (value as Uint8Array).slice() : value
  if (Array.isArray(value)) return value.map(detached)
  if (typeof value !== 'object' || value === null) return value
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, detached(entry)]))
}

function send(message: FromSolver): void {
  const plain = detached(message) as FromSolver
  if (electronPort) electronPort.postMessage(plain)
  else if (process.connected) lastSent = new Promise((resolve) => process.send?.(plain, () => resolve()))
}

/** A failure to get memory, with the field that sets the size of the run. Any other error stays as it is. */
function withSizeAdvice(error: unknown, field: string): unknown {
  const stops = [memoryLimit(), kernelMemoryLimit()].map(describeMemoryStop)
  const isRefused = error instanceof RangeError && /allocat/i.test(error.message)
  const stop = isRefused ? stops[1] : stops.find((each) => each === messageOf(error))
  return stop ? new Error(`${stop}${addressSpaceAdvice} The size of this study is set by "${field}".`) : error
}

async function run({ kind, input, threads: wanted, previews, resume, earlier }: RunJob): Promise<FromSolver> {
  const threads = Math.min(wanted, mostThreads)
  const solver = await loadSolver(kind)
  const warnings: string[] = []
  if (threads > 1)
    useThreadPool(new WorkerPool(threads, new URL(import.meta.url), (text) => warnings.push(text)))
  const start = performance.now()
  const { field, seconds: expected } = checkRun(solver, input)
  if (!electronPort && expected > unwatchedSeconds) endWithParent()
  const outcome = await drive(solver.solve(input, { resume, earlier }), {
    previews,
    send,
    delivered: () => lastSent,
    isCancelled: () => cancelled,
    mostBytes: memoryLimit(),
  }).catch((error: unknown) => Promise.reject(withSizeAdvice(error, field)))
  const seconds = (performance.now() - start) / 1000
  outcome.warnings = [...(outcome.warnings ?? []), ...warnings]
  return { type: 'done', outcome, seconds, peakBytes: process.resourceUsage().maxRSS * 1024 }
}

async function answer(question: Question): Promise<FromSolver> {
  const solver = await loadSolver(question.kind)
  const inspections = Object.keys(solver.inspect ?? {})
  if (question.type === 'check') {
    return { type: 'answer', answer: { estimate: await checkWithEarlier(question), inspections } }
  }
  if (!inspections.includes(question.inspection)) return { type: 'answer', answer: { figures: [] } }
  estimateWithinLimit(solver, question.input)
  return { type: 'answer', answer: solver.inspect![question.inspection](question.input, question) }
}

async function receive(message: ToSolver): Promise<void> {
  if (message.type === 'cancel') {
    cancelled = true
    return
  }
  try {
    send(await (message.type === 'run' ? run(message) : answer(message)))
  } catch (error) {
    if (process.env.FIELDFORM_DEBUG) console.error(error)
    const refused = error instanceof InputError
    send(
      refused ? { type: 'refused', problems: error.problems } : { type: 'failed', error: messageOf(error) },
    )
  }
}

limitKernelMemory(Math.min(memoryLimit(), mostKernelBytes))

if (!isMainThread) {
  serveTasks(workerData as ThreadData)
} else if (electronPort) {
  electronPort.on('message', ({ data }) => void receive(data))
} else {
  process.on('message', (message: ToSolver) => void receive(message))
  process.on('disconnect', () => process.exit())
  // Ctrl+C reaches the whole process group. The parent turns it into a cancel, which keeps the last state.
  process.on('SIGINT', () => {})
}
