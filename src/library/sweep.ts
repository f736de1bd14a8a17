import { availableParallelism } from 'node:os'
import type { PointResult } from '@/figures/sweep/figures'
import type { JsonObject } from '@/model/core/json'
import { InputError } from '@/model/core/problem'
import type { ProjectDocument } from '@/model/project/document'
import { resolveProject, type ResolvedProject } from '@/model/project/resolve'
import { findSweep, planSweep } from '@/model/sweep/plan'
import { slurmRunner } from '@/workspace/sweeps/slurm'
import { localRunner, runSweep, Sweep, type PointRunner } from '@/workspace/sweeps/sweep'
import type { ProjectSource, SweepOptions, SweepResult } from './api'
import type { Installation } from './installation'
import { checkOptions, sweepRules } from './options'
import { runAsJson, withOrigin } from './origins'
import { onlyStudy, openProject, type OpenedProject } from './project'
import { Supervisor } from './supervisor'

/** The sweep that the options describe or name, as a project holds it. */
function writtenSweep(
  document: ProjectDocument,
  project: ResolvedProject,
  options: SweepOptions,
): JsonObject {
  if (options.vary) {
    const study = options.study ?? onlyStudy(project)
    const vary = options.vary as JsonObject
    const id = options.sweep ?? [study, 'by', ...Object.keys(vary)].join('-')
    return { id, study, vary, convergence: options.convergence }
  }
  if (options.sweep) return findSweep(document, options.sweep)
  const saved = (document.sweeps ?? []).filter(
    ({ study }) => options.study === undefined || study === options.study,
  )
  if (saved.length === 1) return saved[0]
  const choice = saved.length
    ? `, or name a saved sweep with --sweep: ${saved.map(({ id }) => id).join(', ')}`
    : ''
  throw new InputError({
    field: '--vary',
    problem: 'Nothing is named to vary.',
    remedy: `Add --vary NAME=FROM:TO:COUNT${choice}.`,
  })
}

function chooseRunner(
  sweep: Sweep,
  options: SweepOptions,
  commandPath: string,
  supervisor: Supervisor,
): PointRunner {
  const { jobs = availableParallelism(), threads = 1, partition, account, time, memory } = options
  const { startSolver, stopSignal } = supervisor
  if (!options.slurm) return localRunner(jobs, { startSolver, threads, stopSignal })
  if (!sweep.store.isOnDisk) {
    const problem = 'The cluster cannot reach results that are kept in memory.'
    throw new InputError({ field: '--out', problem, remedy: 'Name a folder that the nodes share.' })
  }
  const command = [process.execPath, commandPath]
  return slurmRunner({ partition, account, time, memory, threads, startSolver, command })
}

function sweepAsJson(
  opened: OpenedProject,
  written: JsonObject,
  sweep: Sweep,
  points: PointResult[],
): SweepResult {
  const { document } = opened
  const runs = points.flatMap(({ run, name, parameters }) => {
    if (!run) return []
    const atPoint = { ...document, parameters: { ...document.parameters, ...parameters } }
    const origin = { document: atPoint, store: sweep.store, records: [{ ...run, name }] }
    return [withOrigin({ ...runAsJson(run, sweep.store, name), parameters: { ...parameters } }, origin)]
  })
  const { id } = sweep.plan
  const withSweep = { ...document, sweeps: [structuredClone(written)] }
  return withOrigin({ sweep: id, runs }, { ...opened, document: withSweep, sweep: id })
}

/** `onPlanned` gets the sweep once it is known to be sound, before any point is computed. */
export async function sweepProject(
  source: ProjectSource,
  options: SweepOptions,
  { startSolver, commandPath }: Installation,
  onPlanned?: (written: JsonObject) => Promise<void>,
): Promise<{ result: SweepResult; sweep: Sweep; points: PointResult[] }> {
  checkOptions(options, sweepRules)
  const supervisor = new Supervisor(startSolver)
  return supervisor.oversee(options, async () => {
    const opened = await openProject(source, options)
    const { document, store } = opened
    const project = resolveProject(document)
    const written = writtenSweep(document, project, options)
    const sweep = new Sweep(document, planSweep(document, written, project), store)
    const runner = chooseRunner(sweep, options, commandPath, supervisor)
    sweep.check()
    await onPlanned?.(written)
    const points = await runSweep(sweep, runner, supervisor.signal, (progress) =>
      supervisor.notify(options.onProgress, { study: sweep.plan.study, ...progress }),
    )
    return { result: sweepAsJson(opened, written, sweep, points), sweep, points }
  })
}
