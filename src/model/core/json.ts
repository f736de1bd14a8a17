import type { Path } from './problem'

export type Json = null | boolean | number | string | Json[] | JsonObject
export type JsonObject = { [key: string]: Json | undefined }

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value)
}

/** The value at a path, or undefined. Inherited keys such as `constructor` are not followed. */
export function valueAt(root: unknown, path: Path): Json | undefined {
  let node = root
  for (const key of path) {
    if (typeof node !== 'object' || node === null || !Object.hasOwn(node, key)) return undefined
    node = (node as Record<string | number, unknown>)[key]
  }
  return node as Json | undefined
}

/** A copy with the value at a path replaced, or removed if undefined. Untouched branches are shared. */
export function withValue<Root>(root: Root, path: Path, value: unknown): Root {
  if (path.length === 0) return value as Root
  const [key, ...rest] = path
  const child = withValue(valueAt(root, [key]), rest, value)
  if (typeof key === 'number') {
    const list: unknown[] = Array.isArray(root) ? [...root] : []
    if (child === undefined) list.splice(key, 1)
    else list[key] = child
    return list as Root
  }
  const entries = Object.entries({ ...(isObject(root) ? root : {}), [key]: child })
  return Object.fromEntries(entries.filter(([, entry]) => entry !== undefined)) as Root
}

/** The paths at which two values differ. The order of keys does not count. */
export function differences(first: unknown, second: unknown, path: Path = []): Path[] {
  if (first === second) return []
  if (Array.isArray(first) && Array.isArray(second) && first.length === second.length) {
    return first.flatMap((entry, i) => differences(entry, second[i], [...path, i]))
  }
  if (!isObject(first) || !isObject(second)) return [path]
  const keys = [...new Set([...Object.keys(first), ...Object.keys(second)])]
  return keys.flatMap((key) => differences(valueAt(first, [key]), valueAt(second, [key]), [...path, key]))
}

/** JSON for people and for diffs: whatever fits on a line stays on one. */
export function formatJson(value: unknown, indent = ''): string {
  const flat = flatJson(value)
  if (flat.length + indent.length <= 100 || typeof value !== 'object') return flat
  const inner = `${indent}  `
  if (Array.isArray(value)) {
    if (value.every((entry) => typeof entry === 'number')) return flat
    return `[\n${value.map((entry) => inner + formatJson(entry, inner)).join(',\n')}\n${indent}]`
  }
  const lines = entriesOf(value).map(([key, entry]) => `${inner}${key}: ${formatJson(entry, inner)}`)
  return `{\n${lines.join(',\n')}\n${indent}}`
}

function entriesOf(value: unknown): [string, unknown][] {
  const defined = Object.entries(value as object).filter(([, entry]) => entry !== undefined)
  return defined.map(([key, entry]) => [JSON.stringify(key), entry])
}

function flatJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(flatJson).join(', ')}]`
  if (!isObject(value)) return JSON.stringify(value ?? null)
  const entries = entriesOf(value).map(([key, entry]) => `${key}: ${flatJson(entry)}`)
  return entries.length ? `{ ${entries.join(', ')} }` : '{}'
}

/** Where the value at a path went when `before` was edited into `after`, as lists lost, gained or moved entries. */
export function followPath(before: unknown, after: unknown, [key, ...rest]: Path): Path | undefined {
  if (key === undefined) return after === undefined ? undefined : []
  const entry = valueAt(before, [key])
  let moved = key
  if (Array.isArray(before) && Array.isArray(after) && entry !== undefined) {
    const count = (list: unknown[]) => list.filter((each) => each === entry).length
    if (after.length < before.length && count(after) < count(before)) return undefined
    // Edits share what they leave untouched, so an entry that is not found was edited where it is.
    if (after[Number(key)] !== entry && count(after) === count(before)) moved = after.indexOf(entry)
  }
  const inner = followPath(entry, valueAt(after, [moved]), rest)
  return inner && [moved, ...inner]
}
