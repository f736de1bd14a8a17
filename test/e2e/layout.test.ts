// The window's panes, tree, rows, help and palette.
import { expect, it } from 'vitest'
import { patience, useWindow } from './window'

const openWindow = useWindow()

it('finds an example in either spelling, hides what does not apply, and explains a field', async () => {
  const { page, user } = await openWindow()
  await page.locator('[data-example]').first().waitFor()
  await page.keyboard.press('Control+k')
  await user.control('combobox', 'Search').fill('optimisation mbb-beam')
  await page.keyboard.press('Enter')

  const threshold = page.locator('[data-path$="method.threshold"]')
  await user.choose('Heaviside projection', 'Tanh')
  expect(await threshold.count()).toBe(1)
  await user.choose('Heaviside projection', 'None')
  expect(await threshold.count()).toBe(0)

  expect(await user.control('textbox', 'Force y').count()).toBe(0)
  await page.locator('[data-field="loads[0]"]').first().click({ force: true })
  await user.control('textbox', 'Force y').waitFor()

  await user.control('textbox', 'Filter radius').press('F1')
  expect(await page.locator('dialog .mention').innerText()).toContain('radius')
  expect(await page.getByRole('note').innerText()).toContain('minimum length scale')
  expect(await page.locator('dialog math').count()).toBeGreaterThan(0)
  await page.locator('dialog a[href="../surfaces.md#verification"]').click()
  await user.control('heading', 'Verification').waitFor()
  await user.press('Close')

  await user.control('treeitem', 'Studies').click()
  expect(await user.control('treeitem', 'Stiffest beam').count()).toBe(0)
  await user.control('treeitem', 'beam').click({ button: 'right' })
  await page.getByRole('menuitem').filter({ hasText: 'Duplicate' }).click()
  await expect.poll(() => user.control('treeitem', /^beam/).count(), patience).toBe(2)

  const edge = user.control('separator', 'Width of the settings pane')
  const { x } = await edge.boundingBox()
  await page.mouse.move(x + 2, 200)
  await page.mouse.down()
  await page.mouse.move(x + 82, 200)
  await page.mouse.up()
  await user.press('Hide the project tree')
  await page.reload()
  await user.control('button', 'Show the project tree').waitFor()
  expect(await edge.getAttribute('aria-valuenow')).toBe('400')
})
