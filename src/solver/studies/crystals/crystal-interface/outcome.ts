import { historyFigure, iterationAxis, timeAxis } from '@/figures/build/history'
import type { CurvesFigure, Figure } from '@/model/api/figure'
import type { Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { cutoffOf, type Frequencies } from '@/model/kinds/crystal-interface/frequencies'
import type { InterfaceInput } from '@/model/kinds/crystal-interface/schema'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { nodesAlong } from '@/solver/physics/quasiperiodic/wave-figures'
import { grainWarnings, inputWarnings, spreadWarnings } from './cautions'
import type { Grain } from './grain'
import type { Reading } from './methods'
import type { Slab } from './slab'
import {
  modePowers,
  planeFigure,
  profilesAt,
  sampleField,
  solutionOf,
  volumeFigure,
  windowOf,
  type Sampler,
  type Solution,
} from './window'

export interface Setting {
  input: InterfaceInput
  frequencies: Frequencies
  grains: Grain[]
  slab: Slab
}

/** γ = 2L [E − E_ref − μ̄ (⟨φ⟩ − m_ref)], where the reference is each crystal on its own half of the slab. */
export function excessEnergy({ input, grains }: Setting, { energy, mass }: Reading): number {
  const sum = (key: 'halfEnergy' | 'halfMass' | 'potential') => grains[0][key] + grains[1][key]
  const length = 2 * input.halfLength
  return length * energy - sum('halfEnergy') - (sum('potential') / 2) * (length * mass - sum('halfMass'))
}

/** A long relaxation is thinned to about so many points. */
const mostPoints = 2000

export function relaxationFigure(readings: Reading[]): CurvesFigure {
  return historyFigure(readings, {
    name: 'history',
    title: 'Energy and residual',
    x: readings[0].time === undefined ? iterationAxis : timeAxis,
    at: ({ time }, iteration) => time ?? iteration,
    y: { label: 'Energy per volume' },
    secondY: { label: 'Residual', log: true },
    curves: [
      { label: 'Energy', value: ({ energy }) => energy },
      { label: 'Modified energy', style: 'dashed', value: ({ modified }) => modified },
      { label: 'Residual', second: true, value: ({ residual }) => Math.max(residual, Number.EPSILON) },
    ],
    mostPoints,
  })
}

function ratioFigure(readings: Reading[]): Figure {
  return historyFigure(readings, {
    name: 'auxiliary',
    title: 'Drift of the auxiliary variable',
    caption: 'While this is near zero, the scheme follows the true flow.',
    x: timeAxis,
    at: ({ time }) => time!,
    y: { label: 'r/√E₁ − 1' },
    curves: [{ label: 'r/√E₁ − 1', value: ({ ratio }) => ratio! - 1 }],
    mostPoints,
  })
}

/** |φₖ(x)| of the strongest modes. */
function profilesFigure({ input, slab }: Setting, solution: Solution): Figure {
  const powers = modePowers(solution)
  const strongest = [...powers.keys()].sort((a, b) => powers[b] - powers[a])
  const modes = strongest.filter((mode) => powers[mode] >= 1e-6 * powers[strongest[0]]).slice(0, 8)
  const points = nodesAlong(-1, 1, 801)
  const profiles = profilesAt(solution, modes, points)
  const x = points.map((point) => point * input.halfLength)
  const series = modes.map((mode, place) => ({
    label: `k = ${slab.modes.indices[mode].join(', ')}`,
    x,
    y: x.map((_, i) => {
      const first = 2 * (i * modes.length + place)
      return Math.hypot(profiles[first], profiles[first + 1]) / (mode === 0 ? 1 : 2)
    }),
  }))
  return {
    type: 'curves',
    name: 'profiles',
    title: 'Amplitude profiles',
    caption: 'The strongest waves along the boundary, by their multiples k of the base frequencies.',
    x: { label: 'x', range: [-input.halfLength, input.halfLength] },
    y: { label: '|φₖ(x)|' },
    series,
  }
}

/** A figure that a pan or a zoom draws afresh. */
export function movablePlane(
  sample: Sampler,
  input: InterfaceInput,
  name: 'field' | 'section',
  window = windowOf(input),
): Figure {
  return { ...planeFigure(sample, window, name), onView: { inspection: 'view', query: { name } } }
}

export function outcomeOf(
  setting: Setting,
  y: Doubles,
  readings: Reading[],
  status: Outcome['status'],
): Outcome {
  const { input, frequencies, grains, slab } = setting
  const last = readings.at(-1)!
  const iterations = readings.length - 1
  const solution = solutionOf(slab, y, grains)
  const sample: Sampler = (bounds, counts) => sampleField(solution, input.halfLength, bounds, counts)
  const isSpatial = frequencies.generators.some(([, z]) => z !== 0)
  const massError = readings.reduce((most, { mass }) => Math.max(most, Math.abs(mass - readings[0].mass)), 0)
  const residual = formatNumber(last.residual, 2)
  const capped =
    iterations === 0
      ? 'No iteration was allowed, so this is the initial guess.'
      : `After ${iterations} iterations the residual is still ${residual}. Raise "Maximum iterations" (maxIterations).`
  return {
    status,
    results: {
      excessEnergy: excessEnergy(setting, last),
      rank: frequencies.generators.length,
      energy: last.energy,
      modifiedEnergy: last.modified,
      mass: last.mass,
      massError,
      residual: last.residual,
      iterations,
      time: last.time,
      bulkEnergies: grains.map(({ energy }) => energy),
      chemicalPotentials: grains.map(({ potential }) => potential),
      generators: frequencies.generators,
      tangentialModes: cutoffOf(input, frequencies),
      unknowns: slab.functions * (2 * slab.modes.count - 1),
    },
    figures: [
      ...(isSpatial ? [volumeFigure(sample, input)] : []),
      movablePlane(sample, input, 'field'),
      ...(isSpatial ? [movablePlane(sample, input, 'section')] : []),
      profilesFigure(setting, solution),
      relaxationFigure(readings),
      ...(last.ratio === undefined ? [] : [ratioFigure(readings)]),
    ],
    arrays: solution,
    warnings: [
      ...(status === 'capped' ? [capped] : []),
      ...inputWarnings(input, frequencies, grains),
      ...grainWarnings(grains),
      ...spreadWarnings(slab, solution, grains),
    ],
    evidence: [
      `The residual is ${residual} after ${iterations} iterations, against a tolerance of ${formatNumber(input.tolerance)}.`,
      `The mass drifted by at most ${formatNumber(massError, 2)}.`,
    ],
  }
}
