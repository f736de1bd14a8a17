// What a study's keys amount to: its free energy, lattice, grid and starts.
import { favouredSign, singleField, type FreeEnergy } from '../shared/phase-field/energy'
import {
  diagonalOf,
  patterns,
  scaledModes,
  scaledProjection,
  type PatternName,
} from '../shared/phase-field/patterns'
import { termsOf } from '../shared/phase-field/polynomial'
import type { ModeList } from '../shared/quasiperiodic/mode-list'
import { projectionMatrix, wavenumbersOf, type Projection } from '../shared/quasiperiodic/projection'
import type { FieldStart, Model, PhaseInput } from './schema'

export function energyOf(model: Model): FreeEnergy {
  if (model.name === 'landau-brazovskii')
    return singleField({ c: model.xi ** 2, rings: [{ q: 1 }] }, [model.tau / 2, -model.gamma / 6, 1 / 24])
  if (model.name === 'coupled')
    return { fields: model.q.map((q) => ({ c: model.c, rings: [{ q }] })), terms: termsOf(model.bulk) }
  const rings = model.q.map((q, j) => ({ q, r: j > 0 ? model.r : 0 }))
  return singleField({ c: model.c, rings }, [model.epsilon / 2, -model.kappa / 3, 1 / 4])
}

export const wavenumbersIn = (model: Model) => ('q' in model ? model.q : [1])
export const fieldCount = (model: Model) => (model.name === 'coupled' ? model.q.length : 1)

export function patternOf({ pattern, projection, box }: PhaseInput): PatternName | undefined {
  return pattern ?? (projection || box ? undefined : 'hexagonal')
}

export function latticeOf(input: PhaseInput): Projection {
  if (input.projection) return projectionMatrix(input.projection)
  if (input.box) return diagonalOf(input.box.map((side) => (2 * Math.PI) / side))
  return scaledProjection(
    patterns[patternOf(input)!].projection,
    input.scale ?? wavenumbersIn(input.model)[0],
  )
}

/** The coarsest grid that holds the third harmonics of the favoured waves. */
export function coarsestGrid(input: PhaseInput): number[] {
  const pattern = patternOf(input)
  const projection = latticeOf(input)
  const longest = Math.max(...wavenumbersIn(input.model))
  return wavenumbersOf(projection).map((length, axis, { length: rank }) => {
    const least = pattern ? patterns[pattern].coarsest[axis] : [32, 16, 16, 12, 8, 6][rank - 1]
    return rank > projection.length ? least : Math.max(least, 4 * Math.ceil((1.75 * longest) / length))
  })
}

export function phaseShape(input: PhaseInput): number[] {
  const { grid } = input
  if (Array.isArray(grid)) return grid
  const pattern = patternOf(input)
  return coarsestGrid(input).map((least, axis, { length: rank }) => {
    const usual = pattern ? patterns[pattern].grid[axis] : [64, 32, 32, 16, 8, 6][rank - 1]
    return grid ?? Math.max(least, usual)
  })
}

/** The starts of Bao, Chen and Jiang's examples are this much stronger than those of one field. */
const coupledStrengths: Partial<Record<PatternName, number>> = {
  bcc: 1 / 0.3,
  decagonal: 1 / 3,
  dodecagonal: 1 / 3,
}

/** One field takes all the pattern's rings. Of several fields, those with a longer wave vector take the second. */
function patternModes(name: PatternName, model: Model, field: number): ModeList {
  const rings = patterns[name].rings()
  const sign = favouredSign(energyOf(model), field)
  if (model.name !== 'coupled' || model.q.length === 1) return scaledModes(rings.flat(), sign)
  const ring = model.q[field] > 1.3 * model.q[0] ? rings.at(-1)! : rings[0]
  return scaledModes(ring, sign * (coupledStrengths[name] ?? 1))
}

/** Each field's start, with its path in the study. */
export function startsOf(input: PhaseInput): { start: FieldStart; path: string }[] {
  const { start, model } = input
  const pattern = patternOf(input)
  if (Array.isArray(start)) return start.map((each, field) => ({ start: each, path: `start[${field}]` }))
  return Array.from({ length: fieldCount(model) }, (_, field) => {
    if (start !== undefined) return { start, path: 'start' }
    if (!pattern) return { start: { type: 'noise', seed: 1 }, path: 'start' }
    return { start: { type: 'modes', modes: patternModes(pattern, model, field) }, path: 'pattern' }
  })
}
