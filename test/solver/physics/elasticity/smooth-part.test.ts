import { expect, it } from 'vitest'
import { drawField } from '@/figures/field/field-scene'
import { lightTheme } from '@/figures/theme'
import { drawVolume } from '@/figures/volume/volume-scene'
import { serialize } from '@/model/core/markup'
import { sampleCells } from '@/solver/mesh/grid'
import { bodyOf } from '@/solver/physics/elasticity/body'
import { loadContacts, portContacts } from '@/solver/physics/elasticity/contacts'
import { smoothPartOf } from '@/solver/physics/elasticity/part/smooth-part'
import { paintedPartFigure } from '@/solver/studies/topology/layout/part-figures'
import { sceneOf } from '@/solver/studies/topology/layout/scene'
import { exportResult } from '@/workspace/export/export'
import { box, cantilever } from '../../../support/layouts'
import { runOf } from '../../../support/parts'
import { prepare, projectOf } from '../../../support/solve'

/** The part of a design that is given as a function of position. */
async function partOf(project, isSolid) {
  const { input } = await prepare(project)
  const body = bodyOf(input)
  const density = sampleCells(body.grid, (point) => Number(isSolid(...point)))
  return { body, ...smoothPartOf(body, input.loads ? loadContacts(input) : portContacts(input), density) }
}

const beam = (size, study, shapes) => cantilever(size, { cells: size, ...study }, shapes)

it.each([[[30, 20]], [[30, 20, 4]]])(
  'leaves out an island and names its support, in a box of %j',
  async (size) => {
    const supports = [{ at: { x: 0, y: [6, 14] } }, { at: { x: [10, 12], y: 20 } }]
    const isSolid = (x, y) => Math.abs(y - 10) < 3 || (y > 17 && Math.abs(x - 11) < 3)
    const { pieces, volume, unusedSupports, warnings } = await partOf(beam(size, { supports }), isSolid)
    expect([pieces.length, unusedSupports]).toEqual([1, [1]])
    expect(volume).toBeCloseTo(0.3, 1)
    expect(warnings).toEqual([
      expect.stringMatching(/^Support 2 ends up unused.*"Keep joined" \(supports\[1\]\.keepJoined\)/),
      expect.stringMatching(/leaves out 1 loose piece/),
    ])
  },
)

it('keeps the largest piece, with a warning, if no piece joins the load to a support', async () => {
  const { pieces, volume, warnings } = await partOf(beam([30, 20]), (x) => x < 18 || x > 24)
  expect([pieces.length, volume]).toEqual([1, expect.closeTo(0.6, 1)])
  expect(warnings[0]).toMatch(/no longer reaches a support.*loads\[0\]\.pad/)
})

it('fills a pore of the design, and keeps a drawn hole that is smaller', async () => {
  const hole = { type: 'circle', role: 'void', center: [20, 5], radius: 0.2 }
  const isSolid = (x, y) => (y < 15 ? Math.hypot(x - 10.5, y - 5.5) > 0.1 : 0)
  const { shape, warnings } = await partOf(beam([30, 20], {}, [hole]), isSolid)
  expect(shape.outlines).toHaveLength(2)
  expect(warnings).toEqual([expect.stringMatching(/fills 1 hole/)])
})

it('warns of a load that lies partly off the part, on export too', async () => {
  const loads = [{ at: { y: 10 }, force: [0, -1] }]
  const run = await runOf(beam([30, 10], { loads, start: 'x < 21', volume: 1, maxIterations: 0 }))
  const warning = run.warnings.find((text) => /lies partly off the part: 2\d % .*loads\[0\]\.pad/.test(text))
  for (const format of ['dxf', 'stl', '3mf', 'inp'])
    expect((await exportResult(run, format, {})).notes).toContain(`Warning: ${warning}`)
})

it('joins the members of a mechanism that meet at one node, and not those that a slot parts', async () => {
  const study = {
    kind: 'mechanism',
    cells: [20, 20],
    supports: [{ at: { x: 0 } }],
    input: { at: { x: 5, y: 0 }, force: [0, 1] },
    output: { at: { x: 20, y: 15 }, direction: [1, 0], spring: 1 },
  }
  const project = projectOf(study, box([20, 20]))
  const hinged = await partOf(project, (x, y) => (x < 10 && y < 10) || (x > 10 && y > 10 && y < 17))
  expect([hinged.pieces.length, hinged.dropped.length]).toEqual([1, 0])
  expect(hinged.warnings).toEqual([expect.stringMatching(/hingeWidth/)])
  const slotted = await partOf(project, (x) => x < 10 || x > 11)
  expect(slotted.dropped).toHaveLength(1)
})

it.each([[[30, 20]], [[30, 20, 4]]])(
  'paints the part alone and marks its peak, in a box of %j',
  async (size) => {
    const part = await partOf(beam(size), (x, y) => Math.abs(y - 10) < 3)
    const peak = { point: [30, 13, 2].slice(0, size.length), text: '13 <MPa>' }
    const paint = { label: 'Height', valueAt: ([, y]) => y, peak }
    const figure = paintedPartFigure(sceneOf(part.body, []), part, { name: 'a', title: 'A' }, paint)
    expect(Math.abs(figure.colour.range[1] - 13)).toBeLessThan(0.3)
    const options = { width: 400, height: 300, theme: lightTheme, units: 'none' }
    const { nodes } = (size.length === 2 ? drawField : drawVolume)(figure, options)
    expect(nodes.map(serialize).join('')).toContain('13 &lt;MPa&gt;')
  },
)

it('keeps the densities as the data of the figure that shows the part', async () => {
  const { figures, arrays } = await runOf(beam([30, 10], { maxIterations: 10 }))
  expect(figures[0]).toMatchObject({ name: 'design', outline: { fill: 'solid' } })
  for (const name of ['design', 'density'])
    expect(figures.find((figure) => figure.name === name).grid.values).toEqual(
      Float32Array.from(arrays.density.data),
    )
  expect(new Set(arrays.thresholded.data)).toEqual(new Set([0, 1]))
})
