// Formulas on the lifted torus. Besides x1 … xn they may use `waves`, the sum of the pattern's cosines, and
// `layer1` and `layer2`, its two halves, so that one formula suits every pattern.
import type { Problem } from '../../../core/problem'
import { compileComplex } from '../../../formula/evaluate'
import { namesIn, parseFormula, replaceNames } from '../../../formula/syntax'
import { formula } from '../../../schema/builders'
import type { Caption } from '../../../schema/field'
import { mostLiftedAxes, projectionMatrix, type ProjectionInput } from './projection'

export const torusVariables = Array.from({ length: mostLiftedAxes }, (_, j) => `x${j + 1}`)

export const torusHelp =
  'A formula in the phases x1, x2, …, each of period 2π. "waves" is the sum of the cosines of the pattern, and "layer1" and "layer2" are its two halves.'

/** A formula field on the torus. Pass its text through `expandWaves` before compiling it. */
export function torusFormula({ time = false, ...options }: Caption & { complex?: boolean; time?: boolean }) {
  return formula({
    ...options,
    variables: [...torusVariables, 'waves', 'layer1', 'layer2', ...(time ? ['t'] : [])],
  })
}

/** The phases of the shortest waves that make the pattern symmetric, one for each pair ±k. */
function phasesOf(input: ProjectionInput): string[] {
  const axes = torusVariables.slice(0, projectionMatrix(input)[0].length)
  if (Array.isArray(input)) return axes
  if (input.type === 'twisted' && input.lattice === 'hexagonal')
    return ['x1', 'x2', 'x2 - x1', 'x3', 'x4', 'x4 - x3']
  if (input.type !== 'symmetric' || input.fold === 8) return axes
  return input.fold === 10 ? [...axes, 'x4 - x3 + x2 - x1'] : ['x1', 'x3', 'x3 - x1', 'x2', 'x4', 'x4 - x2']
}

/** The formula in x1 … xn alone. */
export function expandWaves(text: string, input: ProjectionInput): string {
  const cosines = phasesOf(input).map((phase) => `cos(${phase})`)
  const middle = Math.ceil(cosines.length / 2)
  const sums = new Map([
    ['waves', cosines],
    ['layer1', cosines.slice(0, middle)],
    ['layer2', cosines.slice(middle)],
  ])
  return replaceNames(text, (name) => (sums.has(name) ? `(${sums.get(name)!.join(' + ') || 0})` : name))
}

/** The first axis along which shifting by its period changes the formula, or −1. */
export function aperiodicAxis(text: string, variables: string[], shifts: number[][]): number {
  const value = compileComplex(text, variables)
  // Points with no special position, within half a period on both sides of zero.
  const reach = 0.48 * Math.max(...shifts.map((shift) => Math.hypot(...shift)))
  const points = Array.from({ length: 24 }, (_, i) =>
    variables.map((_name, j) => reach * Math.sin(1 + 7.3 * i + 2.9 * j * (i + 1))),
  )
  const values = points.map(value)
  // Below the floor lies the rounding of a formula that cancels to zero.
  const floor = 1e-10 * Math.min(1, reach ** -2)
  const tolerance = Math.max(floor, ...values.map((z) => 1e-7 * Math.hypot(...z)).filter(Number.isFinite))
  return shifts.findIndex((shift) =>
    points.some((point, i) => {
      const [re, im] = value(point.map((entry, j) => entry + (shift[j] ?? 0)))
      return Math.hypot(re - values[i][0], im - values[i][1]) > tolerance
    }),
  )
}

/** Refuses a formula that uses an axis that the projection lacks, or that is not 2π-periodic. */
export function checkTorusFormula(
  field: string,
  text: string | undefined,
  input: ProjectionInput,
): Problem[] {
  if (text === undefined) return []
  const rank = projectionMatrix(input)[0].length
  const expanded = expandWaves(text, input)
  const beyond = namesIn(parseFormula(expanded)).find((name) => torusVariables.indexOf(name) >= rank)
  if (beyond) {
    const problem = `The formula uses ${beyond}, but the projection has only ${rank} column${rank > 1 ? 's' : ''}.`
    return [{ field, problem, remedy: `Add a column to the projection for each phase, or remove ${beyond}.` }]
  }
  const axes = torusVariables.slice(0, rank)
  const shifts = axes.map((_, axis) => axes.map((_name, j) => (j === axis ? 2 * Math.PI : 0)))
  const axis = aperiodicAxis(expanded, [...axes, 't'], shifts)
  if (axis < 0) return []
  return [
    {
      field,
      problem: `The formula is not 2π-periodic in ${axes[axis]}.`,
      remedy:
        'Use whole multiples of the phases inside cos( ) or sin( ), and put other wavenumbers in the projection.',
    },
  ]
}
