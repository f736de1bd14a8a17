// The points of a phase diagram, each a study of its own.
import { formatNumber } from '../../core/format'
import { FormulaError } from '../../formula/syntax'
import { patternLabels, patterns } from '../shared/phase-field/patterns'
import { termsOf, type Term } from '../shared/phase-field/polynomial'
import type { Diagram, Model, PhaseInput } from './schema'

export function axisValues({ from, to, count }: Diagram['x']): number[] {
  const [least, most] = [Math.min(from, to), Math.max(from, to)]
  return Array.from({ length: count }, (_, i) => least + ((most - least) * i) / (count - 1))
}

/** The names that a diagram's axis may have, apart from products of the fields. */
export function parameterNames(model: Model): string[] {
  const keys = Object.entries(model).flatMap(([key, value]) => (typeof value === 'number' ? [key] : []))
  return [...keys, ...('q' in model ? model.q.map((_, j) => `q${j + 1}`) : [])]
}

function productIn(text: string): Term | undefined {
  try {
    const terms = termsOf(text)
    return terms.length === 1 && terms[0].coefficient === 1 && terms[0].factors.length > 1
      ? terms[0]
      : undefined
  } catch (error) {
    if (error instanceof FormulaError) return undefined
    throw error
  }
}

/** The model with one parameter changed, or undefined if it has none of that name. */
export function withParameter(model: Model, name: string, value: number): Model | undefined {
  if (parameterNames(model).includes(name)) {
    if (name in model || !('q' in model)) return { ...model, [name]: value }
    return { ...model, q: model.q.with(Number(name.slice(1)) - 1, value) }
  }
  const product = productIn(name)
  if (model.name !== 'coupled' || !product || product.factors.some((j) => j >= model.q.length))
    return undefined
  const present = termsOf(model.bulk).find(({ factors }) => factors.join() === product.factors.join())
  return { ...model, bulk: `${model.bulk} + (${value - (present?.coefficient ?? 0)})*(${name})` }
}

export function competitorsOf({ patterns: entries }: Diagram) {
  return entries.map((entry) => {
    const { pattern, scale, grid } = typeof entry === 'string' ? { pattern: entry } : entry
    const label =
      patternLabels[pattern].label.replace(/ \(.*/, '') + (scale ? ` × ${formatNumber(scale, 3)}` : '')
    return { pattern, scale, grid: grid ?? patterns[pattern].coarsest, label }
  })
}

/** The study of one pattern at one point. */
export function studyAt(input: PhaseInput, competitor: number, x: number, y: number): PhaseInput {
  const { diagram, ...rest } = input
  const { pattern, scale, grid } = competitorsOf(diagram!)[competitor]
  const model = withParameter(withParameter(input.model, diagram!.x.parameter, x)!, diagram!.y.parameter, y)!
  return { ...rest, model, pattern, scale: scale ?? input.scale, grid }
}
