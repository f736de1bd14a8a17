// The built shell under Node, with a stand-in for Electron and Chromium as its window. The built preload runs in the
// page, and every message between the two goes through V8's serializer, as it does in Electron.
import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { deserialize, serialize } from 'node:v8'
import { expect, vi } from 'vitest'
import * as electron from '../../main/electron-stand-in'
import { openPage } from '../../support/browser.js'

/** Chromium has no `app:` scheme. It asks for this address in its place, and the request never leaves the browser. */
const standInAddress = 'https://fieldform.test/'
const cloned = (message) => deserialize(serialize(message))

/** Runs in the page, before its own scripts. */
function runPreload(preload) {
  const listeners = []
  window.hearShell = (channel, message) =>
    listeners.forEach((entry) => entry.channel === channel && entry.listener({}, message))
  const ipcRenderer = {
    invoke: async (...message) => window.invokeShell(structuredClone(message)),
    send: (...message) => void window.tellShell(structuredClone(message)),
    on: (channel, listener) => listeners.push({ channel, listener }),
  }
  const contextBridge = { exposeInMainWorld: (name, api) => (window[name] = api) }
  const webUtils = { getPathForFile: (file) => window.droppedPaths?.get(file) ?? '' }
  preload(() => ({ contextBridge, ipcRenderer, webUtils }))
}

async function connect(page, window) {
  const { seen, ipcMain } = electron
  const [[address]] = window.loadURL.mock.calls
  const event = { sender: window.webContents, senderFrame: { parent: null, url: address } }
  await page.route(`${standInAddress}**`, async (route) => {
    const response = await seen.handlers.get('app:')({
      url: route.request().url().replace(standInAddress, address),
    })
    const body = Buffer.from(await response.arrayBuffer())
    await route.fulfill({ status: response.status, headers: Object.fromEntries(response.headers), body })
  })
  await page.exposeFunction('invokeShell', async ([channel, ...message]) =>
    cloned(await seen.handlers.get(channel)(event, ...cloned(message))),
  )
  await page.exposeFunction('tellShell', ([channel, ...message]) =>
    ipcMain.emit(channel, event, ...cloned(message)),
  )
  let sent = Promise.resolve()
  window.webContents.send.mockImplementation((...message) => {
    const copy = cloned(message)
    sent = sent.then(() => page.evaluate((own) => window.hearShell(...own), copy)).catch(() => {})
  })
  const preload = readFileSync(window.options.webPreferences.preload, 'utf8')
  await page.addInitScript(`(${runPreload})((require) => { ${preload} })`)
}

export async function startShell(browser, { folder, home }, options, args = []) {
  const { app, dialog, ipcMain, seen, shell } = electron
  vi.resetModules()
  vi.doMock('electron', () => electron)
  vi.stubEnv('FIELDFORM_HOME', home)
  vi.spyOn(process, 'argv', 'get').mockReturnValue(['electron', ...args])
  for (const emitter of [app, ipcMain]) emitter.removeAllListeners()
  const before = seen.windows.length
  await import(resolve('out/main/shell.js'))
  await expect.poll(() => seen.windows.length).toBe(before + 1)
  const window = seen.windows.at(-1)
  const page = await openPage(browser, standInAddress, options, (blank) => connect(blank, window))
  return {
    page,
    window,
    shell,
    answerSaveDialog: async (name) =>
      void dialog.showSaveDialog.mockResolvedValueOnce({ filePath: join(folder, name) }),
    async stop() {
      dialog.showMessageBox.mockImplementation(async (_, { buttons }) => ({ response: buttons.length - 2 }))
      window.close()
      await expect.poll(() => window.destroy.mock.calls.length, { timeout: 60_000 }).toBe(1)
      await page.close()
    },
  }
}
