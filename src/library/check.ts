import { InputError, type Problem } from '@/model/core/problem'
import { locateProblem, resolveProject } from '@/model/project/resolve'
import { Inspector } from '@/workspace/running/inspector'
import type { CheckOptions, CheckResult, ProjectSource, StudyEstimate } from './api'
import type { Installation } from './installation'
import { asList, checkOptions, checkRules } from './options'
import { chooseStudies, openProject } from './project'
import { Supervisor } from './supervisor'

/** `onEstimate` hears of each study that can run, also where another is refused. */
export async function checkProject(
  source: ProjectSource,
  options: CheckOptions,
  { startSolver }: Installation,
  onEstimate?: (estimate: StudyEstimate) => void,
): Promise<CheckResult> {
  checkOptions(options, checkRules)
  const { document } = await openProject(source, options)
  const supervisor = new Supervisor(startSolver)
  const inspector = new Inspector(supervisor.startSolver)
  const studies: StudyEstimate[] = []
  const problems: Problem[] = []
  await supervisor.oversee({}, async () => {
    for (const study of chooseStudies(resolveProject(document), asList(options.study))) {
      const kind = study.kind.name
      try {
        const { unknowns, bytes, seconds } = (await inspector.check({ kind, input: study.input }))!.estimate
        const estimate = { study: study.id, kind, unknowns, bytes, seconds }
        studies.push(estimate)
        onEstimate?.(estimate)
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        problems.push(...error.problems.map((problem) => locateProblem(study, problem)))
      }
    }
  })
  if (problems.length > 0) throw new InputError(problems)
  return { studies }
}
