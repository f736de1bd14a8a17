// The package's public functions. Their types and documentation are in api.d.ts.
import { dirname } from 'node:path'
import { fileURLToPath } from 'node:url'
import { InputError as Refusal } from '@/model/core/problem'
import { parseProject } from '@/model/project/document'
import { exampleText, listExamples } from '@/workspace/examples'
import type * as Api from './api'
import { checkProject } from './check'
import { exportToFile } from './export'
import { installedIn } from './installation'
import { readRunArrays } from './origins'
import { reportToFile } from './report'
import { runProject } from './run'
import { sweepProject } from './sweep'
import { withWarningsApart } from './written-file'

const installation = installedIn(dirname(fileURLToPath(import.meta.url)), {
  isSilent: !process.env.FIELDFORM_DEBUG,
})

export const InputError: typeof Api.InputError = Refusal

export const check: typeof Api.check = (project, options = {}) => checkProject(project, options, installation)

export const run: typeof Api.run = async <Values>(project: Api.ProjectSource, options = {}) =>
  (await runProject(project, options, installation)) as Api.RunResult<Values>

export const sweep: typeof Api.sweep = async <Values>(project: Api.ProjectSource, options = {}) =>
  (await sweepProject(project, options, installation)).result as Api.SweepResult<Values>

export const readArrays: typeof Api.readArrays = readRunArrays

export const exportResult: typeof Api.exportResult = async (source, options) =>
  withWarningsApart(await exportToFile(source, options, installation))

export const report: typeof Api.report = async (source, options) =>
  withWarningsApart(await reportToFile(source, options))

export function examples(): Api.Example[]
export function examples(name: string): Api.Project
export function examples(name?: string): Api.Example[] | Api.Project {
  return name === undefined ? listExamples() : (parseProject(exampleText(String(name))) as Api.Project)
}
