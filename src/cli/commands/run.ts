import { describeProblem, InputError, type Problem } from '@/model/core/problem'
import { runStudy } from '@/workspace/running/run'
import type { StartSolver } from '@/workspace/running/solver-process'
import { cancelOnInterrupt, chooseStudies, loadProject, type ProjectOptions } from '../options'
import { describeRun, print, printError, printJson, ProgressBar, runAsJson } from '../terminal'

export interface RunCommandOptions extends ProjectOptions {
  study?: string[]
  threads?: number
  resume?: boolean
  json?: boolean
}

export async function runCommand(file: string, options: RunCommandOptions, startSolver: StartSolver) {
  const { project, store } = await loadProject(file, options)
  const studies = chooseStudies(project, options.study)
  const { signal, stopSignal } = cancelOnInterrupt()
  const { threads, resume, json } = options
  const runs: ReturnType<typeof runAsJson>[] = []
  const problems: Problem[] = []
  for (const study of studies) {
    if (signal.aborted) break
    const bar = new ProgressBar(study.id)
    try {
      const onProgress = bar.show.bind(bar)
      const { name, run } = await runStudy(project, study, store, {
        startSolver,
        threads,
        resume,
        signal,
        stopSignal,
        onProgress,
      })
      bar.clear()
      runs.push(runAsJson(run, store.pathOf(name)))
      if (!json) print(describeRun(run, store.pathOf(name)))
      else for (const warning of run.warnings) printError(`${study.id}: warning: ${warning}`)
      if (run.error) printError(`${study.id}: ${run.error}`)
    } catch (error) {
      bar.clear()
      if (!(error instanceof InputError)) throw error
      problems.push(...error.problems)
      printError(error.problems.map(describeProblem).join('\n'))
    }
  }
  if (json) printJson(problems.length ? { runs, problems } : { runs })
  if (problems.length) process.exitCode = 2
  else if (runs.some(({ status }) => status === 'failed' || status === 'cancelled')) process.exitCode = 1
}
