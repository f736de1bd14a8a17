import { isWithin } from '../../../core/problem'
import type { Place } from '../../../geometry/place'
import type { ElasticInput } from './fields'

/** What supports, loads and ports have in common. */
export interface Attached {
  at: Place
  collar?: number
  pad?: boolean | number
  keepJoined?: boolean
  name?: string
}

export interface Attachment extends Attached {
  /** Its path in the study. */
  field: string
  /** What a sentence calls it, as the form does. */
  title: string
}

export function attachmentTitle(noun: string, index: number, name?: string): string {
  return `${noun} ${index + 1}${name ? ` ("${name}")` : ''}`
}

/** The supports, and then a structure's loads or a mechanism's ports. */
export function attachmentsOf(
  study: ElasticInput & { loads?: Attached[]; input?: Attached; output?: Attached },
): Attachment[] {
  const listed = (key: string, noun: string, entries: Attached[] = []) =>
    entries.map((entry, index) => ({
      ...entry,
      field: `${key}[${index}]`,
      title: attachmentTitle(noun, index, entry.name),
    }))
  return [
    ...listed('supports', 'Support', study.supports),
    ...listed('loads', 'Load', study.loads),
    ...(study.input ? [{ ...study.input, field: 'input', title: 'The input' }] : []),
    ...(study.output ? [{ ...study.output, field: 'output', title: 'The output' }] : []),
  ]
}

/** What a sentence calls the support, load or port at this path in the study. */
export function attachmentAt(study: ElasticInput, field: string): string {
  return attachmentsOf(study).find((each) => isWithin(field, each.field))?.title ?? 'a load or a support'
}
