// What all readers of drawings share.
import { InputError } from '@/model/core/problem'

export const importExtensions = ['step', 'stp', 'stl', 'dxf', 'svg', 'csv', 'tsv', 'txt', 'png']

export const extensionOf = (name: string): string => name.split('.').at(-1)!.toLowerCase()

/** Counts what was dropped, by its reason. */
export class Dropped {
  private readonly counts = new Map<string, number>()

  add(reason: string, count = 1): void {
    if (count > 0) this.counts.set(reason, (this.counts.get(reason) ?? 0) + count)
  }

  lines(): string[] {
    return [...this.counts].map(([reason, count]) => `${count} × ${reason}`)
  }

  /** For the end of a refusal's sentence. */
  inBrackets(): string {
    return this.counts.size ? ` (dropped: ${this.lines().join('; ')})` : ''
  }
}

export function refuseImport(problem: string, remedy: string): never {
  throw new InputError({ field: '', problem, remedy })
}

const mostPoints = 1_000_000

export function checkPointCount(count: number): void {
  if (count <= mostPoints) return
  refuseImport(
    `The drawing is too large: it has more than ${mostPoints} points or parts.`,
    'Simplify it, or export less of it.',
  )
}
