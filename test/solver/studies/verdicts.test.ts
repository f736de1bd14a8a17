// A status is earned, and what cannot be trusted is named, in the photonic and wave kinds.
import { describe, expect, it } from 'vitest'
import { judgeAccuracy } from '@/solver/accuracy'
import { prepare, projectOf, solveStudy } from '../../support/solve'

const cellOf = (lattice, background, radius, epsilon) => ({
  type: 'cell',
  lattice,
  background,
  shapes: [{ type: 'circle', center: [0, 0], radius, epsilon }],
})
const rods = cellOf('square', 1, 0.3, 8.9)
const holes = cellOf('triangular', 12, 0.3, 1)
const post = {
  type: 'domain',
  size: [1, 1],
  shapes: [{ type: 'circle', center: [0.5, 0.5], radius: 0.2, role: 'void' }],
}
const slab = { kind: 'transmission', geometry: 'g', periods: 5, frequencies: [0.6] }
const guide = { kind: 'waveguide', kSquared: [22], findStopBands: false }

it('takes an error that is not a number for a miss', () => {
  const statusAt = (error) => judgeAccuracy([{ of: 'T', error, tolerance: 1e-3, remedy: '' }]).status
  expect([1e-3, 2e-3, NaN].map(statusAt)).toEqual(['converged', 'capped', 'capped'])
})

it.each([
  ['a slab of fixed degree', { ...slab, mesh: { degree: 4 } }, rods, /mesh.degree/],
  [
    'a multiscale slab',
    {
      ...slab,
      periods: 20,
      frequencies: [0.215],
      tolerance: 1e-4,
      method: { name: 'multiscale', macroDegree: 1, modes: 2 },
    },
    rods,
    /macro degree/,
  ],
  [
    'a guide of fixed degree',
    { ...guide, blocks: [{ geometry: 'g' }], mesh: { degree: 3 } },
    post,
    /mesh.degree/,
  ],
  [
    'a damped guide',
    {
      ...guide,
      blocks: [{ geometry: 'g', count: 'infinite' }],
      method: { name: 'extrapolation', damping: 0.1, levels: 0 },
    },
    post,
    /damping/,
  ],
  [
    'bands of fixed degree',
    { kind: 'bands', geometry: 'g', bands: 2, k: [[0.5, 0]], searchZone: false, mesh: { degree: 3 } },
    rods,
    /degree/,
  ],
  [
    'a short product',
    { kind: 'superlattice', medium: { V: '2*cos(2*x)' }, method: { name: 'product', factors: 1 } },
    undefined,
    /more product terms/,
  ],
])('does not call %s converged above its tolerance', async (_, study, geometry, remedy) => {
  const { status, warnings } = await solveStudy(study, geometry)
  expect(status).toBe('capped')
  expect(warnings.find((warning) => /above the tolerance/.test(warning))).toMatch(remedy)
})

it('confirms the count of the TE bands of a line defect', async () => {
  const supercell = { repeat: [1, 5], changes: [{ remove: true }] }
  const study = {
    kind: 'bands',
    geometry: 'g',
    polarizations: ['TE'],
    tolerance: 1e-4,
    supercell,
    k: [[0.4, 1]],
  }
  expect(await solveStudy(study, holes)).toMatchObject({ status: 'converged', warnings: [] })
})

it('says so when a path runs across a line defect', async () => {
  const supercell = { repeat: [1, 3], changes: [{ remove: true }] }
  const study = { kind: 'bands', geometry: 'g', polarizations: ['TM'], bands: 1, tolerance: 1e-2, supercell }
  const { warnings } = await solveStudy({ ...study, path: { points: ['Γ', 'Y'], steps: 1 } }, holes)
  expect(warnings).toEqual([expect.stringMatching(/across the line defect.*Γ to X/)])
})

it('names a cell that was drawn in nanometres', async () => {
  const solveAt = (size) =>
    solveStudy(
      { kind: 'bands', geometry: 'g', bands: 1, k: [[0.5, 0]], searchZone: false },
      cellOf(
        [
          [size, 0],
          [0, size],
        ],
        1,
        0.2 * size,
        9,
      ),
    )
  expect((await solveAt(420)).warnings).toEqual([expect.stringMatching(/latticeConstant/)])
  await expect(solveAt(1e6)).rejects.toThrow(/latticeConstant/)
})

it('refines a sweep of angles until each resonance of a symmetric slab reaches T = 1', async () => {
  const sweep = { periods: 20, frequencies: [0.23], angles: { from: 40, to: 60, count: 41 }, tolerance: 1e-3 }
  const { results, figures, warnings } = await solveStudy({ ...slab, ...sweep }, rods)
  const [{ T }] = results.refinedAngles
  const peaks = T.filter((value, i) => value > 0.1 && value > T[i - 1] && value > T[i + 1])
  expect(warnings).toEqual([])
  expect(results.T[0]).toHaveLength(41)
  expect(peaks.length).toBeGreaterThan(1)
  expect(Math.min(...peaks)).toBeGreaterThan(0.99)
  expect(figures.find(({ name }) => name === 'by-angle').series[0].y).toEqual(T)
})

describe('a film', () => {
  const film = (background) => ({
    type: 'cell',
    lattice: [
      [1, 0],
      [0, 0.02],
    ],
    background,
  })
  const study = { ...slab, periods: 1, frequencies: [0.5] }

  it('has few unknowns, and passes what the transfer matrix gives', async () => {
    const { results } = await solveStudy(study, film(-45))
    // A barrier of decay κ = k √45 in a medium of wavenumber k.
    const stopped = ((1 + 45) ** 2 / (4 * 45)) * Math.sinh(Math.PI * Math.sqrt(45) * 0.02) ** 2
    expect(results.T[0][0]).toBeCloseTo(1 / (1 + stopped), 8)
    expect(results.unknowns).toBeLessThan(1000)
  })

  it('is said to have gain if Im ε < 0, in the crystal or in a layer', async () => {
    const warningsOf = async (...problem) => (await solveStudy(...problem)).warnings.join()
    expect(await warningsOf(study, film('(0.5 - 10*i)^2'))).toMatch(
      /Background ε" \(geometry.background\).*gain/,
    )
    const above = { layers: [{ thickness: 0.02, epsilon: '2 - i' }] }
    expect(await warningsOf({ ...study, above }, film(2))).toMatch(/above.layers\[0\].epsilon.*gain/)
    expect(await warningsOf(study, film('(0.5 + 10*i)^2'))).toBe('')
  })
})

it('finds the bound state between media whose period is a billionth of the well', async () => {
  const medium = { period: 1e-9, V: '2 - 2*cos(2e9*pi*x)' }
  const { results } = await solveStudy({
    kind: 'superlattice',
    medium,
    well: { width: 2, V: 0 },
    window: [-8, 15],
  })
  // The media act as their mean, 2, so the well is a square one: k tan k = √(2 − k²).
  const k = Math.sqrt(results.boundStates[0])
  expect(results.boundStates).toHaveLength(1)
  expect(k * Math.tan(k)).toBeCloseTo(Math.sqrt(2 - k * k), 5)
})

describe('a packet', () => {
  const packetOf = (center, waveVector, endTime) => ({
    kind: 'open-packet',
    potential: [{ center: [0], height: 60, radius: 0.5 }],
    initial: { center: [center], width: 1, waveVector: [waveVector] },
    halfWidth: 20,
    points: 1024,
    endTime,
    method: { name: 'strang', step: '2^-11' },
  })

  it.each([
    ['has not arrived', [-5, 8, 0.05], /not yet passed/],
    ['is at the barrier', [-5, 8, 0.35], /still at the potential/],
    ['moves away', [-5, -8, 0.3], /never reaches/],
    ['comes from the right', [5, -8, 1], /starts in x > 0/],
    ['has passed', [-5, 8, 1], /^$/],
  ])('that %s is judged so', async (_, settings, expected) => {
    expect((await solveStudy(packetOf(...settings))).warnings.join()).toMatch(expected)
  })

  it('is estimated with the doublings that its speed foretells', async () => {
    const estimateAt = async (endTime) => {
      const { solver, input } = await prepare(projectOf(packetOf(-5, 8, endTime)))
      return solver.estimate(input)
    }
    // The window grows in proportion to the time, and so the work as its square.
    expect((await estimateAt(400)).seconds / (await estimateAt(40)).seconds).toBeGreaterThan(50)
  })
})

describe('a check', () => {
  it('refuses a guide whose cell is a sliver', async () => {
    const project = projectOf({ ...guide, blocks: [{ geometry: 'g' }] }, { type: 'domain', size: [1e-12, 1] })
    await expect(prepare(project)).rejects.toThrow(/too narrow/)
  })

  it.each(['bands', 'transmission'])('of %s refuses 2048² pixels without drawing them', async (kind) => {
    const rows = Array.from({ length: 2048 }, (_, row) => (row % 2 ? '#.' : '.#').repeat(1024))
    const geometry = { type: 'cell', shapes: [{ type: 'pixels', size: [1, 1], rows, epsilon: 9 }] }
    await expect(prepare(projectOf({ kind, geometry: 'g' }, geometry))).rejects.toThrow(
      /fewer corners or pixels/,
    )
  })
})
