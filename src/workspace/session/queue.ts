import type { JobState } from '@/model/api/requests'
import { problemsOf } from '@/model/core/problem'
import type { Cancellation } from '../running/run-options'

export type JobProgress = Pick<JobState, 'message' | 'fraction' | 'figures'>
/** Resolves to the name of its run, if it has one. */
export type JobWork = (
  cancellation: Cancellation,
  report: (progress: JobProgress) => void,
) => Promise<string | undefined>

interface Entry {
  job: JobState
  work: JobWork
  controller: AbortController
  stopper: AbortController
  running?: Promise<void>
}

/** A quick run need not wait for a long one, and more would only slow both. */
const atOnce = 2
/** When a project is closed, nobody is left to press "Stop now". */
const closingMilliseconds = 60_000

/** The runs and sweeps that the window has asked for. Every change of a job is announced. */
export class RunQueue {
  private readonly entries = new Map<number, Entry>()
  private lastId = 0

  constructor(private readonly announce: (job: JobState) => void) {}

  jobs(project?: string): JobState[] {
    const all = [...this.entries.values()].map(({ job }) => job)
    return all.filter((job) => project === undefined || job.project === project)
  }

  add(subject: Pick<JobState, 'project' | 'study' | 'sweep'>, work: JobWork): number {
    const job: JobState = {
      ...subject,
      id: ++this.lastId,
      state: 'queued',
      message: 'Waiting for other runs',
    }
    this.entries.set(job.id, { job, work, controller: new AbortController(), stopper: new AbortController() })
    this.announce(job)
    this.advance()
    return job.id
  }

  /** Resolves when the job has saved its last state. With `now`, its present step is not waited for. */
  async cancel(id: number, now = false): Promise<void> {
    const entry = this.entries.get(id)
    if (!entry) return
    if (!entry.running) return this.end(entry, {})
    this.change(entry, { state: 'cancelling', message: 'Cancelling: finishing the step, to keep its result' })
    entry.controller.abort()
    if (now) entry.stopper.abort()
    await entry.running
  }

  async cancelAll(project?: string): Promise<void> {
    // The newest first, so that none starts in the place of one that is cancelled.
    const jobs = this.jobs(project).toReversed()
    const timer = setTimeout(() => jobs.forEach(({ id }) => void this.cancel(id, true)), closingMilliseconds)
    await Promise.all(jobs.map(({ id }) => this.cancel(id)))
    clearTimeout(timer)
  }

  /** Figures are announced when they are new, and kept for a window that asks later. */
  private change(entry: Entry, { figures, ...change }: Partial<JobState>): void {
    entry.job = { ...entry.job, ...change, figures: figures ?? entry.job.figures }
    this.announce({ ...entry.job, figures })
  }

  private end(entry: Entry, outcome: Pick<JobState, 'run' | 'problems'>): void {
    this.entries.delete(entry.job.id)
    this.change(entry, { ...outcome, state: 'ended' })
    this.advance()
  }

  private advance(): void {
    const entries = [...this.entries.values()]
    const next = entries.find(({ running }) => !running)
    if (!next || entries.filter(({ running }) => running).length >= atOnce) return
    this.change(next, { state: 'running', message: 'Starting' })
    next.running = next
      .work(
        { signal: next.controller.signal, stopSignal: next.stopper.signal },
        ({ message, fraction, figures }) =>
          this.change(next, { fraction, figures, ...(next.job.state === 'running' && { message }) }),
      )
      .then(
        (run) => this.end(next, { run }),
        (error: unknown) => this.end(next, { problems: problemsOf(error) }),
      )
  }
}
