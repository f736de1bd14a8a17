import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { signedArea } from '@/model/geometry/shapes'
import { importCsv } from '@/formats/csv'
import { importDxf } from '@/formats/dxf'
import { importMask } from '@/formats/mask'
import { importSurface } from '@/formats/surface'
import { importSvg } from '@/formats/svg'
import { InputError } from '@/model/problem'
import { extrude } from '@/workspace/export/parts/extrude'
import { outlineDxf, outlineSvg } from '@/workspace/export/parts/outline-files'
import { encodeStl } from '@/workspace/export/parts/stl'

const areaOf = ({ shape }) =>
  shape.radius ? Math.PI * shape.radius ** 2 : Math.abs(signedArea(shape.points))
const triangle = [
  [0, 0],
  [4.5, 0],
  [0, -2],
]

const svg = `<?xml version="1.0"?>
<svg xmlns="http://www.w3.org/2000/svg" width="10cm" height="5cm" viewBox="0 0 200 100">
  <defs><circle id="hole" r="5"/></defs>
  <g transform="translate(10 20) scale(2)"><rect width="60" height="30" rx="4"/><use href="#hole" x="15" y="15"/></g>
  <path d="M150 10 q 20 40 40 0 z"/><text>Label</text><path d="M0 0 L5 5"/>
</svg>`

const entity = (type, ...pairs) => [0, type, 8, 0, ...pairs]
const line = (x1, y1, x2, y2) => entity('LINE', 10, x1, 20, y1, 11, x2, 21, y2)
const dxfOf = (blocks, entities) =>
  [
    0,
    'SECTION',
    2,
    'HEADER',
    9,
    '$INSUNITS',
    70,
    1,
    0,
    'ENDSEC',
    0,
    'SECTION',
    2,
    'BLOCKS',
    ...blocks,
    0,
    'ENDSEC',
    0,
    'SECTION',
    2,
    'ENTITIES',
    ...entities,
    0,
    'ENDSEC',
    0,
    'EOF',
  ].join('\r\n')
const block = (name, entities) => [0, 'BLOCK', 2, name, 10, 0, 20, 0, ...entities, 0, 'ENDBLK']
const dxf = dxfOf(block('bolt', entity('CIRCLE', 10, 0, 20, 0, 40, 0.25)), [
  ...line(0, 0, 4, 0),
  ...line(0, 2, 0, 0),
  ...line(0, 2, 4, 2),
  ...entity('ARC', 10, 4, 20, 1, 40, 1, 50, 270, 51, 90),
  ...entity('INSERT', 2, 'bolt', 10, 4, 20, 1, 41, 2, 42, 2),
  ...entity('TEXT', 10, 0, 20, 0, 1, 'A'),
])

describe('SVG', () => {
  it('follows units, transforms, copies, arcs and curves', () => {
    const { shapes, dropped, millimetres } = importSvg(svg)
    expect(millimetres).toBe(0.5)
    expect(shapes.map(({ isHole }) => isHole)).toEqual([false, false, true])
    // A rounded rectangle, a parabolic segment of two thirds of its box, and a circle. Chords cut a little off.
    const exact = [120 * 60 - (4 - Math.PI) * 64, (2 / 3) * 40 * 20, 100 * Math.PI]
    shapes.forEach((each, i) => expect(areaOf(each) / exact[i]).toBeCloseTo(1, 2))
    expect(shapes[2].shape.center.map(Math.round)).toEqual([40, -50])
    expect(dropped).toEqual(['1 × <text>, which has no outline', '1 × line that does not close'])
  })

  it('gives the line of a syntax error', () => {
    expect(() => importSvg('<svg>\n<g>\n</svg>')).toThrow(/at line \d/)
  })

  it('refuses copies that multiply without end', () => {
    expect(() => importSvg('<svg><g id="a"><use href="#a"/><use href="#a"/></g></svg>')).toThrow(/too large/)
  })
})

describe('DXF', () => {
  it('joins loose lines and arcs, and expands blocks', () => {
    const { shapes, dropped, millimetres } = importDxf(dxf)
    expect(millimetres).toBe(25.4)
    expect(areaOf(shapes[0]) / (8 + Math.PI / 2)).toBeCloseTo(1, 2)
    expect(shapes[1]).toMatchObject({
      isHole: true,
      shape: { type: 'circle', radius: expect.closeTo(0.5, 6) },
    })
    expect(dropped).toEqual(['1 × TEXT, which has no outline'])
  })

  it('refuses a block that holds itself', () => {
    const insert = entity('INSERT', 2, 'a', 10, 0, 20, 0)
    expect(() => importDxf(dxfOf(block('a', insert), insert))).toThrow(/too large/)
  })
})

it('reads its own outlines back at true scale', () => {
  for (const imported of [importDxf(outlineDxf([triangle], 'm')), importSvg(outlineSvg([triangle], 'm'))]) {
    expect(imported.shapes[0].shape.points).toEqual(
      triangle.map((point) => point.map((value) => expect.closeTo(value, 9))),
    )
    expect(imported.millimetres).toBeCloseTo(1000, 6)
  }
})

describe('CSV', () => {
  it.each([
    '0,0\n4.5,0\n0,-2\n',
    'Outline of a fin\r\nx (mm);y (mm)\r\n\r\n0;0\r\n4,5;0\r\n;\r\n0;−2',
    '"0","0"\n"4,5","0"\n"0","-2"',
    'n\ty\tx\n1\t0\t0\n2\t0\t4.5\n3\t-2\t0',
    '0 0\r4.5  0\r0 -2\r0 0',
  ])('reads %j', (text) => {
    expect(importCsv(text).shapes[0].shape.points).toEqual(triangle)
  })

  it('names the line that is ambiguous or broken', () => {
    expect(() => importCsv('0,5,1,5\n2,5,3,5\n1,1,1,1')).toThrow(/Line 1 .* decimal commas/)
    expect(() => importCsv('0,0\n1,0\nn/a,2\n')).toThrow(/Line 3/)
    expect(() => importCsv('x,y\nn/a,2\n0,0\n1,0\n1,1')).toThrow(/Line 2/)
  })
})

it('takes the dark, opaque pixels of a mask', () => {
  const pixels = Uint8ClampedArray.of(0, 0, 0, 255, 255, 255, 255, 255, 0, 0, 0, 0, 60, 0, 0, 255)
  expect(importMask({ width: 2, height: 2, pixels }, 2, false).shapes[0].shape.rows).toEqual(['#.', '.#'])
})

describe('STL', () => {
  const prism = extrude([triangle.toReversed()], 3)
  const facets = Array.from({ length: 8 }, (_, facet) => {
    const corners = [...prism.triangles.subarray(3 * facet, 3 * facet + 3)].map((vertex) =>
      prism.positions.subarray(3 * vertex, 3 * vertex + 3).join(' '),
    )
    return `facet normal 0 0 0\nouter loop\nvertex ${corners.join('\nvertex ')}\nendloop\nendfacet\n`
  })

  it('reads text and binary alike, also binary that starts with "solid"', () => {
    const binary = Buffer.from(encodeStl(prism, ''))
    binary.write('solid ')
    expect(importSurface(Buffer.from(`solid a\n${facets.join('')}endsolid`))).toEqual(importSurface(binary))
    expect(importSurface(binary).bounds).toEqual({ min: [0, -2, 0], max: [4.5, 0, 3] })
  })

  it('refuses an open surface', () => {
    expect(() => importSurface(Buffer.from(facets.slice(1).join('')))).toThrow(/hole/)
  })
})

it.each([
  ['SVG', importSvg, svg],
  ['DXF', importDxf, dxf],
  ['CSV', importCsv, 'x;y\n0;0\n4,5;0\n0;-2\n1;1'],
  [
    'STL',
    (text) => importSurface(Buffer.from(text, 'latin1')),
    Buffer.from(encodeStl(extrude([triangle.toReversed()], 1), '')).toString('latin1'),
  ],
])('gives shapes or a message for any damaged %s', (_, read, text) => {
  const edit = fc.tuple(
    fc.nat(text.length),
    fc.nat(12),
    fc.constantFrom('', '\n', '1e999', '-', '"', '<', 'NaN', '0', '\0', '99999999'),
  )
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
    try {
      const { shapes } = read(
        edits.reduce(
          (damaged, [at, length, put]) => damaged.slice(0, at) + put + damaged.slice(at + length),
          text,
        ),
      )
      return !JSON.stringify(shapes).includes('null')
    } catch (error) {
      if (error instanceof InputError) return true
      throw error
    }
  })
  fc.assert(property, { seed: 3, numRuns: 500, endOnFailure: true })
})
