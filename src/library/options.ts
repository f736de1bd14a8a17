// Checks the options of a call, which a script without types may get wrong. A fault is named by its flag.
import { z } from 'zod'
import { exportOptionsSchema } from '@/model/api/export-options'
import { quote } from '@/model/core/format'
import { isObject } from '@/model/core/json'
import { InputError, type Problem } from '@/model/core/problem'
import { suggest } from '@/model/core/suggest'
import type * as Api from './api'

/** Each option's test, and what it accepts, in words that follow "Give". */
type Rule = [z.ZodType, string]
type Rules<Options> = Record<keyof Options, Rule>

const text: Rule = [z.string(), 'text']
const texts: Rule = [z.union([z.string(), z.array(z.string())]), 'a name or a list of names']
const flag: Rule = [z.boolean(), 'true or false']
const callback: Rule = [z.custom((value) => typeof value === 'function'), 'a function']
const signal: Rule = [z.instanceof(AbortSignal), 'an AbortSignal']
const count = (most: number): Rule => [z.int().min(1).max(most), `a whole number from 1 to ${most}`]
const set: Rule = [
  z.record(z.string(), z.union([z.number(), z.string()])),
  'numbers or formulas, as in { r: 0.2 }',
]

const project = { set, out: text }
const control = { onProgress: callback, signal, stopSignal: signal }
const { shape } = exportOptionsSchema
const pixels: Rule = [shape.width, 'a whole number from 64 to 6000']

export const checkRules: Rules<Api.CheckOptions> = { set, study: texts }

export const runRules: Rules<Api.RunOptions> = {
  ...project,
  ...control,
  study: texts,
  threads: count(64),
  resume: flag,
  onRun: callback,
}

export const sweepRules: Rules<Api.SweepOptions> = {
  ...project,
  ...control,
  study: text,
  vary: [z.custom(isObject), 'a range or a list for each parameter, as in { r: [0.2, 0.3] }'],
  sweep: text,
  convergence: flag,
  jobs: count(256),
  threads: count(64),
  slurm: flag,
  partition: text,
  account: text,
  time: text,
  memory: text,
}

export const exportRules: Rules<Api.ExportOptions> = {
  ...project,
  to: text,
  study: text,
  figure: text,
  width: pixels,
  height: pixels,
  frame: [shape.frame, 'a whole number from 0'],
  polarization: text,
  band: count(1e6),
  k: [
    z.union([z.string(), z.array(z.number()).length(2)]),
    'the name of a point, or two reduced coordinates',
  ],
  click: [
    z.strictObject({ figure: z.string(), at: z.array(z.number()).length(2) }),
    "a figure and a point of it, as in { figure: 'powers', at: [0.2, 1] }",
  ],
  bare: flag,
  outline: flag,
  mirror: [shape.mirror, 'a list of up to three of left, right, bottom, top, back and front'],
  tile: [shape.tile, 'two whole numbers from 1 to 50, as in [5, 3]'],
  thickness: [shape.thickness, 'a number above 0'],
  sweep: text,
  run: text,
  allowStale: flag,
}

export const reportRules: Rules<Api.ReportOptions> = { ...project, to: text, study: texts, figure: texts }

const flagName = (key: string) => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`

function optionProblems(key: string, value: unknown, rules: Record<string, Rule>): Problem[] {
  const field = flagName(key)
  if (!Object.hasOwn(rules, key)) {
    const remedy = suggest(key, Object.keys(rules), 'options')
    return [{ field, problem: `The option ${quote(key)} is unknown.`, remedy }]
  }
  const [schema, expectation] = rules[key]
  if (value === undefined || schema.safeParse(value).success) return []
  return [{ field, value, problem: `The option "${key}" has a wrong value.`, remedy: `Give ${expectation}.` }]
}

export function checkOptions(options: unknown, rules: Record<string, Rule>): void {
  if (!isObject(options)) {
    const remedy = `Give an object with any of: ${Object.keys(rules).join(', ')}.`
    throw new InputError({ field: '', problem: 'The options are not an object.', remedy })
  }
  const problems = Object.entries(options).flatMap(([key, value]) => optionProblems(key, value, rules))
  if ('to' in rules && options.to === undefined)
    problems.push({
      field: '--to',
      problem: 'The option "to" is missing.',
      remedy: 'Name the file to write.',
    })
  if (problems.length > 0) throw new InputError(problems)
}

export function asList(names: string | string[] | undefined): string[] | undefined {
  return names === undefined ? undefined : [names].flat()
}
