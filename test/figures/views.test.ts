// Figures as they are looked at, compared and written as tables.
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { onOneScale } from '@/figures/comparison'
import { drawField } from '@/figures/field/field-scene'
import { sweepFigures } from '@/figures/sweep/figures'
import { gapOutlines } from '@/figures/sweep/gap-map'
import { lightTheme } from '@/figures/theme'
import { cameraOn, standardViews } from '@/figures/volume/camera'
import { drawVolume, surfaceOf } from '@/figures/volume/volume-scene'
import { roundToDigits } from '@/model/core/format'
import { serialize } from '@/model/core/markup'
import { boundsOf } from '@/model/geometry/bounds'
import { extendValues } from '@/model/sweep/extend'
import { expandValues } from '@/model/sweep/plan'
import { figureCsv } from '@/workspace/export/csv'

const options = { width: 400, height: 300, theme: lightTheme, units: 'mm-N-MPa' }
const field = (values, range?) => ({
  type: 'field',
  name: 'stress',
  bounds: { min: [0, 0], max: [2, 2] },
  grid: { shape: [2, 2], values: Float64Array.from(values) },
  colour: { label: 'Stress', unit: 'stress', map: 'sequential', range },
})
/** Two cells along x, of which the first is low and the second high. */
const volume = {
  type: 'volume',
  bounds: { min: [0, 0, 0], max: [2, 1, 1] },
  grid: { shape: [1, 1, 2], values: Float64Array.of(1, 1) },
  paint: Float64Array.of(0, 1),
  level: 0.5,
  tiles: true,
  colour: { label: 'Stress', map: 'sequential' },
}

it('says that a colour bar is clipped, and marks the extreme', () => {
  const drawn = (range) =>
    drawField(field([1, 2, 187, 3], range), options)
      .nodes.map(serialize)
      .join('')
  expect(drawn([0, 100])).toMatch(/>Max 187 MPa<.*>clipped</)
  expect(drawn([0, 187])).not.toMatch(/Max|clipped/)
})

it('gives compared fields one colour scale', () => {
  const ranges = onOneScale([field([1, 2, 3, 4]), field([2, 4, 6, 8])]).map(({ colour }) =>
    String(colour.range),
  )
  expect(ranges).toEqual(['1,8', '1,8'])
})

it.each([
  ['Left', false],
  ['Right', true],
])('draws a volume from the %s', (side, isHigh) => {
  const camera = cameraOn(volume.bounds, standardViews[side])
  const { width, height, pixels } = drawVolume(volume, { ...options, camera }).picture.raster
  const [red, , blue] = pixels.subarray(4 * ((height >> 1) * width + (width >> 1)))
  expect(red > blue).toBe(isHigh)
})

it.each([
  [false, [0, 1], 0],
  [true, [1, 2], 1],
])('keeps one side of a section, flipped: %s', (isFlipped, span, value) => {
  const { surface } = surfaceOf(volume, lightTheme, { section: { axis: 0, share: 0.5, isFlipped } })
  const xs = surface.positions.filter((_, i) => i % 3 === 0)
  expect([Math.min(...xs), Math.max(...xs)]).toEqual(span)
  expect([...surface.values]).toEqual(Array(6 * 4).fill(value))
})

it('draws a gap through its computed edges, and closes it where its width runs out', () => {
  const gap = (at, half) => ({ at, gaps: [{ below: 1, from: 1 - half, to: 1 + half }] })
  const [ring] = gapOutlines([{ at: 0, gaps: [] }, gap(1, 0.125), gap(2, 0.625), gap(3, 0.5), { at: 4 }])
  expect(ring).toEqual(
    expect.arrayContaining([
      [1, 0.875],
      [2, 1.625],
      [3, 0.5],
    ]),
  )
  expect(boundsOf(ring)).toEqual({ min: [0.75, 0.375], max: [3, 1.625] })
})

it('extends a sweep without moving any point', () => {
  const holds = (start, span, count, spacing, extension) => {
    const from = (spacing === 'log' ? Math.abs(start) + 1 : start) / 100
    const values = expandValues({ from, to: roundToDigits(from + span / 100, 6), count, spacing })
    const written = extendValues(values, extension, spacing)
    const extended = expandValues(Array.isArray(written) ? written : { spacing: 'even', ...written })
    expect(extended).toEqual(expect.arrayContaining(values))
    expect(extended).toHaveLength(extension === 'between' ? 2 * count - 1 : count + 1)
  }
  const whole = (min, max) => fc.integer({ min, max })
  const choices = [fc.constantFrom('even', 'log'), fc.constantFrom('before', 'after', 'between')]
  fc.assert(fc.property(whole(-50, 50), whole(1, 90), whole(2, 12), ...choices, holds), { seed: 1 })
  expect(extendValues([0.2, 0.25, 0.3], 'after', 'even')).toEqual({ from: 0.2, to: 0.35, count: 4 })
})

it('offers no figure of a constant or of the iterations, and keeps those for scripts', () => {
  const points = [1, 2, 3].map((load) => ({
    name: `load=${load}`,
    parameters: { load },
    run: {
      kind: 'structure',
      status: 'converged',
      results: { compliance: load ** 2, volume: 0.5, iterations: 40 + load },
    },
  }))
  const { figures } = sweepFigures({ axes: [{ name: 'load', values: [1, 2, 3] }] }, points)
  const names = (listed) => listed.map(({ name }) => name)
  expect(names(figures.filter(({ isUnlisted }) => !isUnlisted))).toEqual(['compliance', 'table'])
  expect(names(figures)).toEqual(expect.arrayContaining(['volume', 'iterations']))
})

it('writes one quantity in each column of a CSV', () => {
  const rows = (figure) => figureCsv(figure, 'SI').trim().split('\r\n')
  const panel = (label, x) => ({
    x: { label },
    y: { label: 'Frequency', unit: 'frequency' },
    series: [{ label: 'Slab', x, y: [0.1, 0.2] }],
  })
  expect(rows({ type: 'panels', panels: [panel('Phase', [1, 2]), panel('Power', [3, 4])] })).toEqual([
    'Frequency (a/λ),Slab: Phase,Slab: Power',
    '0.1,1,3',
    '0.2,2,4',
  ])
  const series = [
    { label: 'A', x: [1], y: [2] },
    { label: 'B', x: [3], y: [4], second: true },
  ]
  const axes = { x: { label: 'Step' }, y: { label: 'Force', unit: 'force' }, secondY: { label: 'Volume' } }
  expect(rows({ type: 'curves', ...axes, series })).toEqual([
    'Series,Step,Force (N),Volume',
    'A,1,2,',
    'B,3,,4',
  ])
})
