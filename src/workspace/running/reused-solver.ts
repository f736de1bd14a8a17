import type { SolverListener, SolverProcess, StartSolver } from './solver-process'

/** Beside a longer run, a new process costs little. A larger one would hold on to its memory. */
const [longestSeconds, mostBytes] = [10, 5e8]

/**
 * Gives runs that follow one another the same process, which spares each its start and its compiling: most of
 * the time of a short run. A run that fails, is cancelled, has threads, or is long or large ends the process.
 */
export class ReusedSolver {
  private process?: SolverProcess
  private listener?: SolverListener
  private isSpoilt = false
  private isFree = false

  constructor(private readonly startProcess: StartSolver) {}

  /** For one run at a time. */
  readonly start: StartSolver = (listener) => {
    this.listener = listener
    this.isSpoilt = this.isFree = false
    const process = (this.process ??= this.launch())
    return {
      send: (message) => {
        this.isSpoilt ||= message.type === 'cancel' || (message.type === 'run' && message.threads > 1)
        process.send(message)
      },
      kill: () => {
        if (this.listener !== listener) return
        this.listener = undefined
        if (this.isSpoilt || !this.isFree) this.dispose()
      },
    }
  }

  dispose(): void {
    const { process } = this
    this.process = undefined
    process?.kill()
  }

  private launch(): SolverProcess {
    const process = this.startProcess({
      onMessage: (message) => {
        if (this.process !== process) return
        if (message.type === 'answer') this.isFree = true
        if (message.type === 'done')
          this.isFree = message.seconds < longestSeconds && message.peakBytes < mostBytes
        this.listener?.onMessage(message)
      },
      onExit: (how) => {
        if (this.process !== process) return
        this.process = undefined
        this.listener?.onExit(how)
      },
    })
    return process
  }
}
