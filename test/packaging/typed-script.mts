// A user's script, which is type-checked against the installed package and never run.
import {
  check,
  examples,
  exportResult,
  InputError,
  readArrays,
  report,
  run,
  sweep,
  type Project,
} from 'fieldform'

const project: Project = examples(examples()[0].name)

export async function study(signal: AbortSignal): Promise<(number | string)[]> {
  try {
    const { studies } = await check('beam.fieldform', { set: { budget: '1/3' } })
    const result = await run<{ compliance: number }>(project, {
      signal,
      onRun: ({ results }) => results.compliance,
    })
    const { density } = await readArrays(result.runs[0])
    const swept = await sweep(project, {
      vary: { budget: { from: 0.3, to: 0.5, count: 3 }, length: [100, 150] },
    })
    const { path } = await exportResult(swept.runs[0], { to: 'beam.stl', mirror: ['left'] })
    await report(result, { to: 'beam.pdf', study: 'stiffest' })
    // @ts-expect-error A misspelt option.
    await run(project, { thread: 1 })
    // @ts-expect-error The file is not named.
    await report(project, {})
    return [
      studies[0].bytes,
      result.runs[0].results.compliance,
      density.data[0],
      swept.runs[0].parameters.budget,
      path,
    ]
  } catch (error) {
    return error instanceof InputError ? error.problems.map(({ field }) => field) : []
  }
}
