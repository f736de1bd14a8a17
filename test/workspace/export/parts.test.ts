import fc from 'fast-check'
import { expect, it } from 'vitest'
import { solvedSupercell } from '@/figures/field/geometry-figure'
import { decodeStl } from '@/formats/stl'
import { outlineArea } from '@/model/geometry/arcs'
import { examineSolid } from '@/model/geometry/solid'
import { bandsSchema } from '@/model/kinds/bands/schema'
import { crystalOutlines } from '@/workspace/export/parts/crystal-outline'
import { exportPart } from '@/workspace/export/parts/part'

function partOf(shape, values, rest = {}) {
  const max = shape.toReversed().map((count, axis) => count * (1 + axis / 2))
  return {
    name: 'part',
    bounds: { min: max.map(() => 0), max },
    grid: { shape, values: Float64Array.from(values) },
    thickness: 2,
    ...rest,
  }
}

function solidOf(source, options = {}) {
  const { data, notes } = exportPart(
    { parts: [], input: {}, units: 'mm-N-MPa', ...source },
    source.parts ? 'part' : 'crystal',
    'stl',
    options,
  )
  const mesh = decodeStl(data)
  return { ...examineSolid(mesh), notes, mesh }
}

it.each([[[5, 7]], [[3, 4, 5]]])(
  'closes every pattern on a grid of %j, also where cells meet at a corner',
  (shape) => {
    const length = shape.reduce((a, b) => a * b)
    const patterns = fc.array(fc.constantFrom(0, 0, 1, 1, 0.5), { minLength: length, maxLength: length })
    const property = fc.property(patterns, fc.constantFrom('cells', 'nodes'), (values, at) => {
      const part = partOf(shape, values)
      const { fault, volume } = solidOf({ parts: [{ ...part, grid: { ...part.grid, at } }] })
      return fault === undefined && volume > 0
    })
    const checkerboard = Array.from({ length }, (_, i) => i % 2)
    fc.assert(property, {
      seed: 4,
      numRuns: 120,
      examples: [
        [checkerboard, 'cells'],
        [Array(length).fill(1), 'cells'],
      ],
    })
  },
)

it('keeps the volume of a grey design, and doubles it in a mirror', () => {
  const values = Array.from(
    { length: 600 },
    (_, i) => Math.max(0, Math.min(1, 2.2 - Math.hypot((i % 30) - 2, Math.floor(i / 30) - 9) / 4)) ** 2,
  )
  const parts = [partOf([20, 30], values)]
  const wanted = 2 * 1.5 * values.reduce((a, b) => a + b)
  expect(solidOf({ parts }).volume / wanted).toBeCloseTo(1, 2)
  const whole = solidOf({ parts }, { mirror: ['left'] })
  expect(whole.volume / wanted).toBeCloseTo(2, 2)
  expect(whole.pieces).toBe(1)
})

it('reports islands, and a load that no longer reaches a support', () => {
  const values = Array.from({ length: 48 }, (_, i) => Number(i % 12 < 4 || i % 12 > 7))
  const { notes } = solidOf({ parts: [partOf([4, 12], values, { supports: [[0, 3]], loads: [[12, 3]] })] })
  expect(notes.join(' ')).toMatch(/2 pieces.*load at \(12, 3\) no longer reaches a support/)
})

it('tiles a crystal at its true size', () => {
  const shapes = [{ type: 'circle', center: [0.4, 0], radius: 0.3, epsilon: 1 }]
  const geometry = { type: 'cell', lattice: 'triangular', background: 12, latticeConstant: 400, shapes }
  const { volume, fault } = solidOf({ input: { geometry } }, { tile: [3, 2], thickness: 220 })
  expect(fault).toBeUndefined()
  expect(volume / (6 * 220 * 400 ** 2 * (Math.sqrt(3) / 2 - 0.09 * Math.PI))).toBeCloseTo(1, 3)
})

it.each([
  [[9, 7], 60],
  [[8, 6], 45],
])('exports a supercell of %j with its cavity, as %i round holes', (repeat, holes) => {
  const shapes = [{ type: 'circle', center: [0, 0], radius: 0.29, epsilon: 1 }]
  const geometry = { type: 'cell', lattice: 'triangular', background: 8, latticeConstant: 420, shapes }
  const changes = [
    ...[-1, 0, 1].map((i) => ({ cell: [i, 0], remove: true })),
    { cell: [2, 0], shift: [0.15, 0] },
  ]
  const input = bandsSchema.parse({ geometry, supercell: { repeat, changes } })
  const source = { kind: 'bands', input, parts: [], units: 'none' }
  const area = 420 ** 2 * ((repeat[0] * repeat[1] * Math.sqrt(3)) / 2 - holes * Math.PI * 0.29 ** 2)

  const outlines = crystalOutlines(solvedSupercell(source), [1, 1])

  expect(outlines.map(outlineArea).filter((each) => each < 0)).toEqual(
    Array(holes).fill(expect.closeTo(-Math.PI * 0.29 ** 2, 9)),
  )
  expect(
    examineSolid(decodeStl(exportPart(source, 'crystal', 'stl', { thickness: 1 }).data)).volume / area,
  ).toBeCloseTo(1, 3)
})
