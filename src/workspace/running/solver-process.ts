import { fork } from 'node:child_process'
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

const execArgv = [
  // A kernel's first call would otherwise run, to its end, in V8's slow baseline code.
  '--no-liftoff',
  // Fused multiply-adds, which later engines offer unasked.
  ...(process.versions.v8.startsWith('11.') ? ['--experimental-wasm-relaxed-simd'] : []),
]

/** Starts solvers as children of plain Node. Their standard output goes to standard error. */
export function forkSolvers(entry: string): StartSolver {
  return ({ onMessage, onExit }) => {
    const child = fork(entry, { serialization: 'advanced', stdio: ['ignore', 2, 2, 'ipc'], execArgv })
    child.on('message', (message) => onMessage(message as FromSolver))
    child.on('exit', (code, signal) => onExit(signal ? `signal ${signal}` : `exit code ${code}`))
    child.on('error', (error) => {
      if (child.pid === undefined) onExit(error.message)
    })
    return {
      // A message to a process that has died is dropped; its exit is reported above.
      send: (message) => void child.send(message, () => {}),
      kill: () => void child.kill('SIGKILL'),
    }
  }
}
