import { expect, it } from 'vitest'
import { importStl } from '@/formats/solids/stl-body'

const [o, x, y, z] = [
  [0, 0, 0],
  [6, 0, 0],
  [0, 6, 0],
  [0, 0, 6],
]
const facets = [
  [o, y, x],
  [o, x, z],
  [o, z, y],
  [x, y, z],
]

function textFile(list) {
  const facetOf = (corners) =>
    `facet normal 0 0 0\nouter loop\n${corners.map((corner) => `vertex ${corner.join(' ')}\n`).join('')}endloop\nendfacet\n`
  return Buffer.from(`solid a\n${list.map(facetOf).join('')}endsolid`)
}

it('reads text and binary alike, also binary that starts with "solid"', () => {
  const binary = Buffer.alloc(84 + 50 * facets.length)
  binary.write('solid ')
  binary.writeUInt32LE(facets.length, 80)
  facets.forEach((corners, facet) =>
    corners.flat().forEach((value, i) => binary.writeFloatLE(value, 96 + 50 * facet + 4 * i)),
  )
  expect(importStl(binary)).toEqual(importStl(textFile(facets)))
  expect(importStl(binary).pieces[0]).toMatchObject({ measure: 36, bounds: { min: o, max: [6, 6, 6] } })
})

it.each([
  ['corners that miss by the last bit', facets.with(0, [[-3e-16, 0, 0], y, x])],
  ['corners that miss by the sixth digit', facets.with(0, [o, y, [6.00001, 0, 0]])],
  ['a facet that faces inwards', facets.with(0, [o, x, y])],
  ['a body that is inside out', facets.map((corners) => corners.toReversed())],
  ['a repeated and an empty facet', [...facets, facets[1], [x, x, y]]],
])('mends %s', (_, list) => {
  const [{ measure, shape }] = importStl(textFile(list)).pieces
  expect(measure).toBeCloseTo(36, 3)
  expect([shape.vertices.length, shape.triangles.length]).toEqual([12, 12])
})

it('refuses an open surface', () => {
  expect(() => importStl(textFile(facets.slice(1)))).toThrow(/hole/)
})
