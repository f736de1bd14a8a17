import { isObject, type JsonObject } from '@/model/core/json'
import type { ResolvedProject } from '@/model/project/resolve'

/** A sweep without a title is called after what it varies, or else after its study. */
export function sweepTitle({ studies }: ResolvedProject, { title, study, vary }: JsonObject): string {
  const varied = isObject(vary) ? Object.keys(vary).join(', ') : ''
  const studyTitle = studies.find(({ id }) => id === study)?.title
  return String(title ?? `Sweep of ${varied || (studyTitle ?? study)}`)
}
