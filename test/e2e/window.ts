import { afterAll, beforeAll, expect, onTestFinished } from 'vitest'
import { launchBrowser, openPage, ServedFolder, userOf } from '../support/browser.js'

/** Gives each test of a file a fresh server and page. A fault in the page fails the test. */
export function useWindow() {
  let browser
  beforeAll(async () => void (browser = await launchBrowser()))
  afterAll(() => browser?.close())
  return async (options = {}) => {
    const served = await new ServedFolder().start()
    const page = await openPage(browser, served.address, options)
    onTestFinished(async () => {
      if (process.env.FIELDFORM_LAST_SCREEN)
        await page.screenshot({ path: process.env.FIELDFORM_LAST_SCREEN })
      await page.close()
      await served.dispose()
      expect(page.faults).toEqual([])
    })
    return { served, page, user: userOf(page) }
  }
}

export const patience = { timeout: 60_000 }
