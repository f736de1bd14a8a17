// The drawing code on figures whose pictures are known, with no window.
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { film, timeFrames } from '@/figures/build/film'
import { historyFigure } from '@/figures/build/history'
import { buildChart } from '@/figures/charts/chart-options'
import { Palette } from '@/figures/colours'
import { drawField } from '@/figures/field/field-scene'
import { fitBounds } from '@/figures/projection'
import { sliceOf, valueNear } from '@/figures/sampling'
import { lightTheme } from '@/figures/theme'
import { roundTicks } from '@/figures/ticks'
import { isosurface } from '@/figures/volume/isosurface'
import { drawVolume } from '@/figures/volume/volume-scene'
import { serialize } from '@/model/core/markup'
import { examineSolid } from '@/model/geometry/solid'

const options = { width: 400, height: 300, theme: lightTheme, units: 'mm-N-MPa' }
const seeded = { seed: 1, numRuns: 200 }
const magnitude = fc.integer({ min: -9, max: 9 }).map((power) => 10 ** power)
const share = fc.double({ min: 0.01, max: 1, noNaN: true })

it('puts a few round, even ticks within any range', () => {
  const holds = (size, start, span) => {
    const [from, to] = [size * (start - 0.5), size * (start - 0.5 + span)]
    const ticks = roundTicks(from, to, 5)
    const step = ticks[1] - ticks[0]
    expect(ticks.length).toBeGreaterThanOrEqual(3)
    expect(ticks.length).toBeLessThanOrEqual(9)
    expect(step.toExponential(5)).toMatch(/^[125]\.00000/)
    expect(Math.min(ticks[0] - from, to - ticks.at(-1)) / step).toBeGreaterThan(-1e-6)
  }
  fc.assert(fc.property(magnitude, share, share, holds), seeded)
})

it('fits any bounds into a box, true to scale and with y up', () => {
  const holds = (size, width, height) => {
    const max = [size * width, size * height]
    const projection = fitBounds(
      { left: 10, top: 20, width: 400, height: 300 },
      { min: [0, 0], max },
      { margin: 5 },
    )
    const [[left, bottom], [right, top]] = [[0, 0], max].map((corner) => projection.toScreen(corner))
    expect(Math.min(left - 15, 405 - right, top - 25, 315 - bottom)).toBeCloseTo(0, 6)
    expect((right - left) / (bottom - top)).toBeCloseTo(width / height, 6)
    expect(projection.toWorld([right, top])[0] / max[0]).toBeCloseTo(1, 9)
  }
  fc.assert(fc.property(magnitude, share, share, holds), seeded)
})

describe('a palette', () => {
  const palette = (scale, values) =>
    new Palette({ label: '', ...scale }, Float32Array.from(values), lightTheme)

  it('runs from the first colour of viridis to the last, and passes over blanks', () => {
    const own = palette({ map: 'sequential' }, [2, NaN, 6])
    expect([own.range, own.colourOf(2), own.colourOf(6)]).toEqual([[2, 6], 'rgb(68,1,84)', 'rgb(253,231,37)'])
  })

  it('keeps zero in the middle of a diverging scale, and rounding out of any', () => {
    expect(palette({ map: 'diverging' }, [-1, 4]).range).toEqual([-4, 4])
    expect(palette({ map: 'sequential' }, [1, 1 + 1e-7]).range[0]).toBe(0)
  })
})

describe('a field', () => {
  const pictures = [Float32Array.of(0, 0, 1, 1), Float32Array.of(1, 0, 1, 0)]
  const figure = {
    type: 'field',
    name: 'f',
    title: 'F',
    bounds: { min: [0, 0], max: [2, 2] },
    colour: { label: '<b>Heat</b>', map: 'sequential', range: [0, 1] },
    ...film(pictures, { shape: [2, 2] }, timeFrames([{ time: 0 }, { time: 1 }])),
  }

  function isYellowAt({ picture: { box, raster }, projection }, point) {
    const [x, y] = projection.toScreen(point)
    const column = Math.floor(((x - box.left) / box.width) * raster.width)
    const row = Math.floor(((y - box.top) / box.height) * raster.height)
    return raster.pixels[4 * (row * raster.width + column)] === 253
  }

  it.each([
    [0, [false, false, true, true]],
    [undefined, [true, false, true, false]],
  ])('has row 0 at the bottom, in frame %s', (frame, expected) => {
    const scene = drawField(figure, { ...options, frame })
    const corners = [0.2, 1.8].flatMap((y) => [0.2, 1.8].map((x) => [x, y]))
    expect(corners.map((corner) => isYellowAt(scene, corner))).toEqual(expected)
    expect(corners.map((corner) => valueNear(figure, frame ?? 1, corner) === 1)).toEqual(expected)
  })

  it('labels its axes with their units, and keeps a label as text', () => {
    const svg = drawField(figure, options).nodes.map(serialize).join('')
    expect(svg).toContain('x (mm)')
    expect(svg).toContain('&lt;b&gt;Heat')
    expect(
      drawField(figure, { ...options, bare: true })
        .nodes.map(serialize)
        .join(''),
    ).not.toContain('<text')
  })

  it('must have a picture for each frame', () => {
    expect(() => film(pictures, { shape: [2, 2] }, timeFrames([{ time: 0 }]))).toThrow(/2 pictures for 1/)
  })
})

describe('a volume', () => {
  const bounds = { min: [0, 0, 0], max: [1, 1, 1] }
  function sampled(valueAt, count = 24) {
    const values = Float32Array.from({ length: count ** 3 }, (_, index) =>
      valueAt(
        ...[1, count, count ** 2].map((stride) => ((Math.floor(index / stride) % count) + 0.5) / count),
      ),
    )
    return { shape: [count, count, count], values }
  }
  const ball = (centre) => sampled((...point) => 0.4 - Math.hypot(...point.map((value) => value - centre)))
  const figure = {
    type: 'volume',
    name: 'v',
    title: 'V',
    bounds,
    level: 0,
    colour: { label: '', map: 'material' },
  }

  it.each([
    ['a ball', 0.5, 1],
    ['an eighth of one, capped by the box', 0, 1 / 8],
  ])('gives %s a closed surface of its volume', (_, centre, part) => {
    const { fault, pieces, volume } = examineSolid(isosurface(ball(centre), bounds, 0))
    expect([fault, pieces]).toEqual([undefined, 1])
    // Flat facets lie inside a ball of ten cells' radius by about 1 %.
    expect(Math.abs(volume / (part * (4 / 3) * Math.PI * 0.4 ** 3) - 1)).toBeLessThan(0.02)
  })

  it('draws a ball as a disc', () => {
    const { width, pixels } = drawVolume({ ...figure, grid: ball(0.5) }, options).picture.raster
    const covered = [...Array(pixels.length / 4).keys()].filter((pixel) => pixels[4 * pixel + 3] > 127)
    const across = new Set(covered.map((pixel) => pixel % width)).size
    expect(covered.length / ((Math.PI * across ** 2) / 4)).toBeCloseTo(1, 1)
  })

  it('is sliced along the axes that it names', () => {
    const slice = sliceOf({ ...figure, grid: sampled((x, y, z) => 100 * x + 10 * y + z, 4) }, 0, 0, 0.9)
    expect([slice.x.label, slice.y.label]).toEqual(['z', 'y'])
    expect(valueNear(slice, 0, [0.1, 0.6])).toBe(87.5 + 6.25 + 0.125)
  })
})

describe('a history', () => {
  const readings = Array.from({ length: 10_001 }, (_, step) => ({ energy: 1 / (1 + step) }))
  const curves = [
    { label: 'Energy', value: ({ energy }) => energy },
    { label: 'Restart', second: true, value: (_, step) => (step === 7 ? 3 : undefined) },
    { label: 'Never', value: () => undefined },
  ]
  const axes = { x: { label: 'Step' }, y: { label: 'Energy', log: true }, secondY: { label: 'Restart' } }
  const figure = historyFigure(readings, { name: 'h', title: 'H', ...axes, curves, mostPoints: 100 })

  it('is thinned but keeps its start and its end, and shows a lone point', () => {
    const [energy, ...others] = figure.series
    expect(energy.x.length).toBeLessThan(115)
    expect([...energy.x.slice(0, 3), energy.x.at(-1)]).toEqual([0, 1, 2, 10_000])
    expect(others).toMatchObject([{ style: 'points', x: Float64Array.of(7) }])
  })

  it('becomes a chart with a logarithmic axis and a second one', () => {
    const { option } = buildChart(figure, options)
    expect(option.yAxis.map(({ type }) => type)).toEqual(['log', 'value'])
    expect(option.series.find(({ name }) => name === 'Restart').yAxisIndex).toBe(1)
  })
})
