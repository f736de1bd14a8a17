import { readFileSync } from 'node:fs'
import { beforeAll, describe, expect, it } from 'vitest'
import { movedSelection } from '@/formats/placement'
import { selectPieces } from '@/formats/selection'
import { examineSolid } from '@/model/geometry/solid'
import { boxAxes, dot } from '@/model/geometry/space'
import { readDrawing } from '@/workspace/import/read-drawing'
import { bracket, stepFile } from '../support/step-file.js'

const read = (text) => readDrawing('part.STEP', Buffer.from(text))
const taken = (imported, omitted) => movedSelection(selectPieces(imported, omitted), 1)
const facetVolume = ({ vertices, triangles }) =>
  examineSolid({ positions: Float32Array.from(vertices), triangles: Uint32Array.from(triangles) }).volume
const rod = (x, y, radius, depth) => ({
  points: [
    [x + radius, y],
    [x - radius, y],
  ],
  bulges: [1, 1],
  depth,
})

it('ships the bracket that its generator writes', () => {
  expect(readFileSync('resources/drawings/bracket.step', 'utf8')).toBe(
    stepFile([bracket], { name: 'bracket' }),
  )
})

describe('a turned block in inches, with a bolt in it', () => {
  // 6 × 4 × 2, with a half-round notch in one side and a half-round end: neither is a bore.
  const block = {
    points: [
      [0, 0],
      [6, 0],
      [6, 4],
      [4, 4],
      [3, 4],
      [0, 4],
    ],
    bulges: [0, 1, 0, -1, 0, 0],
    depth: 2,
    bores: [
      {
        from: 'end',
        to: 'start',
        at: [6, 2, 2],
        steps: [
          [0.75, 0.5],
          [0.4, 1.5],
        ],
      },
      {
        from: 5,
        at: [0, 1, 1],
        steps: [
          [0.3, 0.5],
          [0.15, 1],
        ],
        isSplit: false,
      },
      { from: 'start', to: 'end', at: [3, 2, 0], steps: [[0.5, 2]] },
    ],
  }
  const axes = boxAxes({ rotation: [20, 35, -50] })
  const turn = (vector) =>
    [0, 1, 2].map((axis) =>
      dot(
        vector,
        axes.map((own) => own[axis]),
      ),
    )
  const bored = 0.75 ** 2 * 0.5 + 0.4 ** 2 * 1.5 + 0.3 ** 2 * 0.5 + 0.15 ** 2 + 0.5 ** 2 * 2
  const volume = 2 * (24 + 2 * Math.PI - Math.PI / 8) - Math.PI * bored
  let imported
  beforeAll(
    async () => void (imported = await read(stepFile([block, rod(3, 2, 0.45, 3)], { turn, isInches: true }))),
    60_000,
  )

  it('has the volume and the unit of the file, and a face for each triangle', () => {
    const { measure, shapes } = taken(imported, [2])
    expect(imported.millimetres).toBeCloseTo(25.4, 9)
    expect(measure / volume).toBeCloseTo(1, 4)
    expect(Math.abs(facetVolume(shapes[0]) / volume - 1)).toBeLessThan(1e-3)
    expect(new Set(shapes[0].faces).size).toBe(8 + 5 + 4 + 2)
  })

  it('makes exact cylinders of through bores, blind bores and counterbores', () => {
    const bores = taken(imported, [2]).shapes.slice(1)
    expect(bores.map(({ name, role, radius, length }) => [name, role, radius, length])).toEqual([
      ['bore 1', 'void', 0.75, 0.5],
      ['bore 2', 'void', 0.4, 1.5],
      ['bore 3', 'void', 0.3, 0.5],
      ['bore 4', 'void', 0.15, 1],
      ['bore 5', 'void', 0.5, 2],
    ])
    expect(bores[3].center).toEqual(turn([1, 1, 1]).map((value) => expect.closeTo(value, 6)))
    expect(Math.abs(dot(bores[3].axis, axes[0]))).toBeCloseTo(1, 8)
  })

  it('cuts no bore through the bolt while that is taken', () => {
    expect(taken(imported).shapes.map(({ name }) => name)).toEqual([
      'part 1',
      'part 2',
      'bore 1',
      'bore 2',
      'bore 3',
      'bore 4',
    ])
  })
})

it('refines a slender rod until its facets hold its volume to 0.1 %', async () => {
  const { shapes, bounds } = taken(await read(stepFile([rod(0, 0, 1, 200)])))
  expect(shapes).toHaveLength(1)
  expect(bounds).toEqual({ min: [-1, -1, 0], max: [1, 1, 200] })
  expect(Math.abs(facetVolume(shapes[0]) / (200 * Math.PI) - 1)).toBeLessThan(1e-3)
}, 60_000)

it('says why a file is no solid', async () => {
  const text = stepFile([bracket])
  await expect(read('solid a')).rejects.toThrow(/not a STEP file/)
  await expect(read(text.slice(0, 5000))).rejects.toThrow(/cut short/)
  await expect(read(text.replace(/^.*MANIFOLD.*$/m, ''))).rejects.toThrow(/no solid|damaged/)
}, 60_000)
