// Formulas sampled on the torus's grid x_j = 2π i / N_j, in C order with x1 slowest.
import { compileComplex, compileExpression } from '@/model/formula/evaluate'
import { formulaFunctions } from '@/model/formula/functions'
import { namesIn, parseFormula, type Expression } from '@/model/formula/syntax'
import { torusVariables } from '@/model/lattice/torus-formula'
import { InputError } from '@/model/problem'
import { sizeOf } from '../numerics/fft/fft'

/** Values that vary along some axes alone: the others have length 1. */
interface Samples {
  shape: number[]
  values: Float64Array
}

function combine(a: Samples, b: Samples, operation: (a: number, b: number) => number): Samples {
  const shape = a.shape.map((length, axis) => Math.max(length, b.shape[axis]))
  const size = sizeOf(shape)
  const values = [a, b].find((operand) => operand.values.length === size)?.values ?? new Float64Array(size)
  const [aSteps, bSteps] = [a, b].map((operand) =>
    operand.shape.map((length, axis) => (length === 1 ? 0 : sizeOf(operand.shape.slice(axis + 1)))),
  )
  let filled = 0
  function fill(axis: number, i: number, j: number): void {
    const last = axis === shape.length - 1
    for (let count = shape[axis]; count > 0; count--, i += aSteps[axis], j += bSteps[axis]) {
      if (last) values[filled++] = operation(a.values[i], b.values[j])
      else fill(axis + 1, i, j)
    }
  }
  fill(0, 0, 0)
  return { shape, values }
}

/** Each part of a formula is evaluated only along the axes that it names: cos(x1) costs N cosines, not Nⁿ. */
function sample(node: Expression, grid: readonly number[], time: number): Samples {
  const axis = node.type === 'name' ? torusVariables.indexOf(node.name) : -1
  const shape = grid.map((length, j) => (j === axis ? length : 1))
  if (axis >= 0)
    return { shape, values: new Float64Array(grid[axis]).map((_, i) => (2 * Math.PI * i) / grid[axis]) }
  if (node.type !== 'call') return { shape, values: Float64Array.of(compileExpression(node, ['t'])([time])) }
  const { real } = formulaFunctions.get(node.name)!
  const [first, ...others] = node.operands.map((operand) => sample(operand, grid, time))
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

/** A real formula in x1 … xn and t, after `expandWaves`. `field` names it if it is refused. */
export function sampleOnTorus(text: string, shape: readonly number[], field: string, time = 0): Float64Array {
  const samples = sample(parseFormula(text), shape, time)
  const size = sizeOf(shape)
  if (samples.values.length === size) return checkFinite(samples.values, field)
  const whole = { shape: [...shape], values: new Float64Array(size) }
  return checkFinite(combine(whole, samples, (_, value) => value).values, field)
}

export function isRealFormula(text: string): boolean {
  return !namesIn(parseFormula(text)).includes('i')
}

/** The same for a formula that may be complex, with re and im in turn. */
export function sampleComplexOnTorus(
  text: string,
  shape: readonly number[],
  field: string,
  time = 0,
): Float64Array {
  const size = sizeOf(shape)
  const values = new Float64Array(2 * size)
  if (isRealFormula(text)) {
    const real = sampleOnTorus(text, shape, field, time)
    for (let i = 0; i < size; i++) values[2 * i] = real[i]
    return values
  }
  const formula = compileComplex(text, [...torusVariables.slice(0, shape.length), 't'])
  const point = [...shape.map(() => 0), time]
  for (let i = 0; i < size; i++) {
    for (let axis = shape.length - 1, rest = i; axis >= 0; rest = Math.floor(rest / shape[axis--]))
      point[axis] = (2 * Math.PI * (rest % shape[axis])) / shape[axis]
    values.set(formula(point), 2 * i)
  }
  return checkFinite(values, field)
}
