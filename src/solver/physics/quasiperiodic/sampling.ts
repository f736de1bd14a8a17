// Formulas sampled on a grid of any rank, in C order. Each part of a real formula is evaluated only along the
// axes that it depends on: cos(x1) costs N cosines, not Nⁿ.
import { InputError } from '@/model/core/problem'
import { compileComplex, compileExpression } from '@/model/formula/evaluate'
import { formulaFunctions } from '@/model/formula/functions'
import { namesIn, parseFormula, type Expression } from '@/model/formula/syntax'
import { sizeOf } from '@/solver/numerics/fft/fft'

/** A variable's value at a grid point: the offset, plus an entry from the terms of each axis that has some. */
export interface Coordinate {
  offset?: number
  terms?: (Float64Array | undefined)[]
}

export interface SampleGrid {
  shape: readonly number[]
  variables: Record<string, Coordinate>
}

/** A variable that runs through `values` along one axis. */
export function alongAxis(axis: number, values: Float64Array): Coordinate {
  return { terms: [...Array<undefined>(axis).fill(undefined), values] }
}

/** Values that vary along some axes alone: the others have length 1. */
interface Samples {
  shape: number[]
  values: Float64Array
}

type Operation = (a: number, b: number) => number

const [add, multiply] = ['+', '*'].map((name) => formulaFunctions.get(name)!.real)

/** The commonest operations have loops of their own, because a call for each entry costs ten times as much. */
function applyAlong(
  operation: Operation,
  count: number,
  a: Float64Array,
  i: number,
  aStep: number,
  b: Float64Array,
  j: number,
  bStep: number,
  target: Float64Array,
  first: number,
): void {
  if (operation === add)
    for (let k = 0; k < count; k++) target[first + k] = a[i + k * aStep] + b[j + k * bStep]
  else if (operation === multiply)
    for (let k = 0; k < count; k++) target[first + k] = a[i + k * aStep] * b[j + k * bStep]
  else for (let k = 0; k < count; k++) target[first + k] = operation(a[i + k * aStep], b[j + k * bStep])
}

/** It may overwrite either operand. */
function combine(a: Samples, b: Samples, operation: Operation): Samples {
  const shape = a.shape.map((length, axis) => Math.max(length, b.shape[axis]))
  const size = sizeOf(shape)
  const values = [a, b].find((operand) => operand.values.length === size)?.values ?? new Float64Array(size)
  const [aSteps, bSteps] = [a, b].map((operand) =>
    operand.shape.map((length, axis) => (length === 1 ? 0 : sizeOf(operand.shape.slice(axis + 1)))),
  )
  // The trailing axes along which each operand is either whole or constant make one long run.
  const alike = (operand: Samples, axis: number) =>
    [1, sizeOf(shape.slice(axis))].includes(sizeOf(operand.shape.slice(axis)))
  const inner = shape.findIndex((_, axis) => alike(a, axis) && alike(b, axis))
  const run = sizeOf(shape.slice(inner))
  const [aStep, bStep] = [a, b].map((operand) => Number(sizeOf(operand.shape.slice(inner)) > 1))
  let filled = 0
  function fill(axis: number, i: number, j: number): void {
    if (axis < inner) {
      for (let k = 0; k < shape[axis]; k++) fill(axis + 1, i + k * aSteps[axis], j + k * bSteps[axis])
      return
    }
    applyAlong(operation, run, a.values, i, aStep, b.values, j, bStep, values, filled)
    filled += run
  }
  fill(0, 0, 0)
  return { shape, values }
}

function sample(node: Expression, grid: SampleGrid): Samples {
  const constant = (value: number) => ({ shape: grid.shape.map(() => 1), values: Float64Array.of(value) })
  if (node.type === 'name' && Object.hasOwn(grid.variables, node.name)) {
    const { offset = 0, terms = [] } = grid.variables[node.name]
    return terms.reduce((sum: Samples, term, axis) => {
      const shape = grid.shape.map((length, j) => (j === axis ? length : 1))
      return term ? combine(sum, { shape, values: term.slice() }, add) : sum
    }, constant(offset))
  }
  if (node.type !== 'call') return constant(compileExpression(node, [])([]))
  const { real } = formulaFunctions.get(node.name)!
  // A loop takes far less stack than `map`, and a long sum is thousands of calls deep.
  const sampled: Samples[] = []
  for (const operand of node.operands) sampled.push(sample(operand, grid))
  const [first, ...others] = sampled
  if (others.length > 0) return others.reduce((left, right) => combine(left, right, real), first)
  for (let i = 0; i < first.values.length; i++) first.values[i] = real(first.values[i], 0)
  return first
}

function checkFinite(values: Float64Array, field: string): Float64Array {
  let sum = 0
  for (let i = 0; i < values.length; i++) sum += Math.abs(values[i])
  if (Number.isFinite(sum)) return values
  throw new InputError({
    field,
    problem: 'The formula has no finite value at some points.',
    remedy: 'Look for a division by zero, or a function outside its range.',
  })
}

/** `field` names the formula if it is refused. */
export function sampleReal(text: string, grid: SampleGrid, field: string): Float64Array {
  const samples = sample(parseFormula(text), grid)
  const size = sizeOf(grid.shape)
  if (samples.values.length === size) return checkFinite(samples.values, field)
  const zeros = { shape: [...grid.shape], values: new Float64Array(size) }
  return checkFinite(combine(zeros, samples, add).values, field)
}

export function isRealFormula(text: string): boolean {
  return !namesIn(parseFormula(text)).includes('i')
}

export function complexOfReal(real: Float64Array): Float64Array {
  const values = new Float64Array(2 * real.length)
  for (let i = 0; i < real.length; i++) values[2 * i] = real[i]
  return values
}

/** The same for a formula that may be complex, with re and im in turn. */
export function sampleComplex(text: string, grid: SampleGrid, field: string): Float64Array {
  if (isRealFormula(text)) return complexOfReal(sampleReal(text, grid, field))
  const values = new Float64Array(2 * sizeOf(grid.shape))
  const formula = compileComplex(text, Object.keys(grid.variables))
  const coordinates = Object.values(grid.variables)
  let filled = 0
  function fill(axis: number, point: number[]): void {
    if (axis === grid.shape.length) {
      const [re, im] = formula(point)
      values[filled++] = re
      values[filled++] = im
      return
    }
    for (let i = 0; i < grid.shape[axis]; i++)
      fill(
        axis + 1,
        point.map((value, j) => value + (coordinates[j].terms?.[axis]?.[i] ?? 0)),
      )
  }
  fill(
    0,
    coordinates.map(({ offset = 0 }) => offset),
  )
  return checkFinite(values, field)
}

export function rangeOf(values: ArrayLike<number>): [number, number] {
  let [least, most] = [Infinity, -Infinity]
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i]
    if (values[i] > most) most = values[i]
  }
  return [least, most]
}

export function meanOf(values: ArrayLike<number>): number {
  let sum = 0
  for (let i = 0; i < values.length; i++) sum += values[i]
  return sum / values.length
}
