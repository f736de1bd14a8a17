// No work is lost to a second tab, a server that stops, or an action that has outlived its object.
import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { openPage, userOf } from '../support/browser.js'
import { savedProject, smallBeam } from '../support/projects'
import { useWindow } from './window'

const openWindow = useWindow()

it('keeps a project in its tab, pauses while the server is away, and recovers an open wizard', async () => {
  const { page, user, served } = await openWindow()
  const autosaved = (text) =>
    page.waitForResponse(
      (response) => response.url().endsWith('autosave') && response.request().postData().includes(text),
    )
  await user.press('New study')
  await user.press(/^Structural topology/)
  await user.press(/^Cantilever/)
  await user.press(/Review$/)
  await Promise.all([autosaved('Half done'), user.type('Title', 'Half done')])

  const second = await openPage(page.context().browser(), served.address)
  await second.locator('[data-example]').first().waitFor()
  expect(await userOf(second).control('button', 'Discard').count()).toBe(0)

  await served.kill()
  await page.getByRole('alertdialog', { name: 'The server does not answer' }).waitFor()
  await page.keyboard.type('lost')
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByText('Download a copy').click(),
  ])
  expect(JSON.parse(readFileSync(await download.path(), 'utf8')).studies[0].title).toBe('Half done')

  await second.goto((await served.start()).address)
  await userOf(second).press('Recover')
  await userOf(second).press(/Review$/)
  expect(await userOf(second).control('textbox', 'Title').inputValue()).toBe('Half done')
  await second.close()
})

it('undoes only the deletion, deletes only what is selected, and keeps the settings of a redrawn port', async () => {
  const { page, user, served } = await openWindow()
  const supports = [3, 9].map((y) => ({ at: { x: 0, y }, fix: 'all' }))
  const output = { at: { x: 36, y: 6 }, direction: [0, 1], spring: 7 }
  const lever = {
    id: 'lever',
    kind: 'mechanism',
    geometry: 'beam',
    supports,
    input: { at: { x: 18, y: 12 }, force: [0, '-load'] },
    output,
  }
  const { file } = savedProject(
    smallBeam({}, { studies: [lever, ...smallBeam().studies] }),
    'mine.fieldform',
    served.folder,
  )
  await user.press('Open…')
  await user.press('mine.fieldform')
  await page.locator('[data-field="supports[0]"]').first().click({ force: true })
  await user.press('Remove Support 1')
  await page.getByRole('application', { name: 'Drawing' }).press('Delete')
  await page.getByTitle('What should move.').click()
  await user.clickAt([30, 4])

  await user.menu(/^Actions for beam/, 'Delete')
  await user.type("Poisson's ratio", 0.25)
  await page.getByRole('status').getByRole('button', { name: 'Undo' }).click()
  await user.press('Save')
  await page.getByText('mine.fieldform, saved').waitFor()
  expect(JSON.parse(readFileSync(file, 'utf8')).studies).toMatchObject([
    { supports: [supports[1]], output: { ...output, at: { x: 30, y: 4 } }, material: { nu: 0.25 } },
    { id: 'beam' },
  ])
})
