import { describe, expect, it } from 'vitest'
import { finish } from '@/solver/generators'
import { blockOf, multiply, zeroMatrix } from '@/solver/numerics/dense/matrix'
import { withArena } from '@/solver/numerics/heap'
import { proveComplete } from '@/solver/physics/bloch/completeness'
import { meshCrystal } from '@/solver/physics/bloch/crystal'
import { BandModel } from '@/solver/physics/bloch/model'
import { interfaceForces } from '@/solver/physics/bloch/shape-derivative'
import { randomCell } from '../../../mesh/random-cell'
import { bandsAt, cellOf, circle, largestError, rectangle, rods, solveBands, tables } from './cells'

describe('band frequencies', () => {
  it.each(tables)(
    'match the table of %s, within their estimate',
    async (_, cell, polarization, k, expected) => {
      for (const tolerance of [1e-4, 1e-9]) {
        const { found, estimate } = await bandsAt(cell, polarization, k, { bands: 2, tolerance })
        expect(largestError(found, expected)).toBeLessThan(estimate)
        expect(estimate).toBeLessThan(tolerance)
      }
    },
  )

  it('match the first table by collocation', async () => {
    const [, cell, polarization, k, expected] = tables[0]
    const { found, estimate } = await bandsAt(cell, polarization, k, {
      bands: 2,
      method: { name: 'collocation', degree: 10 },
    })
    expect(largestError(found, expected)).toBeLessThan(estimate)
    expect(estimate).toBeLessThan(1e-6)
  })

  it.each([
    [0, 0],
    [0.5, 0.5],
    [3.2, -1.1],
    [1e-7, 0],
  ])('are |k + G|/√ε in an empty lattice at (%f, %f)', async (kx, ky) => {
    const steps = [-6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6]
    const exact = steps.flatMap((i) => steps.map((j) => Math.hypot(kx + i, ky + j) / 2)).sort((a, b) => a - b)
    const { found, estimate } = await bandsAt(cellOf([], 'square', 4), 'TE', [kx, ky], {
      bands: 13,
      tolerance: 1e-9,
    })
    expect(largestError(found, exact.slice(0, 13))).toBeLessThan(estimate)
  })

  it.each(['TE', 'TM'])('obey the transfer-matrix relation of layers for %s', async (polarization) => {
    const [along, across, thickness] = [0.1, 0.3, 0.3]
    // In a narrow cell, no low band is folded in from another wave number along the layers.
    const cell = cellOf(
      [rectangle([1, thickness], 9)],
      [
        [0.25, 0],
        [0, 1],
      ],
    )
    const { found } = await bandsAt(cell, polarization, [along / 4, across], { bands: 2, tolerance: 1e-9 })
    for (const frequency of found) {
      const [p, q] = [9, 1].map((epsilon) => 2 * Math.PI * Math.sqrt(epsilon * frequency ** 2 - along ** 2))
      const ratio = polarization === 'TE' ? p / (9 * q) : p / q
      const [first, second] = [p * thickness, q * (1 - thickness)]
      const trace =
        Math.cos(first) * Math.cos(second) - ((ratio + 1 / ratio) * Math.sin(first) * Math.sin(second)) / 2
      expect(trace).toBeCloseTo(Math.cos(2 * Math.PI * across), 7)
    }
  })

  it('fold when the cell is doubled', async () => {
    const study = { bands: 4, tolerance: 1e-7 }
    const halves = await Promise.all([0.1, 0.6].map((kx) => bandsAt(rods(), 'TE', [kx, 0.3], study)))
    const doubled = await bandsAt(rods(), 'TE', [0.2, 0.3], { ...study, supercell: { repeat: [2, 1] } })
    const folded = halves.flatMap(({ found }) => found).sort((a, b) => a - b)
    expect(largestError(doubled.found, folded.slice(0, 4))).toBeLessThan(1e-7)
  })

  it('are the same on the layout for a lone ellipse as on a general mesh', async () => {
    const cell = cellOf(
      [{ type: 'ellipse', center: [0.2, 0.7], radii: [0.35, 0.22], angle: 25, epsilon: 12 }],
      [
        [1, 0],
        [0.3, 0.9],
      ],
    )
    const [lone, general] = await Promise.all(
      [{}, { size: 0.25 }].map((mesh) => bandsAt(cell, 'TE', [0.3, 0.2], { bands: 3, mesh })),
    )
    expect([lone.results.elements, general.results.elements > 20]).toEqual([20, true])
    expect(largestError(lone.found, general.found)).toBeLessThan(Math.max(lone.estimate, general.estimate))
  })

  it.each([
    ['TE', cellOf([circle(0.2553, 12.12)])],
    [
      'TM',
      cellOf(
        [circle(0.3946, 6.37)],
        [
          [1, 0],
          [-0.3876, 0.9237],
        ],
      ),
    ],
  ])('keep within their estimate all along a %s path, in the top band too', async (polarization, cell) => {
    const [rough, fine] = await Promise.all(
      [1e-7, 3e-9].map(async (tolerance) => {
        const study = { polarizations: [polarization], bands: 4, path: { steps: 5 }, tolerance }
        return (await solveBands(cell, study)).results
      }),
    )
    const [found, expected] = [rough, fine].map(({ frequencies }) => frequencies[polarization].flat())
    expect(largestError(found, expected)).toBeLessThan(rough.errorEstimate)
  })

  it.each(['TE', 'TM'])('are the same for %s with and without the use of a half turn', (polarization) => {
    const selection = { bands: 5 }
    const k = [0.31, -0.12]
    const [symmetric, plain] = [{}, { refine: [{ at: [0.3, 0.1], size: 0.15 }] }].map((settings) => {
      const crystal = meshCrystal(rods(), selection, settings)
      const model = new BandModel({
        crystal,
        polarization,
        level: { degree: 10, layers: 0 },
        selection,
        maxWavenumber: 0.4,
      })
      finish(model.solveAt([k], 1e-10))
      const found = { isUsed: model.operator.inversion !== undefined, bands: model.pencil.frequenciesAt(k) }
      model.dispose()
      return found
    })
    expect([symmetric.isUsed, plain.isUsed]).toEqual([true, false])
    expect(largestError(symmetric.bands, plain.bands.slice(0, 5))).toBeLessThan(1e-8)
  })

  it.each([7, 8, 9, 15, 29, 35])('stay when all shapes of random cell %i are moved', async (seed) => {
    const cell = randomCell(seed)
    const shapes = cell.shapes.map((shape) => ({
      ...shape,
      center: [shape.center[0] + 0.37, shape.center[1] - 1.21],
    }))
    const study = { bands: 3, tolerance: 1e-4 }
    const first = await bandsAt(cell, 'TE', [0.3, 0.2], study)
    const second = await bandsAt({ ...cell, shapes }, 'TE', [0.3, 0.2], { ...study, mesh: { size: 0.3 } })
    expect(largestError(first.found, second.found)).toBeLessThan(Math.max(first.estimate, second.estimate))
  })

  it('close the mini gap at r = 0.1866577', async () => {
    const gapAt = async (radius) => {
      const { found } = await bandsAt(rods(radius), 'TM', [0.5, 0], { bands: 5, tolerance: 1e-9 })
      return found[4] - found[3]
    }
    expect(await gapAt(0.1866577)).toBeLessThan(1e-7)
    expect(await gapAt(0.1866)).toBeGreaterThan(5e-5)
    expect(await gapAt(0.1867)).toBeGreaterThan(5e-5)
  })

  it('say what they reached when the tolerance cannot be met', async () => {
    const { status, estimate, found } = await bandsAt(rods(), 'TE', [0.5, 0.5], {
      bands: 2,
      tolerance: 1e-9,
      mesh: { degree: 4 },
    })
    expect(status).toBe('capped')
    expect(largestError(found, tables[0][4])).toBeLessThan(estimate)
  })
})

describe.each(['TE', 'TM'])('the slopes of %s bands', (polarization) => {
  const study = { bands: 2, tolerance: 1e-10 }
  const step = 1e-4
  async function difference(at) {
    const [before, after] = await Promise.all([-step, step].map((offset) => bandsAt(...at(offset), study)))
    return after.found.map((value, band) => (value - before.found[band]) / (2 * step))
  }

  it('give the group velocity', async () => {
    const { results } = await bandsAt(rods(), polarization, [0.2, 0.35], study)
    const expected = await difference((offset) => [rods(), polarization, [0.2, 0.35 + offset]])
    expect(
      largestError(
        results.groupVelocity[polarization][0].map(([, y]) => y),
        expected,
      ),
    ).toBeLessThan(1e-6)
  })

  it('give the derivative by the radius', async () => {
    const model = new BandModel({
      crystal: meshCrystal(rods(), study),
      polarization,
      level: { degree: 12, layers: 0 },
      selection: study,
      maxWavenumber: 0.5,
    })
    finish(model.solveAt([[0.2, 0.35]], 1e-14))
    const found = [0, 1].map((band) =>
      interfaceForces(model, [0.2, 0.35], band).reduce(
        (sum, { point, force }) => sum + (point[0] * force[0] + point[1] * force[1]) / 0.2,
        0,
      ),
    )
    model.dispose()
    const expected = await difference((offset) => [rods(0.2 + offset), polarization, [0.2, 0.35]])
    expect(largestError(found, expected)).toBeLessThan(1e-6)
  })
})

it('finds bands that were taken out of the basis, by the inertia count', () => {
  const selection = { bands: 4 }
  const model = new BandModel({
    crystal: meshCrystal(cellOf([circle(0.3, 9)]), selection),
    polarization: 'TM',
    level: { degree: 5, layers: 0 },
    selection,
    maxWavenumber: 0,
  })
  finish(model.solveAt([[0, 0]], 1e-8))
  const whole = model.pencil.frequenciesAt([0, 0]).slice(0, 4)
  withArena((arena) => {
    const { coefficients } = model.modesAt(arena, [0, 0])
    const choice = zeroMatrix(arena, 2, 4)
    for (const [row, band] of [0, 3].entries()) choice.data[4 * row + band] = 1
    model.basis.restrict(multiply(arena, choice, blockOf(coefficients, 0, 0, 4, coefficients.columns)))
  })
  expect(model.pencil.frequenciesAt([0, 0])[1]).toBeGreaterThan(whole[1] + 1e-3)
  expect(finish(proveComplete(model, whole[3] + 1e-3, 0))).toBeGreaterThanOrEqual(4)
  expect(model.pencil.frequenciesAt([0, 0])[1]).toBeCloseTo(whole[1], 3)
  model.dispose()
})
