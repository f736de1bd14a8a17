import { formatBytes } from './format'

/** Input past these limits is refused before anything is allocated for it. */
export const limits = {
  fileBytes: 32 * 2 ** 20,
  nesting: 32,
  formulaLength: 4000,
  formulaNesting: 100,
  parameters: 1000,
  shapes: 2000,
  polygonPoints: 10_000,
  listLength: 1_000_000,
  sweepPoints: 10_000,
  archiveBytes: 2 ** 30,
  archiveEntries: 60_000,
  /** WebAssembly addresses 4 GB; the rest is left for what an estimate misses. */
  memoryBytes: 3.5 * 2 ** 30,
}

/** Why a run that outgrew its estimate was stopped. */
export function describeMemoryStop(limit: number): string {
  const remedy = 'Use a coarser mesh or grid, a smaller domain or an earlier end time.'
  return `The run needed more than its limit of ${formatBytes(limit)} of memory, and was stopped. ${remedy}`
}
