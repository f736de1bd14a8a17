import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { importDxf } from '@/formats/dxf/dxf'
import { movedSelection } from '@/formats/placement'
import { selectPieces } from '@/formats/selection'
import { corners } from '@/model/geometry/shapes'
import {
  arc,
  binaryDxfFile,
  block,
  circle,
  dxfFile,
  entity,
  insert,
  line,
  linesRound,
  polyline,
} from '../support/dxf-file.js'

const { PI } = Math
const plateCorners = corners(0, 0, 80, 40)
const [plate, sides, hole] = [polyline(plateCorners), linesRound(plateCorners), circle(20, 20, 5)]
const [whole, drilled] = [3200, 3200 - 25 * PI]
const mirrored = [210, 0, 220, 0, 230, -1]
const at = (code, points) => points.flatMap(([x, y]) => [code, x, code + 10, y])

function read(entities, options = {}) {
  const imported = importDxf(dxfFile(entities, options), { layers: options.take })
  return { ...imported, ...movedSelection(selectPieces(imported, options.omit), 1) }
}

describe('gives the net area of', () => {
  const weight = Math.SQRT1_2
  const nurbsCircle = entity(
    'SPLINE',
    71,
    2,
    ...[0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4].flatMap((knot) => [40, knot]),
    ...[1, weight, 1, weight, 1, weight, 1, weight, 1].flatMap((each) => [41, each]),
    ...at(10, [
      [25, 20],
      [25, 25],
      [20, 25],
      [15, 25],
      [15, 20],
      [15, 15],
      [20, 15],
      [25, 15],
      [25, 20],
    ]),
  )
  const hatch = (...loops) =>
    entity('HATCH', 10, 0, 20, 0, 91, loops.length, ...loops.flat(), 75, 0, 98, 1, 10, 1, 20, 1)
  const loop = (points) => [92, 2, 72, 0, 73, 1, 93, points.length, ...at(10, points), 97, 0]
  const clockwiseHalfDisc = [
    92, 0, 93, 2, 72, 1, 10, 25, 20, 20, 11, 15, 21, 20, 72, 2, 10, 20, 20, 20, 40, 5, 50, 180, 51, 360, 73,
    0, 97, 0,
  ]

  it.each([
    ['a doubled outline', [plate, polyline(plateCorners.toReversed()), ...sides, hole, hole], drilled],
    [
      'a circle that is also drawn as arcs',
      [plate, hole, arc(20, 20, 5, 10, 200), arc(20, 20, 5, 200, 10)],
      drilled,
    ],
    ['lines with a stray one at a corner', [line(0, 0, 0, -9), ...sides, hole], drilled],
    [
      'lines that overlap',
      [line(0, 0, 50, 0), line(30, 0, 80, 0), ...sides.slice(1), line(80, 10, 80, 20)],
      whole,
    ],
    ['lines with a diagonal', [...sides, line(0, 0, 80, 40), line(40, 0, 40, 40)], whole],
    ['lines with a small gap', [line(0.03, 0, 80, 0), ...sides.slice(1)], whole, 1e-3],
    [
      'lines that overshoot',
      [line(-2, 0, 83, 0), line(80, -1, 80, 44), line(85, 40, -1, 40), line(0, 42, 0, -3), hole],
      drilled,
    ],
    [
      'centre lines that cross in a frame',
      [plate, line(5, 10, 75, 10), line(5, 30, 75, 30), line(10, 5, 10, 35), line(70, 5, 70, 35)],
      whole,
    ],
    [
      'a centre line through the ends of arcs',
      [...sides, arc(20, 20, 5, 0, 180), arc(20, 20, 5, 180, 0), line(0, 20, 80, 20)],
      drilled,
    ],
    ['a bolt circle in a centre line type', [plate, hole, circle(40, 20, 12, 6, 'CENTER2')], drilled],
    ['a hole that touches all sides', [polyline(corners(15, 15, 25, 25)), hole], 100 - 25 * PI],
    ['a hole that touches a disc', [circle(23, 24, 10), hole], 75 * PI],
    ['an island in a hole', [plate, circle(20, 20, 2), hole], drilled + 4 * PI],
    [
      'holes that overlap',
      [plate, polyline(corners(10, 10, 30, 20)), polyline(corners(20, 15, 40, 25))],
      whole - 350,
    ],
    [
      'a mirrored polyline with a bulge',
      [
        plate,
        polyline(
          [
            [-25, 20, 1],
            [-15, 20],
          ],
          ...mirrored,
        ),
      ],
      whole - 12.5 * PI,
    ],
    [
      'a mirrored arc',
      [plate, line(20, 15, 20, 25), arc(-20, 20, 5, 90, 270, ...mirrored)],
      whole - 12.5 * PI,
    ],
    [
      'a mirrored part of an ellipse',
      [...sides.slice(1), entity('ELLIPSE', 10, 40, 11, 40, 40, 0.25, 41, 0, 42, PI, ...mirrored)],
      whole + 200 * PI,
      1e-4,
    ],
    ['a rational spline', [plate, nurbsCircle], drilled],
    // The natural spline through (0, 0), (1, 1), (2, 0) is y = (3x − x³) / 2 on the left, with an area of 5/4.
    [
      'a spline by fit points',
      [
        line(0, 0, 2, 0),
        entity(
          'SPLINE',
          71,
          3,
          ...at(11, [
            [0, 0],
            [1, 1],
            [2, 0],
          ]),
        ),
      ],
      1.25,
      3e-4,
    ],
    ['a hatch alone', [hatch(loop(plateCorners), clockwiseHalfDisc)], whole - 12.5 * PI],
    ['a hatched section', [plate, hatch(loop(corners(0, 0, 30, 40))), hatch(loop(plateCorners))], whole],
    [
      'what is invisible or on paper',
      [plate, circle(20, 20, 5, 60, 1), polyline(corners(-9, -9, 297, 210), 67, 1)],
      whole,
    ],
    [
      'a polyface mesh',
      [
        plate,
        entity('POLYLINE', 70, 64),
        ...corners(1, 1, 5, 5).map((point) => entity('VERTEX', ...at(10, [point]))),
      ],
      whole,
    ],
    ['a drawing in the xz plane', [polyline(plateCorners, 210, 0, 220, -1, 230, 0)], whole],
  ])('%s', (_, entities, area, tolerance = 1e-9) => {
    expect(Math.abs(read(entities).measure / area - 1)).toBeLessThan(tolerance)
  })
})

it('keeps arcs as arcs, and names the outline and its holes', () => {
  const entities = [
    line(0, 0, 1, 0),
    line(1, 0, 4, 0),
    line(0, 2, 0, 0),
    line(0, 2, 4, 2),
    arc(4, 1, 1, 270, 0),
    arc(4, 1, 1, 0, 90),
  ]
  const { shapes, bounds, dropped, millimetres } = read(
    [...entities, circle(4, 1, 0.5), entity('TEXT', 1, 'A')],
    { units: 1 },
  )
  expect(shapes).toEqual([
    {
      type: 'polygon',
      name: 'outline',
      role: 'design',
      points: corners(0, 0, 4, 2),
      bulges: [0, expect.closeTo(1, 12), 0, 0],
    },
    { type: 'circle', name: 'hole 1', role: 'void', center: [4, 1], radius: 0.5 },
  ])
  expect([bounds.max, dropped, millimetres]).toEqual([[5, 2], ['1 × TEXT, which has no outline'], 25.4])
})

it('joins the same outline from lines in any order and direction, among doubles and strays', () => {
  const pieces = [
    ...sides,
    line(0, 0, 30, 0),
    line(80, 40, 0, 40),
    line(80, 40, 95, 50),
    line(0, 20, 15, 20),
    arc(20, 20, 5, 180, 0),
    arc(20, 20, 5, 0, 180),
  ]
  const order = fc.shuffledSubarray(pieces, { minLength: pieces.length })
  fc.assert(
    fc.property(order, (entities) => Math.abs(read(entities).measure - drilled) < 1e-9),
    { seed: 1 },
  )
})

describe('blocks', () => {
  const blocks = [
    block('Bolt', [1, 1], circle(2, 1, 1)),
    block('pair', [0, 0], insert('BOLT', 0, 0, 70, 2, 44, 10)),
  ]
  const holesOf = (...entities) =>
    read([plate, ...entities], { blocks })
      .shapes.slice(1)
      .map(({ center, radius }) => [...center, radius])

  it('turns the steps of an array, and does not scale them', () => {
    expect(holesOf(insert('bolt', 40, 10, 41, 2, 42, 2, 50, 90, 70, 2, 44, 15, 71, 2, 45, 20))).toEqual([
      [40, 12, 2],
      [40, 27, 2],
      [20, 12, 2],
      [20, 27, 2],
    ])
  })

  it('nests and mirrors', () => {
    expect(holesOf(insert('pair', 40, 10, 41, -1))).toEqual([
      [39, 10, 1],
      [29, 10, 1],
    ])
    expect(holesOf(insert('pair', -40, 10, ...mirrored))).toEqual([
      [39, 10, 1],
      [29, 10, 1],
    ])
  })

  it('stretches a circle into an ellipse', () => {
    expect(whole - read([plate, insert('bolt', 40, 10, 41, 3)], { blocks }).measure).toBeCloseTo(3 * PI, 2)
  })

  it('refuses one that holds itself', () => {
    expect(() => read([insert('a', 0, 0)], { blocks: [block('a', [0, 0], insert('a', 0, 0))] })).toThrow(
      /too large/,
    )
  })
})

describe('layers', () => {
  const options = {
    layers: [
      ['Old', 70, 1],
      ['Off', 62, -7],
    ],
    blocks: [block('b', [0, 0], circle(0, 0, 2))],
  }
  const entities = [
    plate,
    circle(20, 20, 5, 8, 'OLD'),
    circle(40, 20, 5, 8, 'Off'),
    insert('b', 60, 20, 8, 'Off'),
  ]

  it('leaves out those that are frozen or off, unless they are asked for', () => {
    const { measure, layers } = read(entities, options)
    expect([measure, layers.map(({ isTaken }) => isTaken)]).toEqual([whole, [true, false, false]])
    expect(read(entities, { ...options, take: ['0', 'off'] }).measure).toBeCloseTo(drilled - 4 * PI, 9)
  })

  it('names the ones that could be taken', () => {
    expect(() => read(entities, { ...options, take: ['Olt'] })).toThrow(/OLD/)
    expect(() => read(entities.slice(1), options)).toThrow(/--layer.*"OLD", "Off"/)
  })
})

it('frees a part when its frame is left out', () => {
  const { measure, shapes, bounds } = read([polyline(corners(-9, -9, 297, 210)), plate, hole], { omit: [1] })
  expect(measure).toBeCloseTo(drilled, 9)
  expect([shapes.map(({ name }) => name), bounds.max]).toEqual([
    ['outline', 'hole 1'],
    [80, 40],
  ])
})

it.each([1, 2])('reads a binary file with codes of %i bytes', (codeBytes) => {
  expect(importDxf(binaryDxfFile([plate, hole], codeBytes))).toEqual(importDxf(dxfFile([plate, hole])))
})

it('refuses a file that is cut short', () => {
  for (const file of [dxfFile([plate, hole]), binaryDxfFile([plate, hole], 2)])
    expect(() => importDxf(file.subarray(0, -40))).toThrow(/cut short/)
})
