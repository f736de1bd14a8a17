// The map G = A∞ F of a chain of cells that has no end.
import { abs, scale, subtract } from '@/model/core/complex'
import { ComplexMatrix } from '@/solver/numerics/dense/complex-matrix'
import { hermitianEigen } from '@/solver/numerics/dense/eigen'
import type { HelmholtzCell, SolvedCell } from './helmholtz-cell'
import { floquetModes, join, type Maps } from './maps'

export interface SemiInfiniteChain {
  reflection: ComplexMatrix
  /** How much the last doubling changed it. */
  change: number
  /** Two multipliers merge, as at a band edge or a cut-off. */
  isDefective: boolean
}

/** Doubles a chain until what `closed` makes of it stops changing, and returns the steadiest. */
function doubled(cell: Maps, closed: (chain: Maps) => ComplexMatrix): SemiInfiniteChain {
  let previous = closed(cell)
  let best = { reflection: previous, change: Infinity, isDefective: false }
  for (let level = 0, chain = cell; level < 36 && best.change > 1e-12; level++) {
    chain = join(chain, chain)
    const reflection = closed(chain)
    const change = previous.copy().addScaled(reflection, -1).largest()
    if (change < best.change) best = { ...best, reflection, change }
    previous = reflection
  }
  return best
}

/** For a damped cell, or one in a stop band. */
export const dampedChain = (cell: Maps): SemiInfiniteChain => doubled(cell, ({ a }) => a)

/** Richardson's weights for the dampings ε, ε/2, ε/4. */
const extrapolations = [[1], [-1, 2], [1 / 3, -2, 8 / 3]]

export function extrapolatedChain(
  dampedCell: (damping: number) => Maps,
  damping: number,
  levels: number,
): SemiInfiniteChain {
  const chains = extrapolations[levels].map((_, level) => dampedChain(dampedCell(damping / 2 ** level)))
  const reflection = chains[0].reflection.scaled(0)
  chains.forEach((chain, level) => reflection.addScaled(chain.reflection, extrapolations[levels][level]))
  return { reflection, change: Math.max(...chains.map(({ change }) => change)), isDefective: false }
}

function sideBySide(columns: ComplexMatrix[]): ComplexMatrix {
  const matrix = new ComplexMatrix(columns[0].arena, columns[0].rows, columns.length)
  columns.forEach((column, index) => matrix.addBlock(0, index, column))
  return matrix
}

/** (Fⱼ, Fₗ) − (Gⱼ, Gₗ) for data that hold F above G. */
function fluxMatrix(data: ComplexMatrix): ComplexMatrix {
  const [forward, back] = [0, 1].map((part) => data.rowsFrom((part * data.rows) / 2, data.rows / 2))
  return forward.adjoint().times(forward).addProduct(back.adjoint(), back, -1)
}

function eigenpairs({ arena, data, rows }: ComplexMatrix): { value: number; vector: ComplexMatrix }[] {
  const { values, vectors } = hermitianEigen(arena, data, rows)
  return Array.from(values, (value, i) => ({
    value,
    vector: new ComplexMatrix(arena, rows, 1, vectors.subarray(2 * i * rows, 2 * (i + 1) * rows)),
  }))
}

/**
 * The waves of a repeated multiplier that carry power forward. Their fields are made orthonormal in ∫ b u v̄;
 * a defective pair has only one between them, with no flux, which is kept.
 */
function forwardMixtures(
  cell: HelmholtzCell,
  solved: SolvedCell,
  data: ComplexMatrix,
  multiplier: [number, number],
): { kept: ComplexMatrix[]; isDefective: boolean } {
  const face = solved.a.rows
  const incoming = data
    .scaled(0)
    .addBlock(0, 0, data.rowsFrom(0, face))
    .addBlock(face, 0, data.rowsFrom(face, face), multiplier)
  const fields = cell.atSlots(solved.expand(solved.response.times(incoming)))
  const weighted = ComplexMatrix.of(data.arena, fields.rows, fields.columns, (slot, column) =>
    scale(fields.at(slot, column), cell.masses[slot][0]),
  )
  const directions = eigenpairs(fields.adjoint().times(weighted))
  const independent = directions.filter(({ value }) => value > 1e-6 * directions.at(-1)!.value)
  const modes = data.times(
    sideBySide(independent.map(({ value, vector }) => vector.scaled(1 / Math.sqrt(value)))),
  )
  const isDefective = independent.length < directions.length
  const floor = isDefective ? -1e-3 * modes.norm() ** 2 : 0
  return {
    kept: eigenpairs(fluxMatrix(modes)).flatMap(({ value, vector }) =>
      value >= floor ? [modes.times(vector)] : [],
    ),
    isDefective,
  }
}

/** Multipliers this close are taken as one: rounding splits a defective one by about 1e-6. */
const closeness = 1e-4

/** A∞ ≈ A + B Ĝ (F̂ − D Ĝ)⁺ C for a long chain, where F̂ and Ĝ are the data of the waves that travel forward. */
export function asymptoticChain(cell: HelmholtzCell, solved: SolvedCell): SemiInfiniteChain {
  const { multipliers, dataOf } = floquetModes(solved, true)
  const waiting = new Set(
    [...multipliers.keys()].filter((index) => Math.abs(abs(multipliers[index]) - 1) < closeness),
  )
  const kept: ComplexMatrix[] = []
  let isDefective = false
  for (const first of waiting) {
    const cluster = [...waiting].filter(
      (index) => abs(subtract(multipliers[index], multipliers[first])) < closeness,
    )
    for (const index of cluster) waiting.delete(index)
    const data = sideBySide(cluster.map(dataOf))
    if (cluster.length > 1) {
      const mixtures = forwardMixtures(cell, solved, data, multipliers[first])
      kept.push(...mixtures.kept)
      isDefective ||= mixtures.isDefective
    } else {
      const growth = abs(multipliers[first]) - 1
      if (Math.abs(growth) < 1e-6 ? fluxMatrix(data).at(0)[0] >= 0 : growth < 0) kept.push(data)
    }
  }
  if (kept.length === 0) return dampedChain(solved)
  const face = solved.a.rows
  const [forward, back] = [0, face].map((first) => sideBySide(kept).rowsFrom(first, face))
  const chain = doubled(solved, ({ a, b, c, d }) => {
    const entering = forward.copy().addProduct(d, back, -1)
    const amplitudes = entering.adjoint().times(entering).solve(entering.adjoint().times(c))
    return a.copy().addProduct(b.times(back), amplitudes)
  })
  return { ...chain, isDefective }
}

/** A semi-infinite chain as the last block of another: nothing lies on its far side. */
export function semiInfiniteMaps(reflection: ComplexMatrix): Maps {
  const { arena, rows } = reflection
  return {
    a: reflection,
    b: new ComplexMatrix(arena, rows, 0),
    c: new ComplexMatrix(arena, 0, rows),
    d: new ComplexMatrix(arena, 0, 0),
  }
}
