import { existsSync } from 'node:fs'
import { formatSeconds } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import { exampleText, listExamples } from '@/workspace/examples'
import { writeAtomically } from '@/workspace/files/atomic'
import { alignColumns, print, printJson } from '../terminal'

export interface ExamplesOptions {
  out?: string
  force?: boolean
  json?: boolean
}

export async function examplesCommand(name: string | undefined, { out, force, json }: ExamplesOptions) {
  if (name === undefined) {
    if (out)
      throw new InputError({
        field: '--out',
        problem: 'No example is named.',
        remedy: 'Name the one to copy.',
      })
    const examples = listExamples()
    if (json) return printJson({ examples })
    const timeOf = (seconds?: number) => (seconds === undefined ? '' : formatSeconds(seconds))
    return print(
      alignColumns(examples.map((entry) => [entry.name, entry.kind, timeOf(entry.seconds), entry.title])),
    )
  }
  const text = exampleText(name)
  if (!out) return print(text.trimEnd())
  if (existsSync(out) && !force) {
    const remedy = 'Choose another name, or add --force to replace it.'
    throw new InputError({ field: '--out', problem: `${out} exists.`, remedy })
  }
  await writeAtomically(out, text)
  print(`Copied to ${out}`)
}
