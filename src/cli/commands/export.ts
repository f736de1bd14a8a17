import type { ExportOptions } from '@/library/api'
import { exportToFile } from '@/library/export'
import type { Installation } from '@/library/installation'
import { parseSettings, type ProjectFlags } from '../options'
import { printWritten } from '../terminal'

export async function exportCommand(
  file: string,
  { set, ...flags }: ProjectFlags & Omit<ExportOptions, 'set'>,
  installation: Installation,
) {
  printWritten(await exportToFile(file, { ...flags, set: parseSettings(set) }, installation))
}
