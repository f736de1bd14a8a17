import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest'
import { launchBrowser, openPage, ServedFolder, userOf } from '../support/browser.js'
import { canRunElectron, startElectron } from './hosts/electron'
import { startShell } from './hosts/shell'

async function startServe(browser, served, options) {
  const page = await openPage(browser, (await served.start()).address, options)
  return { page, stop: () => page.close() }
}

const starters = { serve: startServe, shell: startShell, electron: startElectron }

/** The hosts that this machine has. Where Electron is required, its absence fails the tests. */
export const hosts = [
  'serve',
  'shell',
  ...(canRunElectron || process.env.FIELDFORM_REQUIRE_ELECTRON ? ['electron'] : []),
]

/** On the desktop, a file is named in a native dialog, and an export is written and not downloaded. */
function withNativeDialogs(user, { page, answerSaveDialog }, folder) {
  user.saveAs = async (name) => {
    await answerSaveDialog(`${name}.fieldform`)
    await page.keyboard.press('ControlOrMeta+s')
    await page.getByText(`${name}.fieldform, saved`).waitFor()
  }
  user.exported = async (name, press) => {
    await answerSaveDialog(name)
    await press()
    await page.getByText(`Wrote ${join(folder, name)}`).waitFor()
    return readFileSync(join(folder, name))
  }
}

/** Gives each test of a file a fresh host and page. A fault in the page fails the test. */
export function useWindow() {
  let browser
  beforeAll(async () => void (browser = await launchBrowser()))
  afterAll(() => browser?.close())
  return async ({ host = 'serve', args, ...options } = {}) => {
    const served = new ServedFolder()
    const started = await starters[host](browser, served, options, args)
    const { page } = started
    onTestFinished(async () => {
      if (process.env.FIELDFORM_LAST_SCREEN)
        await page.screenshot({ path: process.env.FIELDFORM_LAST_SCREEN })
      await started.stop()
      await served.dispose()
      expect(page.faults).toEqual([])
    })
    const user = userOf(page)
    if (started.answerSaveDialog) withNativeDialogs(user, started, served.folder)
    return { ...started, served, user }
  }
}

export const patience = { timeout: 60_000 }
