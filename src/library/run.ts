import { InputError, type Problem } from '@/model/core/problem'
import { resolveProject, type ResolvedProject, type RunnableStudy } from '@/model/project/resolve'
import { runStudy } from '@/workspace/running/run'
import type { ProjectSource, Run, RunOptions, RunResult } from './api'
import type { Installation } from './installation'
import { asList, checkOptions, runRules } from './options'
import { fullRecord, runAsJson, withOrigin } from './origins'
import { chooseStudies, openProject, type OpenedProject } from './project'
import { Supervisor } from './supervisor'

async function runOne(
  opened: OpenedProject,
  project: ResolvedProject,
  study: RunnableStudy,
  { threads, resume, onProgress }: RunOptions,
  supervisor: Supervisor,
): Promise<Run> {
  const { startSolver, signal, stopSignal } = supervisor
  const { name, run } = await runStudy(project, study, opened.store, {
    startSolver,
    signal,
    stopSignal,
    threads,
    resume,
    onProgress: ({ fraction, message }) =>
      supervisor.notify(onProgress, { study: study.id, fraction, message }),
  })
  const { figures, arrays, parts, ...record } = run
  return withOrigin(runAsJson(record, opened.store, name), { ...opened, records: [{ ...record, name }] })
}

/** A study that its solver refuses does not hold up the others. Its problems go to `onRefused`, or are thrown last. */
export async function runProject(
  source: ProjectSource,
  options: RunOptions,
  { startSolver }: Installation,
  onRefused?: (problems: Problem[]) => void,
): Promise<RunResult> {
  checkOptions(options, runRules)
  const supervisor = new Supervisor(startSolver)
  return supervisor.oversee(options, async () => {
    const opened = await openProject(source, options)
    const project = resolveProject(opened.document)
    const runs: Run[] = []
    const problems: Problem[] = []
    for (const study of chooseStudies(project, asList(options.study))) {
      // A signal that comes before the first solver has started still gives a cancelled run.
      if (supervisor.signal.aborted && runs.length > 0) break
      try {
        const run = await runOne(opened, project, study, options, supervisor)
        runs.push(run)
        supervisor.notify(options.onRun, run)
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        if (onRefused) onRefused(error.problems)
        else problems.push(...error.problems)
      }
    }
    if (problems.length > 0) throw new InputError(problems)
    return withOrigin({ runs }, { ...opened, records: runs.map(fullRecord) })
  })
}
