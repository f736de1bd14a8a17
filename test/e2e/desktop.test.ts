// What the desktop adds to the window, through the built shell.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, vi } from 'vitest'
import { app, powerSaveBlocker } from '../main/electron-stand-in'
import { smallBeam } from '../support/projects'
import { patience, useWindow } from './window'

const openWindow = useWindow()

/** Drops a file on the window. Under the shell, the preload can learn its path. */
function drop(page, path) {
  const file = { path, name: path.split(/[/\\]/).at(-1), text: readFileSync(path, 'utf8') }
  return page.evaluate(({ path, name, text }) => {
    const dataTransfer = new DataTransfer()
    dataTransfer.items.add(new File([text], name))
    window.droppedPaths = new Map([[dataTransfer.files[0], path]])
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }))
  }, file)
}

function written({ folder }, name, text) {
  writeFileSync(join(folder, name), text)
  return join(folder, name)
}

it.each([
  ['shell', /^beam\.fieldform – Fieldform$/],
  ['serve', /\(not saved\) – Fieldform$/],
])('opens a project and imports a drawing that are dropped, under %s', async (host, title) => {
  const { page, user, served } = await openWindow({ host })
  const outline = written(served, 'hole.csv', 'x,y\n1,1\n5,1\n5,4\n')
  await page.getByRole('searchbox').waitFor()
  await drop(page, outline)
  await page.getByText('To import hole.csv, start a study').waitFor()
  await drop(page, written(served, 'beam.fieldform', JSON.stringify(smallBeam())))
  await expect.poll(() => page.title(), patience).toMatch(title)
  await user.control('button', /^Import from/).waitFor()
  await drop(page, outline)
  await page.getByRole('heading', { name: 'Import hole.csv' }).waitFor()
})

it('undoes by its own keys, shows a run on the taskbar, and finds an export', async () => {
  const { page, user, served, window, shell } = await openWindow({ host: 'shell' })
  await user.openExample('cantilever-with-hole')
  await user.saveAs('pipe')
  await user.type('Volume fraction', 0.4)
  await expect.poll(() => page.title(), patience).toBe('• pipe.fieldform – Fieldform')
  await page.keyboard.press('ControlOrMeta+z')
  await expect.poll(() => user.control('textbox', 'Volume fraction').inputValue(), patience).toBe('0.5')
  await page.keyboard.press('ControlOrMeta+Enter')
  await user.resultOf('Run 1').waitFor()
  const bars = window.setProgressBar.mock.calls.flat()
  expect([bars.some((bar) => bar > 0 && bar < 1), bars.at(-1)]).toEqual([true, -1])
  expect(powerSaveBlocker.stop.mock.calls.length).toBe(powerSaveBlocker.start.mock.calls.length)
  await user.press('Export…')
  await user.control('radio', /^DXF/).check()
  expect(String(await user.exported('part.dxf', () => user.press('Export')))).toContain('POLYLINE')
  await page.getByRole('button', { name: 'Show in folder' }).click()
  await expect.poll(() => shell.showItemInFolder.mock.calls.at(-1)).toEqual([join(served.folder, 'part.dxf')])
})

it('keeps the release of Alt from the menu bar after a drag, and only then', async () => {
  const { page } = await openWindow({ host: 'shell' })
  await page.getByRole('searchbox').waitFor()
  await page.evaluate(() => {
    window.taken = []
    window.addEventListener('keyup', (event) => window.taken.push(event.defaultPrevented))
  })
  await page.keyboard.down('Alt')
  await page.mouse.click(3, 300)
  await page.keyboard.up('Alt')
  await page.keyboard.press('Alt')
  expect(await page.evaluate(() => window.taken)).toEqual([true, false])
})

it('passes its self-test, which writes a report', async () => {
  const printed = vi.spyOn(console, 'log').mockImplementation(() => {})
  await openWindow({ host: 'shell', args: ['--self-test'] })
  await expect.poll(() => app.exit.mock.calls, patience).toEqual([[0]])
  const [, path] = /Its report is (.*)/.exec(printed.mock.calls.at(-1)[0])
  expect(readFileSync(path, 'latin1')).toMatch(/^%PDF/)
})
