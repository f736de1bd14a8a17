import type { WrittenFile } from '@/library/api'
import type { RunRecord } from '@/model/api/result'
import { formatSeconds } from '@/model/core/format'
import { lineText, resultLines, statusLabels } from '@/model/project/headline'

/** Text from a project file must not steer the terminal. */
const printable = (text: string) => text.replace(/(?!\n)\p{Cc}/gu, ' ')

export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`)
}

export function printError(text: string): void {
  process.stderr.write(`${printable(text)}\n`)
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`)
}

/** A bar that rewrites its line on a terminal, and a line every few seconds in a log. Both go to standard error. */
export class ProgressBar {
  private lastLine = -Infinity

  show(title: string, { fraction, message }: { fraction?: number; message: string }): void {
    const percent = fraction === undefined ? '' : `${String(Math.floor(100 * fraction)).padStart(3)} % `
    if (process.stderr.isTTY) {
      const filled = Math.round(20 * Math.min(1, Math.max(0, fraction ?? 0)))
      const bar = fraction === undefined ? '' : `${'█'.repeat(filled)}${'░'.repeat(20 - filled)} `
      const line = printable(`${title} ${bar}${percent}${message}`).replaceAll('\n', ' ')
      process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`)
    } else if (performance.now() - this.lastLine > 5000) {
      this.lastLine = performance.now()
      printError(`${title}: ${percent}${message}`)
    }
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K')
    this.lastLine = -Infinity
  }
}

/** Rows of text with their columns lined up. */
export function alignColumns(rows: string[][], indent = ''): string {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => row[column].length)))
  const lines = rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column])).join('  '))
  return lines.map((line) => (indent + line).trimEnd()).join('\n')
}

export function describeRun(run: RunRecord, folder: string): string {
  const rows = resultLines(run).map((line) => [line.label, lineText(line)])
  return [
    `${run.study} (${run.kind}): ${statusLabels[run.status].toLowerCase()}, ${formatSeconds(run.seconds)}`,
    ...(rows.length ? [alignColumns(rows, '  ')] : []),
    ...run.evidence.map((sentence) => `  ${sentence}`),
    ...run.warnings.map((sentence) => `  Warning: ${sentence}`),
    `  Saved in ${folder}`,
  ].join('\n')
}

export function printWritten({ path, notes, warnings }: WrittenFile): void {
  for (const warning of warnings) printError(`Warning: ${warning}`)
  print([`Wrote ${path}`, ...notes].join('\n'))
}
