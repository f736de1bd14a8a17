// A phase diagram: every pattern is relaxed at every point, and the lowest energy wins.
import type { FieldFigure, Figure } from '@/model/api/figure'
import type { Checkpoint, Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { axisValues, competitorsOf, studyAt } from '@/model/kinds/crystal-phase/diagram'
import type { PhaseInput } from '@/model/kinds/crystal-phase/schema'
import { energyOf, latticeOf } from '@/model/kinds/crystal-phase/setup'
import { favouredSign, unboundedWarnings } from '@/model/kinds/shared/phase-field/energy'
import { coefficientOf } from '@/model/kinds/shared/phase-field/polynomial'
import { follow } from '@/solver/generators'
import { withArena } from '@/solver/numerics/heap'
import { polynomialAt, realRoots, slopeOf } from '@/solver/numerics/real-roots'
import { dot } from '@/solver/numerics/vector'
import { Crystal, type State } from '@/solver/physics/phase-field/crystal'
import { newHistory } from '@/solver/physics/phase-field/relaxation/relax'
import { normsOf, stateFromCheckpoint, stateToCheckpoint } from '@/solver/physics/phase-field/states'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { wavesFromArray, wavesToArray } from '@/solver/physics/quasiperiodic/wave-figures'
import type { Inspection, InspectionRequest, Solving } from '@/solver/solver'
import { stateFigures, wavesOf, windowOf } from './pictures'
import { startOf } from './start'
import { settle, stateName } from './study'

/** Points are numbered by rows from the bottom. */
type Survey = {
  /** Of the patterns and points, in the order in which they are taken. */
  done: number
  /** For each pattern and point: its energy above the disordered state's, or NaN where it does not last. */
  energies: Float64Array
  /** For each point: 0 for disorder, or the pattern's place from 1. NaN until it is known. */
  winners: Float64Array
  /** For each point: the winner's strongest waves, each a row of its field, kx, ky, kz, re and im. */
  states: { waves?: Float32Array }[]
  unsettled: number
  worstEdge: number
  /** The latest state of each pattern that has lasted, and the sign of its cubic term. */
  neighbours: { state?: ReturnType<typeof stateToCheckpoint>; sign?: number }[]
}

const rowLength = 6
const symbols: Record<string, string> = { xi: 'ξ', tau: 'τ', gamma: 'γ', epsilon: 'ε', kappa: 'κ' }
const labelOf = (parameter: string) => (Object.hasOwn(symbols, parameter) ? symbols[parameter] : parameter)
const phasesOf = ({ diagram }: PhaseInput) => [
  'Disordered',
  ...competitorsOf(diagram!).map(({ label }) => label),
]

/** The pattern's start at the strength of least energy, since one that is too weak would melt where it could last. */
function freshStart(study: PhaseInput): State {
  const start = startOf(study)
  const factor = withArena((arena) => {
    const crystal = new Crystal(arena, energyOf(study.model), start.lattice)
    crystal.load(start)
    const change = crystal.energyAlong(
      dot(crystal.gradient(), crystal.vector),
      crystal.vector,
      crystal.fields,
    )
    const stretch = realRoots(slopeOf(change), -0.999, 1e3).at(-1)
    return stretch !== undefined && polynomialAt(slopeOf(slopeOf(change)), stretch) > 0 ? 1 + stretch : 1
  })
  return { ...start, spectra: start.spectra.map((spectrum) => spectrum.map((part) => factor * part)) }
}

function tableOf(state: State): Float32Array {
  const rows = wavesOf(state, 150).flatMap((waves, field) => {
    const { data, shape } = wavesToArray(waves)
    return Array.from({ length: shape[0] }, (_, i) => {
      const row = [...data.subarray(i * shape[1], (i + 1) * shape[1])]
      return [field, ...[0, 1, 2].map((axis) => (axis < waves.dimension ? row[axis] : 0)), ...row.slice(-2)]
    })
  })
  return Float32Array.from(rows.flat())
}

function mapFigure(input: PhaseInput, winners: Float64Array): FieldFigure {
  const { x, y } = input.diagram!
  const ends = (side: number) =>
    [x, y]
      .map(axisValues)
      .map((values) => values.at(side < 0 ? 0 : -1)! + (side * (values[1] - values[0])) / 2)
  return {
    type: 'field',
    name: 'diagram',
    title: 'Phase diagram',
    caption: 'The pattern of least energy at each point, among those tried.',
    bounds: { min: ends(-1), max: ends(1) },
    x: { label: labelOf(x.parameter) },
    y: { label: labelOf(y.parameter) },
    stretch: true,
    grid: { shape: [y.count, x.count], values: Float32Array.from(winners) },
    colour: { label: 'Phase', map: 'sequential', categories: phasesOf(input) },
  }
}

function energyTable(input: PhaseInput, { energies, winners }: Survey): Figure {
  const { x, y } = input.diagram!
  const [across, up] = [x, y].map(axisValues)
  const phases = phasesOf(input)
  const known = (value: number) => (Number.isNaN(value) ? null : value)
  return {
    type: 'table',
    name: 'energies',
    title: 'Energies',
    caption: 'A gap marks a pattern that melted, or that became another.',
    columns: [labelOf(x.parameter), labelOf(y.parameter), 'Stable phase', ...phases.slice(1)].map(
      (label) => ({
        label,
      }),
    ),
    rows: Array.from(winners, (winner, point) => [
      across[point % x.count],
      up[Math.floor(point / x.count)],
      phases[winner] ?? null,
      ...phases.slice(1).map((_, pattern) => known(energies[pattern * winners.length + point])),
    ]),
  }
}

function diagramOutcome(input: PhaseInput, survey: Survey): Outcome {
  const { x, y } = input.diagram!
  const { winners, energies, states, unsettled, worstEdge } = survey
  const phases = phasesOf(input)
  const waves = states.flatMap((state, point) =>
    [...(state.waves ?? [])].flatMap((entry, i) => (i % rowLength ? [entry] : [point, entry])),
  )
  const corners = [x.from, x.to].flatMap((across) =>
    [y.from, y.to].map((up) => studyAt(input, 0, across, up)),
  )
  const warnings = corners.flatMap(({ model }) => unboundedWarnings(energyOf(model))).slice(0, 1)
  if (unsettled)
    warnings.push(
      `${unsettled} of the relaxations did not converge. Raise "Maximum iterations" (maxIterations).`,
    )
  if (worstEdge > 0.02)
    warnings.push(
      `The outermost modes hold up to ${formatNumber(100 * worstEdge, 2)} % of a norm. Raise the patterns' grids.`,
    )
  const rows = Array.from({ length: y.count }, (_, row) => [
    ...winners.subarray(row * x.count, (row + 1) * x.count),
  ])
  return {
    status: unsettled ? 'capped' : 'converged',
    results: {
      diagram: {
        found: phases.filter((_, place) => winners.includes(place)),
        phases,
        winners: rows.map((row) => row.map((winner) => (Number.isNaN(winner) ? null : winner))),
      },
    },
    figures: [
      {
        ...mapFigure(input, winners),
        onPick: { inspection: 'state', hint: 'Click a point to see its state.' },
      },
      energyTable(input, survey),
    ],
    arrays: {
      energies: { shape: [phases.length - 1, y.count, x.count], data: energies },
      winners: { shape: [y.count, x.count], data: winners },
      states: { shape: [waves.length / (rowLength + 1), rowLength + 1], data: Float32Array.from(waves) },
    },
    warnings,
    evidence: [
      `${survey.done - unsettled} relaxations reached a residual below ${formatNumber(input.tolerance)}.`,
    ],
  }
}

export function* solveDiagram(input: PhaseInput, resume?: Checkpoint): Solving {
  const { x, y, patterns } = input.diagram!
  const [across, up] = [x, y].map(axisValues)
  const points = x.count * y.count
  const total = points * patterns.length
  const survey: Survey = structuredClone(resume as Survey | undefined) ?? {
    done: 0,
    energies: new Float64Array(total).fill(NaN),
    winners: new Float64Array(points).fill(NaN),
    states: Array.from({ length: points }, () => ({})),
    unsettled: 0,
    worstEdge: 0,
    neighbours: patterns.map(() => ({})),
  }
  const { energies, winners, neighbours } = survey
  for (; survey.done < total; survey.done++) {
    // The rows are taken to and fro, so that each point follows a neighbour.
    const [turn, pattern] = [Math.floor(survey.done / patterns.length), survey.done % patterns.length]
    const row = Math.floor(turn / x.count)
    const column = row % 2 ? x.count - 1 - (turn % x.count) : turn % x.count
    const point = row * x.count + column
    const study = studyAt(input, pattern, across[column], up[row])
    const energy = energyOf(study.model)
    const sign = favouredSign(energy, 0)
    const neighbour = neighbours[pattern].sign === sign && stateFromCheckpoint(neighbours[pattern].state!)
    // The neighbour's cell is kept if cells relax, and otherwise it follows the model's wavenumber.
    if (neighbour && input.relaxCell === 'none')
      neighbour.lattice = new LiftedLattice(latticeOf(study), neighbour.lattice.shape, true)
    const relaxed = yield* follow(settle(study, neighbour || freshStart(study), newHistory()), () => ({
      fraction: survey.done / total,
      message: `Point ${turn + 1} of ${points}, ${study.pattern}`,
      preview: () => [mapFigure(input, winners)],
      snapshot: () => diagramOutcome(input, survey),
      checkpoint: () => structuredClone(survey),
    }))
    const { norms, edgeShare } = normsOf(relaxed)
    const lasts =
      relaxed.end !== 'unbounded' && stateName(study, startOf(study), relaxed, norms) === study.pattern
    if (relaxed.end !== 'converged') survey.unsettled++
    if (pattern === 0) winners[point] = 0
    neighbours[pattern] = lasts ? { state: stateToCheckpoint(relaxed), sign } : {}
    if (!lasts) continue
    const gain = relaxed.energy - coefficientOf(energy.terms, 0, 0)
    const best = winners[point] === 0 ? 0 : energies[(winners[point] - 1) * points + point]
    energies[pattern * points + point] = gain
    survey.worstEdge = Math.max(survey.worstEdge, edgeShare)
    if (gain > best - 1e-11) continue
    winners[point] = pattern + 1
    survey.states[point] = { waves: tableOf(relaxed) }
  }
  return diagramOutcome(input, survey)
}

/** The inspection `state`: the winner at the point that was clicked. */
export function pickState(input: PhaseInput, { query, arrays }: InspectionRequest): Inspection {
  const { x, y } = input.diagram!
  const [column, row] = [x, y].map(axisValues).map((values, axis) => {
    const place = Math.round((Number(axis ? query.y : query.x) - values[0]) / (values[1] - values[0]))
    return Math.max(0, Math.min(values.length - 1, place))
  })
  const [across, up] = [axisValues(x)[column], axisValues(y)[row]]
  const point = row * x.count + column
  const winner = arrays.winners.data[point]
  const where = `${labelOf(x.parameter)} = ${formatNumber(across, 4)}, ${labelOf(y.parameter)} = ${formatNumber(up, 4)}`
  const phases = phasesOf(input)
  const energies = phases.map((phase, place) => {
    const energy = place ? arrays.energies.data[(place - 1) * x.count * y.count + point] : 0
    return [phase, Number.isNaN(energy) ? null : energy]
  })
  const title = `${phases[winner] ?? 'Not reached'} at ${where}`
  const columns = [{ label: 'Phase' }, { label: 'Energy', digits: 8 }]
  const table: Figure = { type: 'table', name: 'energies', title, columns, rows: energies }
  if (!(winner > 0)) return { figures: [table] }
  const study = studyAt(input, winner - 1, across, up)
  const projection = latticeOf(study)
  const dimension = projection.length
  const { shape, data } = arrays.states
  const rows = Array.from({ length: shape[0] }, (_, i) => i * shape[1]).filter(
    (first) => data[first] === point,
  )
  const waves = energyOf(study.model).fields.map((_, field) => {
    const own = rows.filter((first) => data[first + 1] === field)
    const entries = own.flatMap((first) => [
      ...data.subarray(first + 2, first + 2 + dimension),
      data[first + 5],
      data[first + 6],
    ])
    return wavesFromArray({ shape: [own.length, dimension + 2], data: Float64Array.from(entries) }, true)
  })
  return { figures: [...stateFigures(waves, windowOf(study, projection), { title }), table] }
}
