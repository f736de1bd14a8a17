import { valueAt } from '@/model/core/json'
import type { ProjectDocument } from '@/model/project/document'
import type { ResolvedStudy } from '@/model/project/resolve'

/** The pictures of a study's input, by what its kind has and what its solver answers. */
export function picturesOf(
  { kind, geometries }: ResolvedStudy,
  inspections: string[],
): { name: string; title: string }[] {
  const hasDrawing = Object.keys(geometries).length > 0
  const drawings = [...new Set(Object.values(geometries))]
  return [
    ...drawings.map((name, index) => ({
      name: index ? `drawing:${name}` : 'drawing',
      title: drawings.length > 1 ? `Drawing: ${name}` : 'Drawing',
    })),
    !geometries.geometry && inspections.includes('live') && { name: 'preview', title: 'Preview' },
    Boolean(kind?.zonePath) && { name: 'zone', title: 'Zone and path' },
    Boolean(kind?.meshFields) &&
      (hasDrawing || inspections.includes('mesh')) && { name: 'mesh', title: 'Mesh' },
  ].filter((picture) => picture !== false)
}

/** The geometry that a study's pictures show. */
export const drawingOf = ({ geometries }: ResolvedStudy): string | undefined =>
  geometries.geometry ?? Object.values(geometries)[0]

export function dimensionOf({ geometries }: ProjectDocument, study: ResolvedStudy): number {
  const size = valueAt(geometries, [drawingOf(study) ?? '', 'size'])
  return Array.isArray(size) ? size.length : 2
}
