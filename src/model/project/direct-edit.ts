import { roundToDigits } from '../core/format'
import { differences, valueAt, withValue, type Json } from '../core/json'
import { parsePath, type Path, type Problem } from '../core/problem'
import { evaluateReal, type Scope } from '../formula/evaluate'
import type { ProjectDocument } from './document'
import { isParameterName } from './parameters'
import type { ResolvedProject } from './resolve'

export interface DirectEdit {
  document: ProjectDocument
  /** The parameters that took the change, because a field is just their name. */
  parameters: string[]
  /** The formulas that were left as they are, and the numbers that would have replaced them. */
  kept: { path: Path; formula: string; wanted: Json | undefined }[]
}

function isFormula(value: unknown, scope: Scope): value is string {
  try {
    return (
      typeof value === 'string' &&
      Number.isFinite(evaluateReal(value, scope)) &&
      !Number.isFinite(Number(value))
    )
  } catch {
    return false
  }
}

function formulaWithin(value: Json | undefined, scope: Scope): string | undefined {
  if (typeof value !== 'object' || value === null) return isFormula(value, scope) ? value : undefined
  return Object.values(value)
    .map((entry) => formulaWithin(entry, scope))
    .find(Boolean)
}

/** Writes into the project what a drag has changed from `before` to `after`, and never over a formula. */
export function applyDirectEdit(
  original: ProjectDocument,
  scope: Scope,
  root: Path,
  before: unknown,
  after: unknown,
): DirectEdit {
  const edit: DirectEdit = { document: original, parameters: [], kept: [] }
  const changes = differences(before, after)
  const keys = new Set(changes.map(([key]) => key))
  // A key without formulas is written whole, since the file may have left it to its default.
  for (const key of keys) {
    if (formulaWithin(valueAt(original, [...root, key]), scope)) continue
    edit.document = withValue(edit.document, [...root, key], valueAt(after, [key]))
    keys.delete(key)
  }
  for (const change of changes.filter(([key]) => keys.has(key))) {
    const path = [...root, ...change]
    const [written, wanted] = [valueAt(original, path), valueAt(after, change)]
    const formula = formulaWithin(written, scope)
    const name = formula?.trim() ?? ''
    if (formula === undefined) edit.document = withValue(edit.document, path, wanted)
    else if (
      formula === written &&
      typeof wanted === 'number' &&
      typeof valueAt(original, ['parameters', name]) === 'number'
    ) {
      edit.document = withValue(edit.document, ['parameters', name], wanted)
      edit.parameters.push(name)
    } else edit.kept.push({ path, formula, wanted })
  }
  return edit
}

/** Makes the repair that a problem offers. One that scales values touches no others, and multiplies formulas. */
export function applyFix(document: ProjectDocument, project: ResolvedProject, { field, fix }: Problem) {
  const root = parsePath(field)
  const [, index, ...within] = root
  if (!fix?.scales) return withValue(document, root, fix?.value)
  const before = valueAt(project.studies[Number(index)].draft, within)
  return differences(before, fix.value).reduce((changed, change) => {
    const path = [...root, ...change]
    const [written, wanted] = [valueAt(document, path), valueAt(fix.value, change)]
    if (!isFormula(written, project.scope)) return withValue(changed, path, wanted)
    const factor = roundToDigits(Number(wanted) / Number(valueAt(before, change)), 8)
    return withValue(changed, path, `${factor}*${isParameterName(written) ? written : `(${written})`}`)
  }, document)
}
