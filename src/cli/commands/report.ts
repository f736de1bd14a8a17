import type { ReportOptions } from '@/library/api'
import { reportToFile } from '@/library/report'
import { parseSettings, type ProjectFlags } from '../options'
import { printError, printWritten } from '../terminal'

export async function reportCommand(
  file: string,
  { set, ...flags }: ProjectFlags & Omit<ReportOptions, 'set'>,
) {
  const { notes, ...written } = await reportToFile(file, { ...flags, set: parseSettings(set) })
  // A report's only notes are warnings about its fonts.
  for (const note of notes) printError(note)
  printWritten({ ...written, notes: [] })
}
