// The supports, loads and ports that hang on a named shape, and the edits that carry them along.
import { valueAt, withValue, type JsonObject } from '../core/json'
import type { Path } from '../core/problem'
import type { Face } from '../geometry/place'
import { fieldOf } from '../schema/field'
import { leavesOf } from '../schema/walk'
import type { ProjectDocument } from './document'
import { resolveProject } from './resolve'

export interface ShapeUser {
  /** The path of its place. */
  place: Path
  /** Such as "Support 1". */
  label: string
  study: string
}

export function shapeUsers(document: ProjectDocument, geometry: string, name: unknown): ShapeUser[] {
  if (name === undefined) return []
  return resolveProject(document).studies.flatMap(({ kind, index, title, geometries }) => {
    if (!kind || geometries.geometry !== geometry) return []
    return [...leavesOf(fieldOf(kind.schema), document.studies![index], ['studies', index])]
      .filter(({ path, value }) => path.at(-1) === 'on' && value === name)
      .map(({ path, labels }) => ({ place: path.slice(0, -1), label: labels[0], study: title }))
  })
}

const shapePath = (geometry: string, index: number): Path => ['geometries', geometry, 'shapes', index]

export function renameShape(
  document: ProjectDocument,
  geometry: string,
  index: number,
  to?: string,
): ProjectDocument {
  const path = [...shapePath(geometry, index), 'name']
  const users = shapeUsers(document, geometry, valueAt(document, path))
  return users.reduce(
    (changed, { place }) => withValue(changed, [...place, 'on'], to),
    withValue(document, path, to),
  )
}

/** After an edit that changes what a shape's faces are called, its places stay on the same ones. */
export function renumberFaces(
  document: ProjectDocument,
  geometry: string,
  index: number,
  renumber: (face: Face) => Face,
): ProjectDocument {
  const name = valueAt(document, [...shapePath(geometry, index), 'name'])
  return shapeUsers(document, geometry, name).reduce((changed, { place }) => {
    const face = valueAt(document, [...place, 'face']) as Face | undefined
    return face === undefined ? changed : withValue(changed, [...place, 'face'], renumber(face))
  }, document)
}

/** The project without these entries. Later ones go first, so that the others keep their paths. */
export function withoutUsers(document: ProjectDocument, users: ShapeUser[]): ProjectDocument {
  return users.reduceRight(
    (changed, { place }) => withValue(changed, place.slice(0, -1), undefined),
    document,
  )
}

/** A name that none of `shapes` has: "hole" for a void, and else the shape's own name or type, with a number if need be. */
export function freeShapeName({ name, role, type }: JsonObject, shapes: JsonObject[]): string {
  const taken = shapes.map((shape) => shape?.name)
  if (name !== undefined && !taken.includes(name)) return String(name)
  const stem =
    name === undefined ? (role === 'void' ? 'hole' : String(type)) : String(name).replace(/[ -]\d+$/, '')
  for (let number = name === undefined ? 1 : 2; ; number++)
    if (!taken.includes(`${stem} ${number}`)) return `${stem} ${number}`
}

/** The project in which a shape has a name, and that name. */
export function withShapeNamed(document: ProjectDocument, geometry: string, index: number) {
  const shapes = valueAt(document, ['geometries', geometry, 'shapes']) as JsonObject[]
  const name = String(shapes[index].name ?? freeShapeName(shapes[index], shapes))
  return { name, document: withValue(document, [...shapePath(geometry, index), 'name'], name) }
}
