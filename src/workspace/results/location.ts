import type { Confine } from '../files/entries'

/** Where a project's results lie. Save as moves it, and the runs that are under way follow. */
export class ResultsLocation {
  private readonly writes = new Set<Promise<unknown>>()
  private moving?: Promise<unknown>

  constructor(
    public folder: string,
    public confine?: Confine,
  ) {}

  /** Writes may overlap one another, but not a move. */
  async write<Result>(work: () => Promise<Result>): Promise<Result> {
    while (this.moving) await this.moving
    const writing = work()
    this.writes.add(writing)
    return writing.finally(() => this.writes.delete(writing))
  }

  /** Calls `copy` while nothing is being written. If that succeeds, the results lie in `folder` from then on. */
  async move<Result>(
    folder: string,
    confine: Confine | undefined,
    copy: () => Promise<Result>,
  ): Promise<Result> {
    const moved = Promise.allSettled(this.writes).then(async () => {
      const result = await copy()
      Object.assign(this, { folder, confine })
      return result
    })
    this.moving = moved.catch(() => {}).then(() => (this.moving = undefined))
    return moved
  }
}
