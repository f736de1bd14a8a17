import type { Run } from '@/library/api'
import type { Installation } from '@/library/installation'
import { fullRecord } from '@/library/origins'
import { runProject } from '@/library/run'
import { describeProblem, type Problem } from '@/model/core/problem'
import { cancelOnInterrupt, parseSettings, type ProjectFlags } from '../options'
import { describeRun, print, printError, printJson, ProgressBar } from '../terminal'

export interface RunFlags extends ProjectFlags {
  study?: string[]
  threads?: number
  resume?: boolean
}

export async function runCommand(
  file: string,
  { json, set, ...flags }: RunFlags,
  installation: Installation,
) {
  const bar = new ProgressBar()
  const problems: Problem[] = []
  function onRun(run: Run): void {
    bar.clear()
    if (!json) print(describeRun(fullRecord(run), run.folder!))
    else for (const warning of run.warnings) printError(`${run.study}: warning: ${warning}`)
    if (run.error) printError(`${run.study}: ${run.error}`)
  }
  function onRefused(refused: Problem[]): void {
    bar.clear()
    problems.push(...refused)
    printError(refused.map(describeProblem).join('\n'))
  }
  const { runs } = await runProject(
    file,
    {
      ...flags,
      ...cancelOnInterrupt(),
      set: parseSettings(set),
      onProgress: (progress) => bar.show(progress.study, progress),
      onRun,
    },
    installation,
    onRefused,
  ).finally(() => bar.clear())
  if (json) printJson(problems.length ? { runs, problems } : { runs })
  if (problems.length) process.exitCode = 2
  else if (runs.some(({ status }) => status === 'failed' || status === 'cancelled')) process.exitCode = 1
}
