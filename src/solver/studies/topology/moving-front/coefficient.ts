import { formatNumber } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import { compileExpression, type RealFormula } from '@/model/formula/evaluate'
import { namesIn, parseFormula, type Expression } from '@/model/formula/syntax'
import { spaceAndTime } from '@/model/kinds/moving-front/schema'
import { sampleCells, type RegularGrid } from '@/solver/mesh/grid'

/** A formula as pattern(x, y, z, t) · factor(t). Most patterns do not depend on t, and are sampled only once. */
export interface Coefficient {
  field: string
  pattern: RealFormula
  factor: RealFormula
  varies: { inSpace: boolean; inTime: boolean }
}

const constant = (value: number): Expression => ({ type: 'number', value })
const multiply = (a: Expression, b: Expression): Expression => ({ type: 'call', name: '*', operands: [a, b] })
const product = (factors: Expression[]) => factors.reduce(multiply, constant(1))

function factorsOf(node: Expression): Expression[] {
  if (node.type !== 'call') return [node]
  const [first, second] = node.operands
  if (node.name === 'negate') return [constant(-1), ...factorsOf(first)]
  if (node.name === '*') return [...factorsOf(first), ...factorsOf(second)]
  if (node.name === '/') return [...factorsOf(first), { ...node, operands: [constant(1), second] }]
  return [node]
}

export function coefficientOf(field: string, text: string): Coefficient {
  const factors = factorsOf(parseFormula(text))
  const spatial = factors.filter((node) => namesIn(node).some((name) => ['x', 'y', 'z'].includes(name)))
  return {
    field,
    pattern: compileExpression(product(spatial), spaceAndTime),
    factor: compileExpression(product(factors.filter((node) => !spatial.includes(node))), ['t']),
    varies: { inSpace: spatial.length > 0, inTime: spatial.some((node) => namesIn(node).includes('t')) },
  }
}

/** The derivative along an axis, as the difference across `step`. */
export function derivativeOf(coefficient: Coefficient, axis: number, step: number): Coefficient {
  const shifted = [0.5, 0.5, 0.5, 0.5]
  function pattern(point: ArrayLike<number>): number {
    for (let index = 0; index < 4; index++) shifted[index] = point[index]
    shifted[axis] = point[axis] + step / 2
    const ahead = coefficient.pattern(shifted)
    shifted[axis] = point[axis] - step / 2
    return (ahead - coefficient.pattern(shifted)) / step
  }
  return { ...coefficient, pattern }
}

export function notFinite(field: string, point: readonly number[], time?: number): InputError {
  const place = point.map((value, axis) => `${spaceAndTime[axis]} = ${formatNumber(value, 4)}`)
  if (time !== undefined) place.push(`t = ${formatNumber(time, 4)}`)
  return new InputError({
    field,
    problem: `The formula is not finite at ${place.join(', ')}.`,
    remedy: 'Look for a division by zero, or a function outside its range.',
  })
}

export function factorAt({ field, factor }: Coefficient, time: number): number {
  const value = factor([time])
  if (!Number.isFinite(value)) throw notFinite(field, [], time)
  return value
}

export function patternAt(
  { field, pattern, varies }: Coefficient,
  grid: RegularGrid,
  time: number,
): Float64Array {
  if (!varies.inSpace) return new Float64Array(grid.count).fill(pattern([0, 0, 0, time]))
  return sampleCells(grid, (point) => {
    point[3] = time
    const value = pattern(point)
    if (!Number.isFinite(value)) throw notFinite(field, point.slice(0, grid.dimension), time)
    return value
  })
}

/** Refuses a pole on a side or a grid line, such as that of 1/x, which cell centres only come near. */
export function refusePoles({ field, pattern, varies }: Coefficient, { size, cells }: RegularGrid): void {
  if (!varies.inSpace) return
  const [nx, ny, nz = 0] = cells.map((count) => (size.length === 2 ? count : 20))
  const point = [0, 0, 0, 0]
  for (let node = 0; node < (nx + 1) * (ny + 1) * (nz + 1); node++) {
    const row = Math.floor(node / (nx + 1))
    point[0] = (size[0] * (node % (nx + 1))) / nx
    point[1] = (size[1] * (row % (ny + 1))) / ny
    if (nz) point[2] = (size[2] * Math.floor(row / (ny + 1))) / nz
    if (Math.abs(pattern(point)) === Infinity) throw notFinite(field, point.slice(0, size.length), 0)
  }
}

/** The least and greatest values over the cells and the run, from evenly spaced times. */
export function rangeOf(coefficient: Coefficient, grid: RegularGrid, endTime: number): [number, number] {
  const { inTime } = coefficient.varies
  const intervals = inTime ? Math.max(8, Math.min(200, 4 * Math.round(5e5 / grid.count))) : 1000
  let [low, high] = [Infinity, -Infinity]
  let extremes: number[] = []
  for (let index = 0; index <= intervals; index++) {
    const time = (endTime * index) / intervals
    if (index === 0 || inTime) {
      const values = patternAt(coefficient, grid, time)
      extremes = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))]
    }
    const scaled = extremes.map((value) => value * factorAt(coefficient, time))
    low = Math.min(low, ...scaled)
    high = Math.max(high, ...scaled)
  }
  return [low, high]
}
