// What the wizard does to a project, and which steps it has.
import { withValue, type JsonObject } from '../core/json'
import type { StudyKind, Template, WizardStep } from '../kinds/study-kind'
import { fieldOf, type FieldOf, type GeometryType } from '../schema/field'
import { convertUnits } from './convert-units'
import { emptyProject, type ProjectDocument } from './document'
import { newId } from './ids'
import { resolveProject, studyIdOf } from './resolve'
import { captureFault, freeName, renameGeometry, renameParameter, withNamedGeometries } from './usage'

const fieldsOf = (kind: StudyKind) => (fieldOf(kind.schema) as FieldOf<'group'>).fields

/** The type of the drawing that a kind takes under `geometry`, if any. */
export function geometryTypeOf(kind: StudyKind): GeometryType | undefined {
  const field = fieldsOf(kind).geometry
  return field?.type === 'geometry' ? field.geometryType : undefined
}

/** Whether a template leaves the drawing to the user. */
export const isBlank = ({ title }: Pick<Template, 'title'>) => title.startsWith('Blank')

/** A project that holds a template and nothing else. */
export function templateProject(kind: StudyKind, template: Template): ProjectDocument {
  const { units, parameters, geometry, geometries, study } = template
  const title = isBlank(template) ? kind.title : template.title
  const name = geometry ? String(geometry.type) : undefined
  const studies = [{ id: kind.name, kind: kind.name, title, ...(name && { geometry: name }), ...study }]
  return {
    ...emptyProject(),
    title,
    units,
    parameters,
    geometries: { ...geometries, ...(name && { [name]: geometry! }) },
    studies,
  }
}

/** A template in millimetres describes the same part when it joins a project in metres. */
function inUnitsOf(project: ProjectDocument, source: ProjectDocument): ProjectDocument {
  const [{ units: to }, { units: from, studies }] = [project, source].map(resolveProject)
  const differs = from !== to && from !== 'none' && to !== 'none'
  return differs && studies[0].kind?.hasUnits ? convertUnits(source, to) : source
}

/**
 * Adds the first study of `source` to a project, with its geometries and parameters under names that are free.
 * With `drawing`, the study takes that geometry of the project in place of its own. Its id is none of `usedIds`.
 */
export function withStudy(
  project: ProjectDocument,
  source: ProjectDocument,
  drawing?: string,
  usedIds?: Iterable<string>,
): ProjectDocument {
  let added: ProjectDocument = withNamedGeometries({ ...source, studies: source.studies!.slice(0, 1) })
  added = inUnitsOf(project, added)
  if (drawing) added = withValue(added, ['geometries', String(added.studies![0].geometry)], undefined)
  const takenIn = (key: 'parameters' | 'geometries') => [
    ...Object.keys(project[key] ?? {}),
    ...Object.keys(added[key] ?? {}),
  ]
  // A parameter called e hides the constant.
  if (project.parameters?.e !== undefined && added.parameters?.e === undefined)
    added = renameParameter(added, 'e', 'exp(1)')
  for (const name of Object.keys(added.parameters ?? {})) {
    if (Object.hasOwn(project.parameters ?? {}, name) || captureFault(project, name))
      added = renameParameter(added, name, freeName(name, takenIn('parameters'), ''))
  }
  for (const name of Object.keys(added.geometries ?? {})) {
    if (Object.hasOwn(project.geometries ?? {}, name))
      added = renameGeometry(added, name, freeName(name, takenIn('geometries')))
  }
  const { studies = [] } = project
  const [own] = added.studies!
  const study: JsonObject = {
    ...own,
    id: newId(studyIdOf(own), project, usedIds),
    ...(drawing && { geometry: drawing, title: undefined }),
  }
  const parameters = { ...project.parameters, ...added.parameters }
  const isBare = studies.length === 0 && Object.keys(project.geometries ?? {}).length === 0
  return {
    ...project,
    title: isBare && project.title === emptyProject().title ? source.title : project.title,
    units: project.units ?? (studies.length === 0 ? source.units : undefined),
    parameters: Object.keys(parameters).length ? parameters : undefined,
    geometries: { ...project.geometries, ...added.geometries },
    studies: [...(withNamedGeometries(project).studies ?? []), study],
  }
}

const fieldsPerStep = 6

/** A kind's own steps, or else its drawing, its plain fields a few at a time, and its method with the expert settings. */
export function stepsOf(kind: StudyKind): WizardStep[] {
  if (kind.steps) return kind.steps
  const fields = fieldsOf(kind)
  const keys = Object.keys(fields).filter((key) => key !== 'geometry')
  const last = keys.filter((key) => key === 'method' || fields[key].advanced)
  const plain = keys.filter((key) => !last.includes(key))
  const count = Math.ceil(plain.length / fieldsPerStep)
  const drawn = geometryTypeOf(kind) === 'cell' ? ['lattice', 'background', 'shapes'] : ['size', 'shapes']
  return [
    ...(geometryTypeOf(kind)
      ? [
          {
            title: 'Drawing',
            help: 'Draw on the picture, or type the numbers.',
            fields: drawn.map((key) => `geometry.${key}`),
          },
        ]
      : []),
    ...Array.from({ length: count }, (_, step) => {
      const own = plain.slice(
        Math.round((step * plain.length) / count),
        Math.round(((step + 1) * plain.length) / count),
      )
      return { title: count > 1 ? fields[own[0]].label : 'Settings', help: kind.question, fields: own }
    }),
    ...(last.length ? [{ title: 'Method', help: 'The defaults suit most problems.', fields: last }] : []),
  ]
}
