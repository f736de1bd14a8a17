import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { savedProject } from '../support/projects'
import { projectOf } from '../support/solve'
import { useWindow } from './window'

const openWindow = useWindow()

it("goes from a band diagram to that crystal's spectrum without redrawing it", async () => {
  const { page, user, served } = await openWindow()
  await user.press('New study')
  await user.press('Band diagram')
  await user.press('Air holes in silicon')
  await user.press('Next')
  await user.type('Radius', 0.33)
  await user.press(/Review/)
  await user.press('Add and run')
  await user.resultOf('Run 1').waitFor()

  await user.press('Next study…')
  await user.press('Transmission')
  await user.press('cell')
  await user.press(/Light/)
  await user.press(/Review/)
  await user.press('Add and run')
  await page.locator('[data-result="stopBands"]').waitFor()
  const spectrum = page.getByRole('application', { name: 'Spectrum beside the bands' })
  await spectrum.locator('canvas').waitFor()
  const { width, height } = await spectrum.boundingBox()
  await spectrum.click({ position: { x: 0.8 * width, y: 0.75 * height } })
  await page.locator('aside canvas').waitFor()
  expect(await page.locator('aside').innerText()).toMatch(/Field at a\/λ = 0\.1/)

  await user.saveAs('slab')
  const read = (name) => JSON.parse(readFileSync(join(served.folder, name), 'utf8'))
  const { geometries, studies } = read('slab.fieldform')
  expect(geometries).toEqual({
    cell: expect.objectContaining({ shapes: [expect.objectContaining({ radius: 0.33 })] }),
  })
  expect(studies.map(({ kind, geometry }) => [kind, geometry])).toEqual([
    ['bands', 'cell'],
    ['transmission', 'cell'],
  ])
  // The crystal's wider gap is TE.
  expect(studies[1].polarization).toBe('TE')
  const [gap] = read('slab.results/bands-001/run.json').results.gaps.TE
  const { status, results } = read('slab.results/transmission-001/run.json')
  expect(status).toBe('converged')
  const inGap = results.T.filter((_, i) => Math.abs(results.frequencies[i] - (gap.from + gap.to) / 2) < 0.02)
  expect(inGap.length).toBeGreaterThan(5)
  expect(Math.max(...inGap.flat())).toBeLessThan(1e-3)
})

it('draws a supercell and its wave vectors as they are solved, and follows a run with its own numbers', async () => {
  const { page, user, served } = await openWindow()
  const holes = {
    type: 'cell',
    lattice: 'triangular',
    background: 12,
    shapes: [{ type: 'circle', radius: 'r', epsilon: 1 }],
  }
  const supercell = { repeat: [1, 5], changes: [{ remove: true }] }
  const study = {
    kind: 'bands',
    geometry: 'g',
    polarizations: ['TE'],
    bands: 2,
    tolerance: 0.01,
    supercell,
    k: [[0.4, 1]],
  }
  const { file } = savedProject(
    projectOf(study, holes, { parameters: { r: 0.3 } }),
    'guide.fieldform',
    served.folder,
  )
  await user.press('Open…')
  await user.press('guide.fieldform')
  await user.control('tab', 'Unit cell').waitFor()
  await user.tab('Zone and path')
  await page.getByText('Only (0.4, 1)').waitFor()
  await user.press('Usual path')
  await page.getByText('Γ → X', { exact: true }).waitFor()
  await user.press('Run')
  await user.resultOf('Run 1').waitFor()

  await user.control('treeitem', 'r = 0.3').click()
  await user.type('r', 0.2)
  await user.control('treeitem', 'Run 1').click()
  await user.press('Next study…')
  await user.press('Transmission')
  await user.press('g-as-run')
  await user.press(/Review/)
  await user.press('Add the study')
  await user.press('Save')
  await page.getByText('guide.fieldform, saved').waitFor()

  const { geometries, studies } = JSON.parse(readFileSync(file, 'utf8'))
  expect(studies[1].polarization).toBe('TE')
  expect(geometries[studies[1].geometry].shapes[0].radius).toBe(0.3)
})
