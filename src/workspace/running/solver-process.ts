import { fork } from 'node:child_process'
import { addressSpaceFlags, memoryLimit, residentBytes } from '@/solver/process/memory'
import type { FromSolver, ToSolver } from '@/solver/process/messages'

export interface SolverListener {
  onMessage(message: FromSolver): void
  /** Called once, however the process ends, with a phrase such as "exit code 1". */
  onExit(how: string): void
}

export interface SolverProcess {
  send(message: ToSolver): void
  kill(): void
}

/** A host's way to start a solver process. */
export type StartSolver = (listener: SolverListener) => SolverProcess

/** How a process ends that `watchMemory` has stopped. */
export const overMemoryLimit = 'it went over the memory limit'
const watchMilliseconds = 250
/** A solver that checks its own memory between steps gets the first word, since it knows the field to lower. */
const overshoot = 1.1

/** Ends a solver that outgrows the limit within one step. Gives the function to call when it has exited. */
export function watchMemory(measure: () => number, kill: () => void, onExit: SolverListener['onExit']) {
  const mostBytes = overshoot * memoryLimit()
  let isOver = false
  const timer = setInterval(() => {
    isOver ||= measure() > mostBytes
    if (isOver) kill()
  }, watchMilliseconds).unref()
  return (how: string): void => {
    clearInterval(timer)
    onExit(isOver ? overMemoryLimit : how)
  }
}

const execArgv = [
  ...addressSpaceFlags(),
  // A kernel's first call would otherwise run, to its end, in V8's slow baseline code.
  '--no-liftoff',
  // Fused multiply-adds, which later engines offer unasked.
  ...(process.versions.v8.startsWith('11.') ? ['--experimental-wasm-relaxed-simd'] : []),
]

/** Starts solvers as children of plain Node. Unless silent, their standard output goes to standard error. */
export function forkSolvers(entry: string, { isSilent = false } = {}): StartSolver {
  const output = isSilent ? 'ignore' : 2
  return ({ onMessage, onExit }) => {
    const child = fork(entry, {
      serialization: 'advanced',
      stdio: ['ignore', output, output, 'ipc'],
      execArgv,
    })
    const kill = () => void child.kill('SIGKILL')
    const exited = watchMemory(() => residentBytes(child.pid), kill, onExit)
    child.on('message', (message) => onMessage(message as FromSolver))
    child.on('exit', (code, signal) => exited(signal ? `signal ${signal}` : `exit code ${code}`))
    child.on('error', (error) => {
      if (child.pid === undefined) exited(error.message)
    })
    return {
      // A message to a process that has died is dropped; its exit is reported above.
      send: (message) => void child.send(message, () => {}),
      kill,
    }
  }
}
