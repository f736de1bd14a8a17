import fc from 'fast-check'
import { expect, it } from 'vitest'
import { selectPieces } from '@/formats/selection'
import { InputError } from '@/model/core/problem'
import { readDrawing } from '@/workspace/import/read-drawing'
import {
  arc,
  binaryDxfFile,
  block,
  circle,
  dxfFile,
  entity,
  insert,
  line,
  polyline,
} from '../support/dxf-file.js'

const entities = [
  line(0, 0, 4, 0),
  line(0, 2, 0, 0),
  line(0, 2, 4, 2),
  arc(4, 1, 1, 270, 90),
  insert('bolt', 4, 1, 41, 2, 70, 2, 44, -1),
  polyline([
    [1, 1, 0.5],
    [1.5, 1],
    [1, 1.5],
  ]),
  entity('SPLINE', 70, 1, 11, 7, 21, 0, 11, 8, 21, 0, 11, 8, 21, 1),
  entity('HATCH', 92, 0, 72, 2, 10, 9, 20, 9, 40, 1, 50, 0, 51, 360),
]
const svg = `<svg width="10cm" viewBox="0 0 200 100"><style>g > .a { fill: white }</style><defs><circle id="h" r="5"/></defs>
<g transform="translate(10 20) scale(2)"><rect width="60" height="30" rx="4"/><use class="a" href="#h" x="15" y="15"/></g>
<path d="M150 10 q 20 40 40 0 a 9 5 0 0 0 -9 -5z"/></svg>`
const stl = '000 010 100 000 100 001 000 001 010 100 010 001'.replace(/(\d)(\d)(\d) ?/g, 'vertex $1 $2 $3\n')

it.each([
  ['a.svg', svg],
  ['a.dxf', dxfFile(entities, { blocks: [block('bolt', [0, 0], circle(0, 0, 0.2))] }).toString('latin1')],
  ['binary.dxf', binaryDxfFile(entities, 2).toString('latin1')],
  ['a.csv', 'x;y\n0;0\n4,5;0\n0;-2\n-1;-1'],
  ['a.stl', stl],
])('gives shapes or a message for any damaged %s', async (name, text) => {
  const read = async (damaged) => selectPieces(await readDrawing(name, Buffer.from(damaged, 'latin1')))
  expect((await read(text)).measure).toBeGreaterThan(0)
  const edit = fc.tuple(
    fc.nat(text.length),
    fc.nat(6),
    fc.constantFrom('', '\n', '1e999', '-', '"', '<', 'NaN', '0', '\0', '99999999'),
  )
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
    const damaged = edits.reduce(
      (whole, [at, length, put]) => whole.slice(0, at) + put + whole.slice(at + length),
      text,
    )
    try {
      return !JSON.stringify(await read(damaged)).includes('null')
    } catch (error) {
      if (error instanceof InputError) return true
      throw error
    }
  })
  await fc.assert(property, { seed: 3, numRuns: 300, endOnFailure: true })
})
