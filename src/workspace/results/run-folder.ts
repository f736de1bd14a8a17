// One run on disk: run.json, a NAME.npy for each array, and figures.json with its large arrays under figures/.
import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs'
import { mkdir, readFile, stat } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { z } from 'zod'
import { decodeNpy, decodeNpyHeader, encodeNpy } from '@/formats/npy'
import type { NumberArray, RunRecord, StoredRun } from '@/model/api/result'
import { safeFileName } from '@/model/core/file-name'
import { formatJson, type Json, type JsonObject } from '@/model/core/json'
import { InputError, messageOf } from '@/model/core/problem'
import { arrayTypeOf, arrayTypes, isArrayType, withArrays, withoutArrays } from '@/model/core/typed-json'
import { unitSystems } from '@/model/core/units'
import { writeAtomically, writeDurably } from '../files/atomic'

const runFormat = { format: 'fieldform-run', version: 1 }
/** Shorter arrays of a figure stay in its JSON, so that a run is not hundreds of tiny files. */
const longestInline = 1024

const object = z.custom<JsonObject>((value) => typeof value === 'object' && value !== null)
const recordSchema = z.object({
  study: z.string(),
  kind: z.string(),
  label: z.string().optional(),
  program: z.string(),
  started: z.iso.datetime(),
  seconds: z.number(),
  peakBytes: z.number().optional(),
  status: z.enum(['converged', 'finished', 'capped', 'cancelled', 'failed']),
  units: z.enum(unitSystems),
  parameters: object,
  input: object,
  results: object,
  warnings: z.array(z.string()),
  evidence: z.array(z.string()),
  error: z.string().optional(),
  arrays: z.array(z.string().regex(/^[\p{L}\p{N}_-]+$/u)),
})

/** Fills a new, empty folder. */
export async function writeRun(
  folder: string,
  { figures, parts, arrays, ...record }: StoredRun,
): Promise<void> {
  const named = Object.entries(arrays).map(([name, array]) => [safeFileName(name), array] as const)
  const large = new Map<NumberArray, number>()
  const drawn = withoutArrays({ figures, parts }, (array) => {
    if (array.length <= longestInline) {
      return [
        arrayTypeOf(array),
        ...Array.from(array, (value) => (Number.isFinite(value) ? value : String(value))),
      ]
    }
    if (!large.has(array)) large.set(array, large.size)
    return large.get(array)!
  })
  if (large.size > 0) await mkdir(join(folder, 'figures'))
  for (const [data, index] of large) {
    await writeDurably(join(folder, 'figures', `${index}.npy`), encodeNpy({ shape: [data.length], data }))
  }
  for (const [name, array] of named) await writeDurably(join(folder, `${name}.npy`), encodeNpy(array))
  await writeDurably(join(folder, 'figures.json'), JSON.stringify(drawn))
  const contents = { ...runFormat, ...record, arrays: named.map(([name]) => name) }
  await writeDurably(join(folder, 'run.json'), `${formatJson(contents)}\n`)
}

/** A run that this program can neither read nor replace. */
export class NewerRunError extends InputError {}

function damaged(folder: string, file: string, error: unknown): InputError {
  if (error instanceof InputError) return error
  const cause = error instanceof z.ZodError ? 'a key is missing or wrong' : messageOf(error)
  return new InputError({
    field: '',
    problem: `The result ${basename(folder)} is damaged: ${file} cannot be read (${cause}).`,
    remedy: 'Run the study again, or restore the folder from a copy.',
  })
}

export async function readRecord(folder: string): Promise<RunRecord & { arrays: string[] }> {
  try {
    const contents = JSON.parse(await readFile(join(folder, 'run.json'), 'utf8')) as JsonObject
    if (Number(contents.version) <= runFormat.version) return recordSchema.parse(contents)
    if (contents.format !== runFormat.format) throw new Error('it is not a run')
    const problem = `The result ${basename(folder)} was saved by a newer Fieldform.`
    throw new NewerRunError({ field: '', problem, remedy: 'Open it with that one. It is untouched.' })
  } catch (error) {
    throw damaged(folder, 'run.json', error)
  }
}

export async function readRun(folder: string): Promise<StoredRun> {
  const { arrays: names, ...record } = await readRecord(folder)
  function readArray(file: string) {
    try {
      return decodeNpy(readFileSync(join(folder, file)))
    } catch (error) {
      throw damaged(folder, file, error)
    }
  }
  function fetchArray(reference: Json): NumberArray {
    if (typeof reference === 'number') return readArray(`figures/${reference}.npy`).data
    const [type, ...values] = reference as Json[]
    if (!isArrayType(type)) throw new Error('an array has no type')
    return new arrayTypes[type](values.map(Number))
  }
  try {
    const drawn = JSON.parse(await readFile(join(folder, 'figures.json'), 'utf8')) as Json
    const { figures, parts } = withArrays(drawn, fetchArray) as StoredRun
    if (!Array.isArray(figures) || !Array.isArray(parts)) throw new Error('it lists no figures')
    const arrays = Object.fromEntries(names.map((name) => [name, readArray(`${name}.npy`)]))
    return { ...record, figures, parts, arrays }
  } catch (error) {
    throw damaged(folder, 'figures.json', error)
  }
}

/** The large arrays that a figures.json names, by its path, size and time. A sweep's view asks at each edit. */
const figureArrays = new Map<string, string[]>()
const mostRemembered = 20_000
const longestHeader = 1024

async function listFigureArrays(path: string): Promise<string[]> {
  const { size, mtimeMs } = await stat(path)
  const key = `${path} ${size} ${mtimeMs}`
  const known = figureArrays.get(key)
  if (known) return known
  const files: string[] = []
  const { figures } = withArrays(JSON.parse(await readFile(path, 'utf8')) as Json, (reference) => {
    if (typeof reference === 'number') files.push(`figures/${reference}.npy`)
    return new Uint8Array()
  }) as StoredRun
  if (!Array.isArray(figures)) throw new Error('it lists no figures')
  if (figureArrays.size >= mostRemembered) figureArrays.clear()
  figureArrays.set(key, files)
  return files
}

function checkArray(path: string): void {
  const file = openSync(path, 'r')
  try {
    const header = new Uint8Array(longestHeader)
    decodeNpyHeader(header.subarray(0, readSync(file, header)), fstatSync(file).size)
  } finally {
    closeSync(file)
  }
}

/** The record of a run that is whole: each of its files is there, at its full length. No array is loaded. */
export async function readCheckedRecord(folder: string): Promise<RunRecord> {
  const { arrays, ...record } = await readRecord(folder)
  let file = 'figures.json'
  try {
    const drawn = await listFigureArrays(join(folder, file))
    for (file of [...drawn, ...arrays.map((name) => `${name}.npy`)]) checkArray(join(folder, file))
    return record
  } catch (error) {
    throw damaged(folder, file, error)
  }
}

export async function labelRun(folder: string, label: string): Promise<void> {
  const record = { ...runFormat, ...(await readRecord(folder)), label: label || undefined }
  await writeAtomically(join(folder, 'run.json'), `${formatJson(record)}\n`)
}
