// How the desktop shows that runs are going on: progress on the taskbar, a machine that stays awake, a notification.
import { Notification, powerSaveBlocker, type BrowserWindow } from 'electron'
import type { JobState } from '@/model/api/requests'

/** Nobody has turned to other work during a shorter run. */
const longMilliseconds = 20_000
/** What `setProgressBar` takes for no bar, and for one with no known fraction. */
const [noProgress, unknownProgress] = [-1, 2]

export class RunSignals {
  private readonly running = new Map<number, { since: number; fraction?: number }>()
  private blocker?: number
  /** A notification that is collected no longer hears its click. */
  private notification?: Notification

  constructor(private readonly bringForward: () => void) {}

  follow(job: JobState, window: BrowserWindow | undefined): void {
    const since = this.running.get(job.id)?.since ?? Date.now()
    if (job.state === 'ended') this.running.delete(job.id)
    else if (job.state !== 'queued') this.running.set(job.id, { since, fraction: job.fraction })
    this.keepAwake(this.running.size > 0)
    window?.setProgressBar(this.progress())
    const wasLong = Date.now() - since >= longMilliseconds
    if (job.state === 'ended' && wasLong && window && !window.isFocused()) this.notify(job)
  }

  /** That of the run which is furthest from its end. */
  private progress(): number {
    if (this.running.size === 0) return noProgress
    return Math.min(...[...this.running.values()].map(({ fraction }) => fraction ?? unknownProgress))
  }

  private keepAwake(isWanted: boolean): void {
    if (isWanted) this.blocker ??= powerSaveBlocker.start('prevent-app-suspension')
    else if (this.blocker !== undefined) {
      powerSaveBlocker.stop(this.blocker)
      this.blocker = undefined
    }
  }

  private notify({ sweep, problems }: JobState): void {
    if (!Notification.isSupported()) return
    const title = `The ${sweep === undefined ? 'run' : 'sweep'} has ${problems ? 'failed' : 'ended'}`
    this.notification = new Notification({
      title,
      body: problems?.[0]?.problem ?? 'Click to see its result.',
    })
    this.notification.on('click', this.bringForward)
    this.notification.show()
  }
}
