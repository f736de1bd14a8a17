import type { Checkpoint, Estimate, Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { comparedGrid, moireShape, type MoireInput } from '@/model/kinds/moire-modes/schema'
import { projectionMatrix } from '@/model/kinds/shared/quasiperiodic/projection'
import { commensurateWarnings } from '@/model/kinds/shared/quasiperiodic/relations'
import { follow } from '@/solver/generators'
import type { EigenState } from '@/solver/numerics/eigen/block-eigensolver'
import { sizeOf } from '@/solver/numerics/fft/fft'
import { generateWithArena } from '@/solver/numerics/heap'
import { seededRandom } from '@/solver/numerics/random'
import { latticeWindow, mediumFigure, mediumFigures } from '@/solver/physics/quasiperiodic/medium'
import { modeArrays, modeFigures } from '@/solver/physics/quasiperiodic/mode-figures'
import { isEven } from '@/solver/physics/quasiperiodic/multiplier'
import { quickShape, torusGrid } from '@/solver/physics/quasiperiodic/torus'
import { viewedBounds, viewWaves, wavesFromArray } from '@/solver/physics/quasiperiodic/wave-figures'
import { defineSolver, type Solving } from '@/solver/solver'
import { restoreBlock, saveBlock } from './checkpoint'
import { modeDistance, participation, tailCutoffs, tailWeights } from './diagnostics'
import * as figures from './figures'
import { blockWidth, Hamiltonian, residualTolerance, type Eigensolve } from './hamiltonian'

const picturedModes = 4

const plotWindow = (input: MoireInput) => latticeWindow(input.window, projectionMatrix(input.projection))
const latticeWarnings = (input: MoireInput) =>
  commensurateWarnings(projectionMatrix(input.projection), moireShape(input)[0] - 1)
const finestWaves = { floor: 1e-12, most: 30_000 }

/** The share of the grid's modes that the cut-off keeps, from a sample of them. */
function keptShare(input: MoireInput, grid: number): number {
  const random = seededRandom(1)
  const projection = projectionMatrix(input.projection)
  const kept = Array.from({ length: 500 }, () => projection[0].map(() => grid * (random() - 0.5))).filter(
    (index) =>
      projection.every(
        (row) =>
          Math.abs(row.reduce((sum, entry, j) => sum + entry * index[j], 0)) <= (input.cutoff ?? Infinity),
      ),
  )
  return Math.max(1, kept.length) / 500
}

function estimate(input: MoireInput): Estimate {
  const shape = moireShape(input)
  const { tail, coarser, condition } = input.diagnostics
  const other = coarser ? comparedGrid(input) ** shape.length : 0
  const points = Math.max(sizeOf(shape), other)
  const share = keptShare(input, shape[0])
  const quick = quickShape(shape.length, 5000, 14)
  const parts = isEven(figures.potentialMedium(input).sample(torusGrid(quick)), quick) ? 1 : 2
  const width = blockWidth(input.modes)
  const blockEntries = parts * width * points * (tail ? 1 : share)
  const solves = 1 + Number(tail) + Number(coarser) / 2 + Number(condition) / 4
  return {
    unknowns: Math.round(share * sizeOf(shape)),
    bytes: 90e6 + 140 * points + 64 * blockEntries,
    seconds:
      0.1 +
      solves *
        (width > 1 ? 100 : 60) *
        (1e-8 * parts * width * points + 4e-9 * (3 + parts * width) * blockEntries),
    field: other > sizeOf(shape) ? 'diagnostics.otherGrid' : 'grid',
  }
}

function describeModes(
  { lattice, potential }: Hamiltonian,
  { values, errors, vectors }: EigenState,
): figures.Mode[] {
  const block = vectors()
  return values.map((value, i) => {
    const spectrum = potential.spectrumOf(block.row(i))
    const waves = lattice.waves(
      spectrum,
      i === 0 && lattice.projection.length === 1 ? finestWaves : { floor: 1e-4, most: 12_000 },
    )
    return { value, residual: errors[i], localisation: participation(spectrum, lattice.shape), waves }
  })
}

function buildOutcome(
  input: MoireInput,
  hamiltonian: Hamiltonian,
  state: EigenState,
  history: number[],
): Required<Omit<Outcome, 'parts'>> {
  const modes = describeModes(hamiltonian, state)
  const bounds = plotWindow(input)
  const reached = formatNumber(Math.max(...state.errors), 2)
  const warnings = latticeWarnings(input)
  if (!state.converged)
    warnings.push(
      `The modes did not converge: the residual is ${reached} after ${state.iterations} iterations. Raise "Maximum iterations" (maxIterations), or ask for more modes so that they include a whole cluster of nearly equal eigenvalues.`,
    )
  if (modes.length < input.modes)
    warnings.push(`The basis holds only ${modes.length} plane waves. Raise the grid or the cut-off.`)
  if (modes[0].localisation > 10)
    warnings.push(
      'The lowest mode is localized. Its eigenvalue then converges only as about 1/grid², and its inverse participation ratio keeps rising with the grid.',
    )
  return {
    status: state.converged ? 'converged' : 'capped',
    results: {
      eigenvalues: state.values,
      localisation: modes.map(({ localisation }) => localisation),
      unknowns: hamiltonian.potential.size,
      residuals: state.errors,
      iterations: state.iterations,
    },
    figures: [
      ...modes
        .slice(0, picturedModes)
        .flatMap((mode, i) => figures.modePictures(mode, i, bounds).slice(0, i === 0 ? 2 : 1)),
      ...mediumFigures(figures.potentialMedium(input), bounds),
      figures.coefficientsFigure(modes[0]),
      ...(modes.length > 1 ? [figures.spectrumFigure(modes), figures.modeTable(modes)] : []),
      figures.residualFigure(history, residualTolerance(input)),
    ],
    arrays: modeArrays(modes),
    warnings,
    evidence: [
      `The largest residual ‖HU − EU‖ is ${reached} after ${state.iterations} iterations; the tolerance is ${residualTolerance(input)}.`,
    ],
  }
}

function solve(input: MoireInput, resume?: Checkpoint): Solving {
  return generateWithArena(function* (arena) {
    const hamiltonian = new Hamiltonian(arena, input)
    const history = Array.from((resume?.history as number[] | undefined) ?? [])
    const saveState = ({ vectors }: EigenState) => ({
      block: saveBlock(vectors()),
      history: history.slice(),
    })
    const start = resume && restoreBlock(resume.block as Float64Array, hamiltonian.potential)
    const state = yield* follow(hamiltonian.lowest(start), (now) => {
      const residual = Math.max(...now.errors)
      history.push(residual)
      return {
        fraction:
          Math.min(
            1,
            Math.max(0, Math.log(residual / history[0]) / Math.log(residualTolerance(input) / history[0])),
          ) || 0,
        message: `Iteration ${now.iterations}, E = ${formatNumber(now.values[0], 8)}, residual ${formatNumber(residual, 2)}`,
        preview: () => {
          const [lowest] = describeModes(hamiltonian, { ...now, values: now.values.slice(0, 1) })
          return [
            { ...figures.modePictures(lowest, 0, plotWindow(input))[0], onView: undefined },
            figures.residualFigure(history, residualTolerance(input)),
          ]
        },
        snapshot: () => buildOutcome(input, hamiltonian, now, history),
        checkpoint: () => saveState(now),
      }
    })
    const outcome = buildOutcome(input, hamiltonian, state, [...history, Math.max(...state.errors)])
    function* further(name: string, eigensolve: Eigensolve) {
      const found = yield* follow(eigensolve, ({ iterations }) => ({
        message: `${name}, iteration ${iterations}`,
        snapshot: () => outcome,
        checkpoint: () => saveState(state),
      }))
      if (!found.converged) outcome.warnings.push(`${name} did not converge, so it is only an estimate.`)
      return found
    }

    const { tail, condition, coarser } = input.diagnostics
    if (condition && state.values[0] > 0) {
      const { values } = yield* further('The condition number', hamiltonian.highest())
      outcome.results.conditionNumber = values[0] / state.values[0]
    } else if (condition)
      outcome.warnings.push(
        'There is no condition number, because the lowest eigenvalue is not positive. Add a constant to the potential.',
      )
    if (coarser) {
      const grid = comparedGrid(input)
      const other = new Hamiltonian(arena, { ...input, grid, modes: 1 })
      const found = yield* further('The comparison of grids', other.lowest())
      const lowestModeWaves = ({ lattice, potential }: Hamiltonian, { vectors }: EigenState) =>
        lattice.waves(potential.spectrumOf(vectors().row(0)), finestWaves)
      const eigenvalueChange = Math.abs(found.values[0] - state.values[0])
      const modeChange = modeDistance(lowestModeWaves(hamiltonian, state), lowestModeWaves(other, found))
      outcome.results.comparison = { grid, eigenvalueChange, modeChange }
      outcome.evidence.push(
        `On a grid of ${grid}, the lowest eigenvalue differs by ${formatNumber(eigenvalueChange, 2)}.`,
      )
    }
    if (tail) {
      const plain = input.cutoff ? new Hamiltonian(arena, { ...input, cutoff: undefined }) : hamiltonian
      const { values, vectors } = input.cutoff
        ? yield* further('The truncation error', plain.lowest())
        : state
      const cutoffs = tailCutoffs(plain.lattice)
      const weights = values.map((_, i) =>
        tailWeights(plain.lattice, plain.potential.spectrumOf(vectors().row(i)), cutoffs),
      )
      outcome.results.tail = { cutoffs, weights }
      outcome.figures.push(figures.tailFigure(cutoffs, weights))
    }
    return outcome
  })
}

export default defineSolver<MoireInput>({
  estimate,
  solve: (input, { resume }) => solve(input, resume),
  inspect: {
    live: (input) => ({
      figures: mediumFigures(figures.potentialMedium(input), plotWindow(input)),
      warnings: latticeWarnings(input),
    }),
    medium(input, { query }) {
      const medium = figures.potentialMedium(input)
      return { figures: [mediumFigure(medium, viewedBounds(query, medium.projection.length))] }
    },
    mode(input, { query, arrays }) {
      const index = Number(query.index)
      return {
        figures: modeFigures(wavesFromArray(arrays[`mode-${index + 1}`]), plotWindow(input), { index }),
      }
    },
    view: viewWaves,
  },
})
