import { hasResult, sweepFigures, type PointResult } from '@/figures/sweep/figures'
import { mostThumbnails, thumbnailSheet } from '@/figures/sweep/thumbnails'
import type { Figure } from '@/model/api/figure'
import type { RunRecord } from '@/model/api/result'
import { safeFileName } from '@/model/core/file-name'
import { InputError, messageOf } from '@/model/core/problem'
import type { ProjectDocument } from '@/model/project/document'
import { findStudy, runnableStudy } from '@/model/project/resolve'
import { isStale } from '@/model/project/staleness'
import { findSweep, planSweep, projectAt, type SweepPlan, type SweepPoint } from '@/model/sweep/plan'
import { exists } from '../files/entries'
import { digestOf } from '../files/project-file'
import { MemoryStore } from '../results/memory-store'
import { NewerRunError } from '../results/run-folder'
import { sweepsFolder, type ResultStore } from '../results/store'
import { ReusedSolver } from '../running/reused-solver'
import { recordOf, runStudy } from '../running/run'
import type { RunOptions } from '../running/run-options'

/** Ids that differ only in what a file name cannot hold still get different folders. */
function folderNameOf(id: string): string {
  const name = safeFileName(id)
  return name === id ? name : `${name}-${digestOf(id).slice(0, 6)}`
}

/** The values in a point's name, without the names of their parameters or their order. */
function valuesIn(name: string): string {
  return name
    .replace(/[^,=]*=/g, '')
    .split(',')
    .sort()
    .join()
}

/** A sweep and its folder of runs, one for each point. */
export class Sweep {
  /** The path of that folder within the project's results. */
  readonly prefix: string
  readonly store: ResultStore
  /** The newest result of each study that the points start from. It may differ at each point, so none is saved. */
  private readonly earlier = new MemoryStore()

  constructor(
    readonly document: ProjectDocument,
    readonly plan: SweepPlan,
    readonly results: ResultStore,
  ) {
    this.prefix = `${sweepsFolder}/${folderNameOf(plan.id)}`
    this.store = results.within(this.prefix)
  }

  /** The sweep that a project holds under this id. */
  static saved(document: ProjectDocument, id: string, results: ResultStore): Sweep {
    return new Sweep(document, planSweep(document, findSweep(document, id)), results)
  }

  /** A stale or damaged run counts as none. */
  async read(point: SweepPoint): Promise<PointResult> {
    let run: RunRecord
    try {
      run = await this.store.readChecked(point.name)
    } catch (error) {
      if (!(await exists(this.store.pathOf(point.name)))) return point
      return { ...point, unreadable: { message: messageOf(error), isNewer: error instanceof NewerRunError } }
    }
    const project = projectAt(this.document, point)
    const isStillRefused = run.status === 'failed' && !findStudy(project, this.plan.study).input
    return isStillRefused || !isStale(run, project) ? { ...point, run } : point
  }

  /** A point that was computed while its parameters had other names keeps the folder that it got then. */
  async readAll(): Promise<PointResult[]> {
    const saved = new Set(await this.store.names())
    const planned = new Set(this.plan.points.map(({ name }) => name))
    const others = new Map<string, Set<string>>()
    for (const name of saved) {
      if (!planned.has(name))
        others.set(valuesIn(name), (others.get(valuesIn(name)) ?? new Set<string>()).add(name))
    }
    const points: PointResult[] = []
    for (const point of this.plan.points) {
      let found: PointResult = saved.has(point.name) ? await this.read(point) : point
      const candidates = others.get(valuesIn(point.name)) ?? new Set()
      for (const name of candidates) {
        if (hasResult(found)) break
        const renamed = await this.read({ ...point, name })
        if (hasResult(renamed) && candidates.delete(name)) found = renamed
      }
      points.push(found)
    }
    return points
  }

  /** Faults that no point escapes are the project's, and are refused before anything runs. */
  check(): void {
    const { points, study } = this.plan
    const tried = [points[0], points[points.length >> 1], points.at(-1)!].map((point) =>
      projectAt(this.document, point),
    )
    const canRun = (project: (typeof tried)[number]) =>
      !project.generalProblems.length && findStudy(project, study).input
    if (!tried.some(canRun) && !points.some((point) => canRun(projectAt(this.document, point))))
      runnableStudy(tried[0], study)
  }

  async markFailed(point: SweepPoint, error: string): Promise<PointResult> {
    const project = projectAt(this.document, point)
    const run = { ...recordOf(project, findStudy(project, this.plan.study), new Date()), error }
    await this.store.save(run, point.name)
    return { ...point, run }
  }

  /** A point that is refused is saved as failed, so that the rest go on. */
  async runPoint(point: SweepPoint, options: RunOptions): Promise<PointResult> {
    const project = projectAt(this.document, point)
    try {
      const { run } = await runStudy(project, runnableStudy(project, this.plan.study), this.store, {
        ...options,
        name: point.name,
        earlierStores: [this.results, this.earlier],
      })
      const { figures, arrays, parts, ...record } = run
      return { ...point, run: record }
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      return this.markFailed(point, messageOf(error))
    }
  }

  private async thumbnails(points: PointResult[]): Promise<Figure[]> {
    const done = points.filter(hasResult)
    const count = Math.min(done.length, mostThumbnails)
    const entries = []
    for (let index = 0; index < count; index++) {
      const point = done[Math.round((index * (done.length - 1)) / Math.max(1, count - 1))]
      const run = await this.store.read(point.name).catch(() => undefined)
      const figure = run?.figures.find(({ type }) => type !== 'table')
      if (figure) entries.push({ point, figure })
    }
    return entries.length ? [thumbnailSheet(entries)] : []
  }

  async present(known?: PointResult[]) {
    const points = known ?? (await this.readAll())
    const { figures, summary } = sweepFigures(this.plan, points)
    const thumbnails = known ? [] : await this.thumbnails(points)
    figures.splice(summary.length - 1, 0, ...thumbnails)
    const count = (status: string) => points.filter(({ run }) => run?.status === status).length
    const unreadable = (isNewer: boolean) =>
      points.filter((point) => point.unreadable?.isNewer === isNewer).length
    const sentences = [
      `The study "${this.plan.study}" over ${this.plan.axes.map(({ name }) => name).join(' and ')}.`,
      `${points.filter(hasResult).length} of ${points.length} points have a current result.`,
      count('failed') ? `${count('failed')} failed.` : '',
      count('capped') ? `${count('capped')} did not converge.` : '',
      unreadable(false) ? `Damaged, and to be computed again: ${unreadable(false)}.` : '',
      unreadable(true) ? `Saved by a newer Fieldform, and left untouched: ${unreadable(true)}.` : '',
    ]
    const main = [...summary, ...thumbnails.map(({ name }) => name)]
    return {
      title: `Sweep: ${this.plan.title ?? this.plan.id}`,
      summary: sentences.filter(Boolean).join(' '),
      figures,
      main,
      points,
    }
  }
}

/** Computes some points of a sweep, and reports each as it ends. */
export type PointRunner = (
  sweep: Sweep,
  points: SweepPoint[],
  signal: AbortSignal,
  onPoint: (point: PointResult) => void,
) => Promise<void>

/** Runs `jobs` points at a time on this machine. */
export function localRunner(jobs: number, options: RunOptions): PointRunner {
  return async (sweep, points, signal, onPoint) => {
    const waiting = points.toReversed()
    async function work(): Promise<void> {
      const solver = new ReusedSolver(options.startSolver)
      try {
        while (waiting.length > 0 && !signal.aborted)
          onPoint(await sweep.runPoint(waiting.pop()!, { ...options, startSolver: solver.start, signal }))
      } finally {
        solver.dispose()
        waiting.length = 0
      }
    }
    const endings = await Promise.allSettled(Array.from({ length: jobs }, work))
    for (const ending of endings) if (ending.status === 'rejected') throw ending.reason
  }
}

/** Computes what is missing, stale, damaged or failed, and returns all points. */
export async function runSweep(
  sweep: Sweep,
  runner: PointRunner,
  signal: AbortSignal,
  onProgress: (progress: { fraction: number; message: string }, points: PointResult[]) => void,
): Promise<PointResult[]> {
  sweep.check()
  const points = await sweep.readAll()
  const indices = new Map(points.map(({ name }, index) => [name, index]))
  const missing = points
    .filter((point) => !hasResult(point) && !point.unreadable?.isNewer)
    .map(({ name, parameters }) => ({ name, parameters }))
  let done = points.length - missing.length
  const report = () =>
    onProgress({ fraction: done / points.length, message: `${done} of ${points.length} points` }, points)
  report()
  await runner(sweep, missing, signal, (point) => {
    points[indices.get(point.name)!] = point
    done++
    report()
  })
  return points
}
