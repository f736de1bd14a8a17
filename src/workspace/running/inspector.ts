import { InputError } from '@/model/core/problem'
import type { Checked, FromSolver, Job, Question } from '@/solver/process/messages'
import type { Inspection, InspectionRequest } from '@/solver/solver'
import type { SolverProcess, StartSolver } from './solver-process'

interface Waiting {
  channel: string
  question: Question
  resolve(answer: Checked | Inspection | undefined): void
  reject(error: Error): void
}

/** A question that has taken this long is given up when a newer one waits. */
const patienceMilliseconds = 2000

/**
 * A solver process that stays warm and answers one question at a time. A newer question on the same channel
 * replaces one that still waits, which then resolves to undefined.
 */
export class Inspector {
  private solver?: SolverProcess
  private current?: Waiting & { since: number }
  private waiting: Waiting[] = []
  private timer?: NodeJS.Timeout

  constructor(private readonly startSolver: StartSolver) {}

  check(job: Job, channel = 'check'): Promise<Checked | undefined> {
    return this.ask(channel, { type: 'check', ...job }) as Promise<Checked | undefined>
  }

  inspect(job: Job, inspection: string, request: InspectionRequest, channel = inspection) {
    return this.ask(channel, { type: 'inspect', ...job, inspection, ...request }) as Promise<
      Inspection | undefined
    >
  }

  dispose(): void {
    for (const entry of this.waiting.splice(0)) entry.resolve(undefined)
    this.abandonCurrent()
  }

  private ask(channel: string, question: Question): Promise<Checked | Inspection | undefined> {
    return new Promise((resolve, reject) => {
      for (const entry of this.waiting) if (entry.channel === channel) entry.resolve(undefined)
      this.waiting = [
        ...this.waiting.filter((entry) => entry.channel !== channel),
        { channel, question, resolve, reject },
      ]
      if (this.current?.channel === channel) {
        clearTimeout(this.timer)
        const left = this.current.since + patienceMilliseconds - performance.now()
        this.timer = setTimeout(() => this.abandonCurrent(), Math.max(0, left))
      }
      this.advance()
    })
  }

  private abandonCurrent(): void {
    this.solver?.kill()
    this.solver = undefined
    this.settle((entry) => entry.resolve(undefined))
  }

  private settle(finish: (entry: Waiting) => void): void {
    clearTimeout(this.timer)
    if (this.current) finish(this.current)
    this.current = undefined
    this.advance()
  }

  private receive(message: FromSolver): void {
    if (message.type === 'answer') this.settle((entry) => entry.resolve(message.answer))
    if (message.type === 'refused') this.settle((entry) => entry.reject(new InputError(message.problems)))
    if (message.type === 'failed') this.settle((entry) => entry.reject(new Error(message.error)))
  }

  private advance(): void {
    if (this.current || this.waiting.length === 0) return
    this.current = { ...this.waiting.shift()!, since: performance.now() }
    this.solver ??= this.start()
    this.solver.send(this.current.question)
  }

  private start(): SolverProcess {
    const solver = this.startSolver({
      onMessage: (message) => {
        if (this.solver === solver) this.receive(message)
      },
      onExit: (how) => {
        if (this.solver !== solver) return
        this.solver = undefined
        this.settle((entry) => entry.reject(new Error(`The solver stopped without an answer (${how}).`)))
      },
    })
    return solver
  }
}
