import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { savedProject, smallCrystal } from '../support/projects'
import { textBoxes } from '../support/text-boxes'
import { useWindow } from './window'

const openWindow = useWindow()

it('exports a diagram as it is zoomed, and a clicked mode alone and in the report', async () => {
  const { page, user, served } = await openWindow()
  savedProject(smallCrystal(), 'rods.fieldform', served.folder)
  await user.press('Open…')
  await user.press('rods.fieldform')
  await user.press('Run')
  await user.resultOf('Run 1').waitFor()
  async function downloaded(button) {
    const [download] = await Promise.all([page.waitForEvent('download'), user.press(button)])
    return readFileSync(await download.path(), 'utf8')
  }
  async function exportedTexts(button) {
    await user.press(button)
    await user.control('radio', 'SVG image').check()
    return textBoxes(await downloaded('Export')).map(({ text }) => text)
  }

  const diagram = user.resultOf('Run 1').getByRole('application', { name: 'Band diagram' })
  await user.press('Fill the window')
  await expect.poll(async () => (await diagram.boundingBox()).width).toBe(1280)
  expect(await exportedTexts('Export…')).toEqual(expect.arrayContaining(['Γ', '0']))
  await diagram.press('+')
  await diagram.press('+')
  const zoomed = await exportedTexts('Export…')
  expect(zoomed).toContain('X')
  expect(zoomed).not.toContain('Γ')

  await diagram.press('0')
  const { width, height } = await diagram.boundingBox()
  await diagram.click({ position: { x: 0.08 * width, y: 0.87 * height } })
  await page.locator('aside canvas').waitFor()
  expect(await exportedTexts('Export this answer…')).toContainEqual(expect.stringMatching(/^Re E/))
  await user.press('Add to the report')
  await page.keyboard.press('Escape')
  await user.press('Report')
  expect(await downloaded('Save as HTML')).toMatch(/TM[^<]* band 1 at/)
})
