import { quote } from '../../core/format'
import type { Problem } from '../../core/problem'
import { suggest } from '../../core/suggest'
import { FormulaError } from '../../formula/syntax'
import type { Method } from '../shared/phase-field/methods'
import { patterns } from '../shared/phase-field/patterns'
import { termsOf } from '../shared/phase-field/polynomial'
import { checkModeList } from '../shared/quasiperiodic/mode-list'
import { checkProjection } from '../shared/quasiperiodic/projection'
import { checkTorusFormula } from '../shared/quasiperiodic/torus-formula'
import { competitorsOf, parameterNames, withParameter } from './diagram'
import type { Diagram, Model, PhaseInput } from './schema'
import { fieldCount, latticeOf, startsOf } from './setup'

const refusal = (field: string, problem: string, remedy: string): Problem[] => [{ field, problem, remedy }]

function checkModel(model: Model): Problem[] {
  if (model.name !== 'coupled') return []
  try {
    const used = 1 + Math.max(-1, ...termsOf(model.bulk).flatMap(({ factors }) => factors))
    if (used <= model.q.length) return []
    const problem = `The formula uses u${used}, but "Wavenumbers q" (model.q) lists only ${model.q.length} of the fields.`
    return refusal('model.bulk', problem, 'Give one wavenumber for each field.')
  } catch (error) {
    if (error instanceof FormulaError) return refusal('model.bulk', error.message, error.remedy)
    throw error
  }
}

function checkGrid(field: string, grid: number | number[] | undefined, rank: number): Problem[] {
  if (!Array.isArray(grid) || grid.length === rank) return []
  const problem = `The grid has ${grid.length} axes, and the lattice has ${rank}.`
  return refusal(field, problem, 'Give one number of points for each, or a single number for all.')
}

function checkLattice(input: PhaseInput): Problem[] {
  const { projection, box, pattern, scale } = input
  if (projection && box)
    return refusal('box', 'The projection already sets the lattice.', 'Remove one of the two.')
  const problems = projection ? checkProjection(projection) : []
  if (problems.length) return problems
  if (scale !== undefined && (projection || box))
    return refusal(
      'scale',
      "This scales a pattern's own lattice, and another is given.",
      'Remove one of the two.',
    )
  const rank = latticeOf(input)[0].length
  const wanted = pattern ? patterns[pattern].grid.length : rank
  if (wanted === rank) return checkGrid('grid', input.grid, rank)
  const problem = `This lattice has ${rank} wave vectors, and the ${pattern} pattern needs ${wanted}.`
  return refusal(
    box ? 'box' : 'projection',
    problem,
    'Remove it to use the pattern’s own, or remove the pattern.',
  )
}

function checkStarts(input: PhaseInput): Problem[] {
  if (input.start === undefined) return []
  const projection = latticeOf(input)
  const rank = projection[0].length
  const starts = startsOf(input)
  if (starts.length !== fieldCount(input.model)) {
    const problem = `The number of initial conditions is ${starts.length}, and that of the fields ${fieldCount(input.model)}.`
    return refusal('start', problem, 'Give one for each field; 0 starts a field empty.')
  }
  return starts.slice(0, Array.isArray(input.start) ? undefined : 1).flatMap(({ start, path }) => {
    if (typeof start === 'string') return checkTorusFormula(path, start, input.projection ?? projection)
    if (start.type === 'modes') return checkModeList(`${path}.modes`, start.modes, rank, { real: true })
    if (start.type !== 'spheres') return []
    if (rank > projection.length)
      return refusal(path, 'Spheres need a periodic lattice.', 'Give modes or a formula for a quasicrystal.')
    const misfit = start.centers.findIndex((center) => center.length !== rank)
    if (misfit < 0) return []
    return refusal(`${path}.centers[${misfit}]`, `The cell has ${rank} axes.`, 'Give one fraction for each.')
  })
}

function checkMethod(field: string, method: Method, fields: number): Problem[] {
  if (method.name === 'hybrid') return checkMethod(`${field}.first`, method.first, fields)
  if ('minStep' in method && method.minStep > method.maxStep)
    return refusal(`${field}.minStep`, 'The minimum step is above the maximum.', 'Lower it.')
  if (method.name === 'bregman' && (method.period ?? fields) < fields)
    return refusal(
      `${field}.period`,
      `${fields} fields cannot all be updated within so short a period.`,
      `Enter ${fields} or more.`,
    )
  return []
}

function checkDiagram(input: PhaseInput, diagram: Diagram): Problem[] {
  const single = { ...input, compare: input.compare[0] }
  const unused = (['pattern', 'projection', 'box', 'start', 'grid', 'perturb', 'compare'] as const)
    .filter((key) => single[key] !== undefined)
    .map((field) => ({
      field,
      problem: 'A phase diagram relaxes its own patterns, and does not use this.',
      remedy: 'Remove it.',
      fix: { label: 'Remove it', value: undefined },
    }))
  const axes = (['x', 'y'] as const).flatMap((axis) => {
    const { parameter, from, to } = diagram[axis]
    const field = `diagram.${axis}`
    if (!withParameter(input.model, parameter, from)) {
      const remedy = suggest(parameter, parameterNames(input.model), 'parameters')
      return refusal(`${field}.parameter`, `The model has no parameter ${quote(parameter)}.`, remedy)
    }
    if (axis === 'y' && parameter === diagram.x.parameter)
      return refusal(`${field}.parameter`, 'Both axes vary the same parameter.', 'Choose another.')
    if (/^(c|xi|q\d+)$/.test(parameter) && Math.min(from, to) <= 0)
      return refusal(`${field}.${from < to ? 'from' : 'to'}`, `${parameter} must be positive.`, 'Raise it.')
    return from === to ? refusal(`${field}.to`, 'The range is empty.', 'Enter another value.') : []
  })
  const grids = competitorsOf(diagram).flatMap(({ pattern, grid }, i) =>
    checkGrid(`diagram.patterns[${i}].grid`, grid, patterns[pattern].grid.length),
  )
  return [...unused, ...axes, ...grids]
}

export function checkPhase(input: PhaseInput): Problem[] {
  const fields = fieldCount(input.model)
  const problems = [...checkModel(input.model), ...(input.diagram ? [] : checkLattice(input))]
  if (problems.length) return problems
  return [
    ...(input.diagram ? checkDiagram(input, input.diagram) : checkStarts(input)),
    ...checkMethod('method', input.method, fields),
    ...input.compare.flatMap((method, i) => checkMethod(`compare[${i}]`, method, fields)),
  ]
}
