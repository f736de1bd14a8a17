import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { corners } from '@/model/geometry/shapes'
import { circle, dxfFile, polyline } from '../support/dxf-file.js'
import { patience, useWindow } from './window'

const openWindow = useWindow()

it('asks what an ambiguous table means, and extrudes the ticked outlines and layers of a drawing', async () => {
  const { page, user, served } = await openWindow()
  async function choose(name, buffer) {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), user.press(/^Import from/)])
    await chooser.setFiles({ name, buffer, mimeType: 'text/plain' })
  }
  const dialogText = () => expect.poll(() => page.locator('dialog').innerText(), patience)
  await user.openExample('mbb-beam')
  await choose('fin.csv', Buffer.from('0,0\n"1,200",0\n0,500'))
  await dialogText().toMatch(/ambiguous/)
  await user.choose('Decimal mark', 'Point: 1,200.5')
  await dialogText().toMatch(/1200 × 500 mm/)
  await user.press('Cancel')

  const entities = [
    polyline(corners(0, 0, 297, 210)),
    polyline(corners(50, 50, 130, 90)),
    circle(70, 70, 5, 8, 'Drill'),
  ]
  await choose('plate.dxf', dxfFile(entities, { layers: [['Drill', 70, 1]] }))
  await user.control('checkbox', 'Drill').check()
  await dialogText().toMatch(/Ø 10/)
  await user.control('checkbox', /297 × 210/).uncheck()
  await user.control('checkbox', 'Extrude it into a 3D domain').check()
  await user.type('Depth', 6)
  await user.press('Import')
  await user.saveAs('plate')
  const { geometries } = JSON.parse(readFileSync(join(served.folder, 'plate.fieldform'), 'utf8'))
  expect(Object.values(geometries)[0]).toMatchObject({
    size: [80, 40, 6],
    background: 'void',
    shapes: [
      { type: 'extrusion', name: 'outline' },
      { type: 'cylinder', name: 'hole 1', center: [20, 20, 3], radius: 5 },
    ],
  })
})
