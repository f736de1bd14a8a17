// Rewrites a project in another system of units, so that it describes the same part.
import { roundToDigits } from '../core/format'
import { valueAt, withValue, type Json } from '../core/json'
import type { Path } from '../core/problem'
import type { UnitSystem } from '../core/units'
import { replaceNames, splitMeasured } from '../formula/syntax'
import { powersOfQuantity, systemSize } from '../formula/unit-symbols'
import { geometrySchema } from '../geometry/schema'
import { fieldOf, type Field } from '../schema/field'
import { leavesOf } from '../schema/walk'
import type { ProjectDocument } from './document'
import { resolveProject, type ResolvedProject, type ResolvedStudy } from './resolve'

/** Fewer than a double has, so that 0.1 mm does not become 0.00009999999999999999 m. */
const keptDigits = 13

const hasOnlyCells = ({ geometries }: ResolvedStudy, project: ResolvedProject) =>
  Object.values(geometries).length > 0 &&
  Object.values(geometries).every((name) => project.geometries.get(name)?.type === 'cell')

/** Why the project cannot be converted, if it cannot. */
export function conversionFault(document: ProjectDocument, to: UnitSystem): string | undefined {
  const project = resolveProject(document)
  if (project.units === 'none' || to === 'none') return 'Numbers without units cannot be converted.'
  if (project.problems.length > 0) return 'It cannot be converted while it has faults.'
  const fixed = project.studies.find((study) => !study.kind?.hasUnits && !hasOnlyCells(study, project))
  if (fixed) return `It cannot be converted, because "${fixed.title}" has settings whose units are not known.`
  // Such a parameter would change by itself, under formulas that do not say what its power is.
  const measured = Object.entries(document.parameters ?? {}).find(([, value]) => splitMeasured(String(value)))
  const sweeps = JSON.stringify(document.sweeps?.map(({ vary }) => vary) ?? []).match(/"[^"]*"/g) ?? []
  if (measured || sweeps.some((text) => splitMeasured(text.slice(1, -1))))
    return 'It cannot be converted while a parameter or a sweep is written with a unit.'
  return undefined
}

/** A value that has its own unit stays as it is. A formula is multiplied, so its parameters keep their numbers. */
function scaled(value: Json, factor: number): Json {
  if (Array.isArray(value)) return value.map((entry) => scaled(entry, factor))
  if (typeof value === 'number') return roundToDigits(factor * value, keptDigits)
  return typeof value === 'string' && !splitMeasured(value) ? `${factor}*(${value})` : value
}

const innermost = (field: Field): Field => (field.type === 'list' ? innermost(field.item) : field)

export function convertUnits(document: ProjectDocument, to: UnitSystem): ProjectDocument {
  const project = resolveProject(document)
  const factorFor = (powers: number[]) =>
    roundToDigits(systemSize(powers, project.units)! / systemSize(powers, to)!, keptDigits)
  const lengthFactor = factorFor(powersOfQuantity('length')!)
  let converted: ProjectDocument = { ...document, units: to }

  /** The resolved value is walked, since a default such as a thickness of 1 must be written out. */
  function convert(schema: Field, resolved: Json, root: Path): void {
    for (const { field, value, path } of leavesOf(schema, resolved)) {
      const item = innermost(field)
      const powers = powersOfQuantity(field.unit ?? item.unit)
      if (item.type === 'geometry' || (!powers && item.type !== 'formula')) continue
      let written = valueAt(document, [...root, ...path]) ?? value
      if (item.type === 'formula' && typeof written === 'string')
        written = replaceNames(written, (name) =>
          /^[xyz]$/.test(name) && item.variables.includes(name) ? `(${name}/${lengthFactor})` : name,
        )
      const factor = powers ? factorFor(powers) : 1
      converted = withValue(converted, [...root, ...path], factor === 1 ? written : scaled(written, factor))
    }
  }

  for (const [name, geometry] of project.geometries)
    convert(fieldOf(geometrySchema), geometry as Json, ['geometries', name])
  for (const { kind, draft, index } of project.studies)
    convert(fieldOf(kind!.schema), draft!, ['studies', index])
  return converted
}
