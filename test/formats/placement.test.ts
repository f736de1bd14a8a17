import { expect, it } from 'vitest'
import { importDxf } from '@/formats/dxf/dxf'
import { defaultScale, withDrawing } from '@/formats/placement'
import { selectPieces } from '@/formats/selection'
import { checkGeometry } from '@/model/geometry/check'
import { roleFunction } from '@/model/geometry/containment'
import { geometrySchema } from '@/model/geometry/schema'
import { rasterize } from '@/workspace/export/images'
import { readDrawing } from '@/workspace/import/read-drawing'
import { circle, dxfFile, polyline } from '../support/dxf-file.js'

// In inches: 5 × 2 with a round end, far from the origin.
const lug = importDxf(
  dxfFile(
    [
      polyline([
        [10, 20],
        [14, 20, 1],
        [14, 22],
        [10, 22],
      ]),
      circle(14, 21, 0.5),
    ],
    { units: 1 },
  ),
)

function placed(written, choices = {}) {
  const geometry = geometrySchema.parse(written)
  const selection = selectPieces(lug, [], geometry.shapes)
  const scale = defaultScale(lug, selection, geometry, 'mm-N-MPa')
  const result = geometrySchema.parse(
    withDrawing(written, geometry, selection, { scale, role: 'design', position: 'fit', ...choices }),
  )
  expect(checkGeometry(result)).toEqual([])
  return result
}

it("fits the domain in the project's unit, and designs only inside the outline however large the domain grows", () => {
  const domain = placed({ type: 'domain', size: [1, 1] })
  expect(domain).toMatchObject({
    size: [127, 50.8],
    shapes: [{ name: 'outline' }, { center: [101.6, 25.4], radius: 12.7 }],
  })
  const roleAt = roleFunction({ ...domain, size: [300, 300] })
  expect(
    [
      [126, 25],
      [126, 2],
      [200, 200],
      [101, 25],
    ].map(roleAt),
  ).toEqual(['design', 'void', 'void', 'void'])
})

it('gives new names beside earlier shapes', () => {
  const twice = placed(placed({ type: 'domain', size: [1, 1] }))
  expect(twice.shapes.map(({ name }) => name)).toEqual(['outline', 'hole 1', 'outline 2', 'hole 2'])
})

it('centres a keep-out in the domain that is there', () => {
  const domain = placed({ type: 'domain', size: [20, 10] }, { scale: 1, role: 'void', position: 'centre' })
  expect(domain).toMatchObject({
    size: [20, 10],
    shapes: [{ role: 'void' }, { role: 'design', center: [11.5, 5] }],
  })
  expect(domain.background).toBeUndefined()
})

it('extrudes into a 3D domain, where a circle is a cylinder', () => {
  expect(placed({ type: 'domain', size: [1, 1] }, { depth: 8 })).toMatchObject({
    size: [127, 50.8, 8],
    shapes: [
      { type: 'extrusion', range: [0, 8], bulges: [0, 1, 0, 0] },
      { type: 'cylinder', center: [101.6, 25.4, 4], length: 8 },
    ],
  })
})

it('flattens arcs for a cell, and fills holes with its background', () => {
  const { shapes } = placed({ type: 'cell', background: 12 })
  expect(shapes.map(({ epsilon }) => epsilon)).toEqual([1, 12])
  expect(shapes[0].points.length).toBeGreaterThan(40)
  expect(shapes[1].radius).toBe(0.08)
})

it("takes a picture's dark or light pixels", async () => {
  const image = await rasterize(
    '<svg xmlns="http://www.w3.org/2000/svg" width="3" height="2"><path d="M0 0h2v1H0z"/></svg>',
  )
  const rowsOf = async (light) => (await readDrawing('a.png', image.asPng(), { light })).pieces[0].shape.rows
  expect([await rowsOf(false), await rowsOf(true)]).toEqual([
    ['##.', '...'],
    ['..#', '###'],
  ])
})
