import type { ReportOptions } from '@/library/api'
import { reportToFile } from '@/library/report'
import { parseSettings, type ProjectFlags } from '../options'
import { printWritten } from '../terminal'

export async function reportCommand(
  file: string,
  { set, ...flags }: ProjectFlags & Omit<ReportOptions, 'set'>,
) {
  printWritten(await reportToFile(file, { ...flags, set: parseSettings(set) }))
}
