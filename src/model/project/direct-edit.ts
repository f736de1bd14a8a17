import { evaluateReal, type Scope } from '../formula/evaluate'
import { differences, valueAt, withValue, type Json } from '../json'
import type { Path } from '../problem'
import type { ProjectDocument } from './document'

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
