import { expect, it } from 'vitest'
import { compileReal } from '@/model/formula/evaluate'
import { projectionMatrix } from '@/model/kinds/shared/quasiperiodic/projection'
import { integerRelation } from '@/model/kinds/shared/quasiperiodic/relations'
import {
  checkTorusFormula,
  expandWaves,
  torusVariables,
} from '@/model/kinds/shared/quasiperiodic/torus-formula'
import { ComplexFft, RealFft } from '@/solver/numerics/fft/fft'
import { withArena } from '@/solver/numerics/heap'
import { diffractionFigure } from '@/solver/physics/quasiperiodic/diffraction'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { sumWaves, valueOfWaves } from '@/solver/physics/quasiperiodic/plane-waves'
import { alongAxis, sampleReal } from '@/solver/physics/quasiperiodic/sampling'
import { sampleComplexOnTorus, sampleOnTorus } from '@/solver/physics/quasiperiodic/torus'
import { viewWaves, waveFigure, wavesToArray } from '@/solver/physics/quasiperiodic/wave-figures'

const twist = (angle, lattice = 'square') => ({ type: 'twisted', lattice, angle, period: 2, ratio: 1 })

function realSpectrum(text, shape) {
  return withArena((arena) => {
    const fft = new RealFft(arena, shape)
    const spectrum = arena.doubles(2 * fft.spectrumSize)
    fft.forward(arena.doubles(sampleOnTorus(text, shape, 'f')), spectrum)
    return spectrum.slice()
  })
}

it.each([1, 2, 3])('draws the slice of a formula on a distant window in %i dimensions', (dimension) => {
  const projection = [
    [1, Math.SQRT2, 0.3],
    [0, 1, Math.PI],
    [0.5, 0, 1],
  ].slice(0, dimension)
  const text = '2 + cos(x1)*sin(2*x2) + sin(x3 - x1)'
  const shape = [6, 8, 5]
  const waves = new LiftedLattice(projection, shape, true).waves(realSpectrum(text, shape))
  const counts = [7, 5, 3].slice(0, dimension)
  const min = [1000, -3, 2].slice(0, dimension)
  const { re } = sumWaves(waves, { min, max: min.map((low, axis) => low + counts[axis] - 1) }, counts)
  const formula = compileReal(text, torusVariables)
  re.forEach((value, i) => {
    const point = [i % 7, Math.floor(i / 7) % 5, Math.floor(i / 35)].map((step, axis) => min[axis] + step)
    const phases = [0, 1, 2].map((j) => projection.reduce((sum, row, axis) => sum + row[j] * point[axis], 0))
    expect(value).toBeCloseTo(formula(phases), 10)
  })
})

it('sums complex waves with a Bloch shift, and draws a stored field afresh', () => {
  const lattice = new LiftedLattice([[1, Math.SQRT2]], [4, 4])
  const waves = withArena((arena) => {
    const values = arena.doubles(sampleComplexOnTorus('exp(i*(x1 - x2))', lattice.shape, 'f'))
    new ComplexFft(arena, lattice.shape).forward(values)
    return lattice.waves(values, { shift: [0.25] })
  })
  const phase = 2 * (1.25 - Math.SQRT2)
  expect(sumWaves(waves, { min: [0], max: [2] }, [11]).im[10]).toBeCloseTo(Math.sin(phase), 13)
  expect(valueOfWaves(waves, [2])[0]).toBeCloseTo(Math.cos(phase), 13)
  const picture = { name: 'u', title: 'u', colour: { label: 'u', map: 'diverging' }, array: 'u' }
  const { onView } = waveFigure(waves, { min: [0], max: [1] }, picture)
  const request = { query: { ...onView.query, min: [2], max: [3] }, arrays: { u: wavesToArray(waves) } }
  expect(viewWaves({}, request).figures[0].series[0].y[0]).toBeCloseTo(Math.cos(phase), 6)
})

it('carries a spectrum to a finer and a coarser grid', () => {
  const text = 'cos(x1 - 2*x2) + sin(x2)'
  const from = new LiftedLattice([[1, 2]], [8, 8], true)
  for (const shape of [
    [12, 9],
    [4, 6],
  ]) {
    const expected = realSpectrum(text, shape)
    const target = new Float64Array(expected.length)
    from.resample(realSpectrum(text, from.shape), new LiftedLattice([[1, 2]], shape, true), target)
    target.forEach((value, i) => expect(value).toBeCloseTo(expected[i], 14))
  }
})

it.each([
  [{ type: 'symmetric', fold: 8, period: 2 }, 8],
  [{ type: 'symmetric', fold: 10, period: 2 }, 10],
  [{ type: 'symmetric', fold: 12, period: 2 }, 12],
  [twist(30, 'hexagonal'), 12],
])('gives the waves of %o one ring of %i evenly spaced peaks', (pattern, count) => {
  const shape = [4, 4, 4, 4]
  const lattice = new LiftedLattice(projectionMatrix(pattern), shape, true)
  const [{ points }] = diffractionFigure(
    lattice.waves(realSpectrum(expandWaves('waves', pattern), shape)),
  ).strokes
  expect(points).toHaveLength(2 * count)
  for (let i = 0; i < points.length; i += 2) {
    expect(Math.hypot(points[i], points[i + 1])).toBeCloseTo(Math.hypot(points[0], points[1]), 12)
    expect(Math.cos(count * Math.atan2(points[i + 1], points[i]))).toBeCloseTo(1, 12)
  }
})

it('samples the longest sum that the limit allows', () => {
  const grid = { shape: [2], variables: { x: alongAxis(0, Float64Array.of(1, 2)) } }
  expect([...sampleReal(Array(2000).fill('x').join('+'), grid, 'start')]).toEqual([2000, 4000])
})

it('finds rationally dependent columns, and only those', () => {
  expect(integerRelation([[2, 3]], 8)).toEqual([3, -2])
  expect(integerRelation([[1, Math.sqrt(5)]], 300)).toBeUndefined()
  expect(integerRelation(projectionMatrix(twist((Math.atan(3 / 4) * 180) / Math.PI)), 8)).toHaveLength(4)
  expect(integerRelation(projectionMatrix(twist(30)), 32)).toBeUndefined()
})

it('refuses a formula that is not periodic, or that names a missing axis', () => {
  expect(checkTorusFormula('f', 'cos(x1) + (cos(x2) > 0)', [[1, 2]])).toEqual([])
  expect(checkTorusFormula('f', 'cos(x1) + cos(sqrt(2)*x2)', [[1, 2]])[0].problem).toMatch(/periodic in x2/)
  expect(checkTorusFormula('f', 'cos(x3)', [[1, 2]])[0].problem).toMatch(/projection has only 2/)
})
