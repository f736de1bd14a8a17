import type { ExportOptions } from '@/library/api'
import { exportToFile } from '@/library/export'
import { parseSettings, type ProjectFlags } from '../options'
import { printWritten } from '../terminal'

export async function exportCommand(
  file: string,
  { set, ...flags }: ProjectFlags & Omit<ExportOptions, 'set'>,
) {
  printWritten(await exportToFile(file, { ...flags, set: parseSettings(set) }))
}
