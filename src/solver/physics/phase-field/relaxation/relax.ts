// Runs a method from a start to a stationary state, on one grid or from coarse to fine.
import type { FreeEnergy } from '@/model/kinds/shared/phase-field/energy'
import type { Method } from '@/model/kinds/shared/phase-field/methods'
import { unboundedDirection } from '@/model/kinds/shared/phase-field/polynomial'
import { fastLength, sizeOf } from '@/solver/numerics/fft/fft'
import { generateWithArena } from '@/solver/numerics/heap'
import { norm } from '@/solver/numerics/vector'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { strongestWaves } from '@/solver/physics/quasiperiodic/plane-waves'
import { Crystal, type State } from '../crystal'
import { joinMemories, restoreMemory, type SavedMemory } from '../memory'
import type { StepReport } from '../scheme'
import { Divergence } from './flows'
import { schemeOf } from './schemes'

export interface Relaxation {
  energy: FreeEnergy
  method: Method
  tolerance: number
  maxIterations: number
  /** The coarsest grid to begin on. Without it, only the start's own grid is used. */
  coarsest?: number[]
  /** The method's path in the study, for messages. */
  path?: string
}

/** The state after an iteration. Its residual is left out if it was not measured. */
export type Reading = Omit<StepReport, 'isUnbounded'> & { energy: number; residual?: number }

/** Reading 0 is the start. */
export type History = {
  readings: Reading[]
  /** The grids, each with the iteration at which it began. */
  grids: { from: number; shape: number[] }[]
}

export interface Relaxed extends State {
  energy: number
  residual: number
  end: 'converged' | 'capped' | 'unbounded'
}

export type Relaxing<Result = Relaxed> = Generator<Crystal, Result, void>

export const newHistory = (): History => ({ readings: [], grids: [] })

function divergenceError(
  { method, path = 'method' }: Relaxation,
  { message, setting }: Divergence,
  iteration: number,
) {
  const [scheme, at] = method.name === 'hybrid' ? [method.first, `${path}.first`] : [method, path]
  const remedy =
    setting === 'constant'
      ? `Raise "Energy shift C" (${at}.constant).`
      : 'step' in scheme
        ? `Reduce "Time step" (${at}.step) from ${scheme.step}${'stabilizer' in scheme ? ', or raise the stabilizer' : ''}.`
        : 'maxStep' in scheme
          ? `Reduce "Maximum step" (${at}.maxStep) from ${scheme.maxStep}.`
          : 'Lower the initial amplitude.'
  return new Error(`${message} at iteration ${iteration}. ${remedy}`)
}

function* iterate(
  crystal: Crystal,
  relaxation: Relaxation,
  { readings }: History,
  saved?: SavedMemory,
): Relaxing<Relaxed['end']> {
  const { tolerance, maxIterations } = relaxation
  let residual = crystal.residual()
  if (!Number.isFinite(crystal.energy + residual)) throw new Divergence('The energy is not finite', 'step')
  if (readings.length === 0) readings.push({ energy: crystal.energy, residual, steps: [] })
  if (residual < tolerance && !saved) return 'converged'
  const scheme = schemeOf(crystal, relaxation.method)
  const past = { energy: crystal.energy, residual }
  const own = { arrays: [crystal.vector, ...crystal.fields], records: [past] }
  crystal.memory = joinMemories(own, scheme.memory)
  if (saved) {
    restoreMemory(crystal.memory, saved)
    crystal.changed(past.energy)
    residual = past.residual
  }
  const highest = crystal.energy + 1e4 * Math.max(1, Math.abs(crystal.energy))
  const largest = 30 * Math.max(1, norm(crystal.vector))
  const mayGrowForever = () => unboundedDirection(crystal.bulk.terms, crystal.count) !== undefined
  while (readings.length <= maxIterations) {
    Object.assign(past, { energy: crystal.energy, residual })
    yield crystal
    const { isUnbounded, ...report } = scheme.step()
    if (!(crystal.energy < highest && crystal.energy > -Infinity))
      throw new Divergence('The run diverged', 'step')
    const isMeasured = !scheme.sparesGradient || residual < 5 * tolerance || readings.length % 4 === 0
    if (isMeasured) residual = crystal.residual()
    readings.push({ ...report, energy: crystal.energy, ...(isMeasured && { residual }) })
    if (residual < tolerance) return 'converged'
    const isLarge = readings.length % 8 === 0 && norm(crystal.vector) > largest
    if (isUnbounded || (isLarge && mayGrowForever())) return 'unbounded'
  }
  return 'capped'
}

function relaxOn(lattice: LiftedLattice, start: State, relaxation: Relaxation, history: History): Relaxing {
  return generateWithArena(function* (arena) {
    const crystal = new Crystal(arena, relaxation.energy, lattice)
    crystal.load(start)
    if (history.grids.at(-1)?.shape.join() !== lattice.shape.join())
      history.grids.push({ from: Math.max(0, history.readings.length - 1), shape: [...lattice.shape] })
    try {
      const end = yield* iterate(crystal, relaxation, history, start.memory)
      const residual = crystal.residual()
      crystal.changed()
      return { ...crystal.state(), energy: crystal.energy, residual, end }
    } catch (error) {
      throw error instanceof Divergence ? divergenceError(relaxation, error, history.readings.length) : error
    }
  })
}

/** For each axis, the largest index of a state's modes, apart from those below `floor` times the strongest. */
export function reachOf({ lattice, spectra }: State, floor: number): number[] {
  const reach = lattice.shape.map(() => 0)
  for (const position of spectra.flatMap((spectrum) => strongestWaves(spectrum, { floor, most: Infinity }))) {
    lattice.indexAt(position).forEach((index, axis) => (reach[axis] = Math.max(reach[axis], Math.abs(index))))
  }
  return reach
}

/**
 * The grids before the last, each about 1.5 times as fine as the one before. Their sides are multiples of 4, which
 * keeps the glide and screw symmetries of a start.
 */
export function coarserGrids(coarsest: number[], shape: readonly number[]): number[][] {
  const grids: number[][] = []
  for (let level = 0; ; level++) {
    const factor = 2 ** (level >> 1) * (level % 2 ? 1.5 : 1)
    const grid = shape.map((length, axis) => Math.min(length, 2 * fastLength((factor * coarsest[axis]) / 2)))
    if (sizeOf(grid) > 0.5 * sizeOf(shape)) return grids
    grids.push(grid)
  }
}

/** The result is on the start's lattice. `resumed` is a state that an earlier call yielded, on any of its grids. */
export function* relax(
  start: State,
  relaxation: Relaxation,
  history = newHistory(),
  resumed?: State,
): Relaxing {
  const { method, coarsest, maxIterations } = relaxation
  const { projection, shape } = start.lattice
  let state = resumed ?? start
  if (coarsest && method.name === 'conjugate-gradient' && method.coarseToFine && maxIterations > 0) {
    const holding = reachOf(start, 1e-6).map((index, axis) => Math.max(coarsest[axis], 2 * index + 2))
    for (const grid of coarserGrids(holding, shape)) {
      if (resumed && sizeOf(grid) < sizeOf(resumed.lattice.shape)) continue
      const before = history.readings.length
      const relaxed = yield* relaxOn(new LiftedLattice(projection, grid, true), state, relaxation, history)
      state = relaxed
      // A grid that needs no iteration adds nothing, and neither will the finer ones.
      if (relaxed.end !== 'converged' || history.readings.length === before) break
    }
  }
  return yield* relaxOn(start.lattice, state, relaxation, history)
}
