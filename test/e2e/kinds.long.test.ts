// With FIELDFORM_SCREENS set to a folder, each step and figure is saved there as a picture.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { kinds } from '@/model/kinds'
import { stepsOf } from '@/model/project/new-study'
import { useWindow } from './window'

const openWindow = useWindow()

it.for(kinds)('takes $name from its wizard to its figures and report', async (kind) => {
  const { page, user } = await openWindow()
  page.setDefaultTimeout(300_000)
  let count = 0
  async function look() {
    await page.waitForTimeout(process.env.FIELDFORM_SCREENS ? 1200 : 200)
    const text = await page.locator('body').innerText()
    expect.soft(text.match(/.{0,40}(NaN|undefined|\[object).{0,20}/g)).toBeNull()
    const name = `${kind.name}-${String(count++).padStart(2, '0')}.png`
    if (process.env.FIELDFORM_SCREENS)
      await page.screenshot({ path: join(process.env.FIELDFORM_SCREENS, name) })
  }

  await user.press('New study')
  await user.press(kind.title)
  await look()
  await page.locator('dialog[open] .cards button').first().click()
  for (let step = 0; step < stepsOf(kind).length; step++) {
    await look()
    await user.press('Next')
  }
  await user.press('Add and run')
  const result = user.resultOf('Run 1')
  await result.waitFor()
  expect(await result.innerText()).toMatch(/Converged|Finished/)

  // A few figures have tabs, and many have a list.
  const [list, tabs] = [user.control('combobox', 'Figure'), user.control('tablist', 'Figures')]
  await list.or(tabs).waitFor()
  for (const tab of await tabs.getByRole('tab').all()) {
    await tab.click()
    await look()
  }
  for (let index = 0; index < (await list.locator('option').count()); index++) {
    await list.selectOption({ index })
    await look()
  }

  await user.press('Report')
  const [download] = await Promise.all([page.waitForEvent('download'), user.press(/PDF/)])
  expect(readFileSync(await download.path()).toString('latin1', 0, 4)).toBe('%PDF')
})
