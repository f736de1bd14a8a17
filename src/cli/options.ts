import { InvalidArgumentError } from 'commander'
import { sides } from '@/model/api/export-options'
import { InputError } from '@/model/core/problem'
import type { Cancellation } from '@/workspace/running/run-options'
import { printError } from './terminal'

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value]

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text)
    throw new InvalidArgumentError(`Enter a whole number from ${least} to ${most}.`)
  }
}

export function positiveNumber(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text)
  throw new InvalidArgumentError('Enter a number above 0.')
}

export function tileCounts(text: string): number[] {
  const counts = text.split(/[x×,]/i)
  if (counts.length === 2) return counts.map(wholeNumber(1, 50))
  throw new InvalidArgumentError('Enter two counts, as in 5x3.')
}

function numberPair(text: string): number[] | undefined {
  const parts = text.split(',').map((part) => (part.trim() ? Number(part) : NaN))
  return parts.length === 2 && parts.every(Number.isFinite) ? parts : undefined
}

export function waveVector(text: string): string | number[] {
  const k = /^\p{L}/u.test(text) ? text : numberPair(text)
  if (k) return k
  throw new InvalidArgumentError('Enter the name of a point, such as M, or two numbers, as in 0.5,0.')
}

export function figurePoint(text: string): { figure: string; at: number[] } {
  const [figure, point = ''] = text.split('=')
  const at = numberPair(point)
  if (at) return { figure, at }
  throw new InvalidArgumentError('Enter a figure and a point of it, as in powers=0.2,1.')
}

export function numberList(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...text.split(',').map(wholeNumber(1, 1e6))]
}

export function columnPair(text: string): number[] {
  const columns = numberList(text)
  if (columns.length === 2 && columns[0] !== columns[1]) return columns
  throw new InvalidArgumentError('Enter two different columns, as in 2,3.')
}

export function mirrorSides(text: string, earlier: string[] = []): string[] {
  const named = [...new Set([...earlier, ...text.toLowerCase().split(',')])]
  if (named.length <= 3 && named.every((name) => sides.some((side) => side === name))) return named
  throw new InvalidArgumentError(`Enter up to three of: ${sides.join(', ')}.`)
}

export interface ProjectFlags {
  set?: string[]
  out?: string
  json?: boolean
}

function parseSetting(setting: string): [string, string] {
  const [, name, value] = /^\s*([^=]*?)\s*=(.+)$/s.exec(setting) ?? []
  if (name) return [name, value]
  throw new InputError({ field: '--set', problem: `"${setting}" has no value.`, remedy: 'Write NAME=VALUE.' })
}

export function parseSettings(settings: string[] = []): Record<string, string> {
  return Object.fromEntries(settings.map(parseSetting))
}

/** A launcher such as npm passes on the Ctrl+C that has already come from the terminal. */
const echoMilliseconds = 500

/** The first Ctrl+C cancels, which keeps the last state. The second does not wait for that, and the third exits. */
export function cancelOnInterrupt(notice = 'Finishing the step, to keep its result.'): Cancellation {
  const [cancel, stop] = [new AbortController(), new AbortController()]
  let heardAt = -Infinity
  function interrupt(): void {
    if (performance.now() - heardAt < echoMilliseconds) return
    heardAt = performance.now()
    if (stop.signal.aborted) process.exit(1)
    if (cancel.signal.aborted) return stop.abort()
    printError(`\n${notice} Ctrl+C again stops at once.`)
    cancel.abort()
  }
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt)
  return { signal: cancel.signal, stopSignal: stop.signal }
}
