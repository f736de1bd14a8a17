import { formatBytes, formatCount, formatSeconds } from '@/model/core/format'
import { InputError, type Problem } from '@/model/core/problem'
import { locateProblem } from '@/model/project/resolve'
import { Inspector } from '@/workspace/running/inspector'
import type { StartSolver } from '@/workspace/running/solver-process'
import { chooseStudies, loadProject, type ProjectOptions } from '../options'
import { print, printJson } from '../terminal'

export interface CheckOptions extends ProjectOptions {
  study?: string[]
  json?: boolean
}

export async function checkCommand(file: string, options: CheckOptions, startSolver: StartSolver) {
  const { project } = await loadProject(file, options)
  const inspector = new Inspector(startSolver)
  const studies = []
  const problems: Problem[] = []
  try {
    for (const study of chooseStudies(project, options.study)) {
      const kind = study.kind.name
      try {
        const { unknowns, bytes, seconds } = (await inspector.check({ kind, input: study.input }))!.estimate
        studies.push({ study: study.id, kind, unknowns, bytes, seconds })
        const size = `${formatCount(unknowns)} unknowns, about ${formatBytes(bytes)} of memory`
        if (!options.json) print(`${study.id} (${kind}) can run: ${size}; time: ${formatSeconds(seconds)}.`)
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        problems.push(...error.problems.map((problem) => locateProblem(study, problem)))
      }
    }
  } finally {
    inspector.dispose()
  }
  if (problems.length) throw new InputError(problems)
  if (options.json) printJson({ studies })
}
