import { setMaxListeners } from 'node:events'
import type { SolverProcess, StartSolver } from '@/workspace/running/solver-process'
import type { ControlOptions } from './api'

/** Owns the solver processes of one call, and joins the caller's signals and callbacks to them. */
export class Supervisor {
  private readonly cancelling = new AbortController()
  private readonly stopping = new AbortController()
  private readonly exits = new Map<SolverProcess, Promise<void>>()
  private readonly callbackErrors: unknown[] = []
  readonly signal = this.cancelling.signal
  readonly stopSignal = this.stopping.signal

  constructor(private readonly startProcess: StartSolver) {
    // Each running point of a sweep listens.
    setMaxListeners(0, this.signal, this.stopSignal)
  }

  readonly startSolver: StartSolver = ({ onMessage, onExit }) => {
    let markExited: () => void
    const exited = new Promise<void>((resolve) => (markExited = resolve))
    const solver = this.startProcess({
      onMessage,
      onExit: (how) => {
        this.exits.delete(solver)
        markExited()
        onExit(how)
      },
    })
    this.exits.set(solver, exited)
    return solver
  }

  private readonly cancel = () => this.cancelling.abort()

  private readonly stop = () => {
    this.cancelling.abort()
    this.stopping.abort()
  }

  /** Calls the caller's function. If it throws or rejects, the work stops, and `oversee` throws that error. */
  notify<Value>(callback: ((value: Value) => void) | undefined, value: Value): void {
    const fail = (error: unknown) => {
      this.callbackErrors.push(error)
      this.stop()
    }
    try {
      if (this.callbackErrors.length === 0) Promise.resolve(callback?.(value)).catch(fail)
    } catch (error) {
      fail(error)
    }
  }

  /** However `work` ends, every process has exited by the time that this settles. */
  async oversee<Result>(
    { signal, stopSignal }: ControlOptions,
    work: () => Promise<Result>,
  ): Promise<Result> {
    signal?.throwIfAborted()
    stopSignal?.throwIfAborted()
    signal?.addEventListener('abort', this.cancel)
    stopSignal?.addEventListener('abort', this.stop)
    try {
      const result = await work()
      if (this.callbackErrors.length > 0) throw this.callbackErrors[0]
      return result
    } finally {
      signal?.removeEventListener('abort', this.cancel)
      stopSignal?.removeEventListener('abort', this.stop)
      for (const solver of this.exits.keys()) solver.kill()
      await Promise.all(this.exits.values())
    }
  }
}
