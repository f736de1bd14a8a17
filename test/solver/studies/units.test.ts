// One problem in any unit of length gives one answer. Each entry states a small problem whose lengths are multiples
// of L, and turns its results into numbers that should not depend on L.
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { kinds } from '@/model/kinds'
import { solveStudy } from '../../support/solve'

const domain = (L, size, shapes = []) => ({ type: 'domain', size: size.map((side) => side * L), shapes })
const disc = (L, [x, y], radius, rest) => ({
  type: 'circle',
  center: [x * L, y * L],
  radius: radius * L,
  ...rest,
})
const times = (values, factor) => [values].flat(9).map((value) => value * factor)

/** A cell's lengths are in lattice constants, so only that constant has a unit. */
const rods = (L, radius = 0.2) => ({
  type: 'cell',
  latticeConstant: L,
  shapes: [{ type: 'circle', center: [0, 0], radius, epsilon: 8.9 }],
})
const goldenLine = (L) => [[1 / L, 0.618034 / L]]

const problems = {
  structure: {
    geometry: (L) => domain(L, [24, 12], [disc(L, [12, 6], 2.2, { role: 'void' })]),
    study: (L) => ({
      cellSize: L,
      material: { E: 1000 / L, thickness: L },
      supports: [{ at: { x: 0 } }],
      loads: [{ at: { x: 24 * L, y: [5 * L, 7 * L] }, force: [0, -L] }],
      maxIterations: 8,
    }),
    read: (results, L) => [results.volume, ...times([results.compliance, results.sharp.compliance], L ** -2)],
  },
  mechanism: {
    geometry: (L) => domain(L, [24, 12]),
    study: (L) => ({
      cells: [24, 12],
      material: { E: 1 / L, thickness: L },
      supports: [{ at: { y: 0 }, fix: 'y' }, { at: { x: 0, y: [10 * L, 12 * L] } }],
      input: { at: { x: 0, y: 0 }, force: [0.01 * L, 0] },
      output: { at: { x: 24 * L, y: 0 }, direction: [-1, 0], spring: 0.01 },
      maxIterations: 5,
    }),
    read: (results, L) => [results.volume, results.efficiency, results.inputStroke / L],
  },
  flow: {
    geometry: (L) => domain(L, [1, 1]),
    study: (L) => ({
      cells: [18, 18],
      ports: [
        { side: 'left', direction: 'in', width: L, speed: 1 },
        { side: 'right', direction: 'out', width: L / 3, speed: 3 },
      ],
      maxIterations: 5,
    }),
    read: (results, L) => [results.sharp.pressureDrop * L, results.solidVolume / L ** 2],
  },
  'moving-front': {
    geometry: (L) => domain(L, [1, 1], [disc(L, [0.5, 0.5], 0.3, { role: 'solid' })]),
    study: (L) => ({ cells: [32, 32], curvature: L * L, normalSpeed: L, endTime: 0.01 }),
    read: (results, L) => [results.area / L ** 2],
  },
  bands: {
    geometry: rods,
    study: () => ({ polarizations: ['TM'], bands: 2, k: [[0.5, 0]], searchZone: false, tolerance: 1e-3 }),
    read: (results) => results.frequencies.TM.flat(),
  },
  'gap-design': {
    geometry: rods,
    study: () => ({ tolerance: 1e-3, method: { name: 'topology', start: 'drawing', maxIterations: 0 } }),
    read: (results) => [results.ratio],
  },
  transmission: {
    geometry: rods,
    study: () => ({ periods: 2, frequencies: [0.25], tolerance: 1e-3 }),
    read: (results) => results.T.flat(),
  },
  waveguide: {
    geometry: (L) => domain(L, [1, 1], [disc(L, [0.5, 0.5], 0.2, { role: 'void' })]),
    study: (L) => ({
      blocks: [
        { geometry: 'g', count: 2, index: `1 + 0.3*(x < ${0.125 * L})` },
        { geometry: 'g', count: 'infinite' },
      ],
      kSquared: times([5, 22], L ** -2),
      findStopBands: false,
      tolerance: 1e-4,
    }),
    read: (results) => results.R,
    tolerance: 1e-4,
  },
  superlattice: {
    study: (L) => ({
      medium: { period: 2 * L, V: `(2 - 2*cos(pi*x/${L}))/${L}^2` },
      well: { width: 2 * L, V: 0 },
      window: times([-8, 15], L ** -2),
      z: [`(2 + i)/${L}^2`],
    }),
    read: (results, L) => [
      ...times([results.boundStates, results.stopBands.map(({ to }) => to)], L * L),
      ...times(results.impedance, L),
    ],
  },
  'guided-pulse': {
    geometry: (L) => domain(L, [1, 1]),
    study: (L) => ({
      cells: [24, 24],
      medium: { period: L / 2, epsilon: `2 - cos(4*pi*x/${L})` },
      source: `exp(-4*(t/${L} - 1.5)^2)*sin(8*t/${L})*sin(pi*y/${L})`,
      endTime: 4 * L,
      probes: [[0.75 * L, 0.5 * L]],
    }),
    read: (results) => times(results.probes, 1),
  },
  'quasicrystal-modes': {
    study: (L) => ({
      projection: goldenLine(L),
      grid: 10,
      q: [0.35 / L],
      select: { near: 0.49 / L ** 2, count: 2 },
    }),
    read: (results, L) => [...times([results.eigenvalues, results.rayleigh], L * L), results.unresolved],
    tolerance: 1e-4,
  },
  'moire-modes': {
    study: (L) => ({ projection: goldenLine(L), potential: `1/(1 + waves^2)/${L}^2`, grid: 12, modes: 2 }),
    read: (results, L) => times(results.eigenvalues, L * L),
  },
  'defect-packet': {
    study: (L) => ({
      cell: [10 * L],
      potential: `10*exp(-(x/${L})^2)/${L}^2`,
      initial: `exp(-(x/${L})^2 + 2*i*x/${L})`,
      times: [L * L],
      tolerance: 1e-4,
    }),
    read: (results) => results.held,
    tolerance: 1e-4,
  },
  'bilayer-packet': {
    study: (L) => ({
      layers: [1, 1.618034].map((period) => ({
        period: period * L,
        potential: `5*cos(2*pi*x/${period * L})/${L}^2`,
      })),
      cutoff: 500 / L ** 2,
      initial: { type: 'gaussian', gamma: 0.05 * L * L },
      endTime: 0.1 * L * L,
      method: { name: 'strang', step: 0.01 * L * L },
    }),
    read: (results) => times(results.meanAmplitude, 1),
  },
  'open-packet': {
    study: (L) => ({
      potential: [{ center: [0], height: 20 / L ** 2, radius: 0.5 * L }],
      initial: { center: [-3 * L], width: L, waveVector: [4 / L] },
      halfWidth: 12 * L,
      points: 512,
      endTime: 1.5 * L * L,
      method: { name: 'strang', step: (L * L) / 1024 },
    }),
    read: (results, L) => [results.transmitted, ...times(results.extensions, L ** -2)],
  },
  'quasiperiodic-diffusion': {
    study: (L) => ({
      projection: goldenLine(L),
      grid: 8,
      endTime: 0.1 * L * L,
      steps: 10,
      probes: [[0.3 * L]],
    }),
    read: (results) => times([results.norm, results.probes], 1),
  },
  'crystal-phase': {
    study: (L) => ({
      model: { name: 'lifshitz-petrich', c: 50 * L ** 8, q: [1 / L, 1.9318517 / L] },
      pattern: 'hexagonal',
      grid: 12,
    }),
    read: (results) => [results.energy],
    // Wavenumbers over 1000 are refused.
    smallest: -2.5,
  },
}

/** Their equations fix the first wavenumber at 1. */
const withoutLengths = ['crystal-growth', 'crystal-interface']

it('has a problem for every kind that takes lengths', () => {
  expect([...Object.keys(problems), ...withoutLengths].sort()).toEqual(kinds.map(({ name }) => name).sort())
})

it.for(Object.keys(problems))('gives the same %s in any unit of length', async (kind) => {
  // Without a tolerance of its own, a problem takes the same steps at every scale, and only rounding differs.
  const { geometry, study, read, tolerance = 1e-5, smallest = -9 } = problems[kind]
  async function answerAt(L) {
    const reference = geometry && kind !== 'waveguide' && { geometry: 'g' }
    const {
      status,
      results,
      warnings = [],
    } = await solveStudy({ kind, ...reference, ...study(L) }, geometry?.(L))
    return { status, warnings: warnings.length, values: read(results, L) }
  }
  const expected = await answerAt(1)
  expect(expected.values.some((value) => Math.abs(value) > 1e-3)).toBe(true)
  async function holdsAt(exponent) {
    const { values, ...verdict } = await answerAt(10 ** exponent)
    expect({ ...verdict, values }).toEqual({
      ...expected,
      values: expected.values.map((value) =>
        expect.closeTo(value, -Math.log10(2 * tolerance * Math.max(1, Math.abs(value)))),
      ),
    })
  }
  const exponents = fc.integer({ min: 100 * smallest, max: 600 }).map((hundredths) => hundredths / 100)
  await fc.assert(fc.asyncProperty(exponents, holdsAt), {
    seed: 16 + kind.length,
    numRuns: 3,
    examples: [[smallest], [6]],
    endOnFailure: true,
  })
})
