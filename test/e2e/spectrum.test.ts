import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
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
  await user.choose('Polarization', 'TE (Hz)')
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
  const [gap] = read('slab.results/bands-001/run.json').results.gaps.TE
  const { status, results } = read('slab.results/transmission-001/run.json')
  expect(status).toBe('converged')
  const inGap = results.T.filter((_, i) => Math.abs(results.frequencies[i] - (gap.from + gap.to) / 2) < 0.02)
  expect(inGap.length).toBeGreaterThan(5)
  expect(Math.max(...inGap.flat())).toBeLessThan(1e-3)
})
