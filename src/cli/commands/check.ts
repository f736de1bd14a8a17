import type { StudyEstimate } from '@/library/api'
import { checkProject } from '@/library/check'
import type { Installation } from '@/library/installation'
import { formatBytes, formatCount, formatSeconds } from '@/model/core/format'
import { parseSettings, type ProjectFlags } from '../options'
import { print, printJson } from '../terminal'

export interface CheckFlags extends ProjectFlags {
  study?: string[]
}

function printEstimate({ study, kind, unknowns, bytes, seconds }: StudyEstimate): void {
  const size = `${formatCount(unknowns)} unknowns, about ${formatBytes(bytes)} of memory`
  print(`${study} (${kind}) can run: ${size}; time: ${formatSeconds(seconds)}.`)
}

export async function checkCommand(
  file: string,
  { json, set, study }: CheckFlags,
  installation: Installation,
) {
  const options = { study, set: parseSettings(set) }
  const result = await checkProject(file, options, installation, json ? undefined : printEstimate)
  if (json) printJson(result)
}
