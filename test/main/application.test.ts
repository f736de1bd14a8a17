import { existsSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest'
import { RunSignals } from '@/main/run-signals'
import { startApplication } from '@/main/start'
import { savedProject, scratchFolder, smallBeam } from '../support/projects'
import {
  app,
  BrowserWindow,
  dialog,
  ipcMain,
  ipcRenderer,
  powerSaveBlocker,
  seen,
  session,
  shell,
} from './electron-stand-in'

vi.mock('electron', () => import('./electron-stand-in'))

beforeEach(() => {
  vi.clearAllMocks()
  vi.stubEnv('FIELDFORM_HOME', scratchFolder())
  for (const emitter of [app, ipcMain]) emitter.removeAllListeners()
})

async function start(...args) {
  await startApplication(resolve('out'), ['electron', ...args])
  const window = seen.windows.at(-1)
  const page = { sender: window.webContents, senderFrame: { parent: null, url: 'app://fieldform/' } }
  const reply = (name, payload, from = page) => seen.handlers.get('request')(from, name, payload)
  return {
    window,
    page,
    reply,
    ask: async (name, payload) => structuredClone(await reply(name, payload)).value,
    listen: () => ipcMain.emit('listening', page),
    events: () => window.webContents.send.mock.calls.map(([, event]) => event),
  }
}

const menuItem = (label) =>
  seen.menu.flatMap(({ submenu = [] }) => submenu).find((item) => item.label === label)

it('opens one sandboxed window that can go nowhere', async () => {
  const { window } = await start()
  expect(window.options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  })
  expect(readFileSync(window.options.webPreferences.preload, 'utf8').match(/require\(.*?\)/g)).toEqual([
    'require("electron")',
  ])
  expect(window.webContents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: 'deny' })
  const navigation = { preventDefault: vi.fn() }
  window.webContents.emit('will-navigate', navigation)
  expect(navigation.preventDefault).toHaveBeenCalled()
  expect(session.defaultSession.setPermissionCheckHandler.mock.calls[0][0](null, 'media')).toBe(false)
})

it('serves the page with a strict policy, and nothing else', async () => {
  const { window } = await start()
  const fetchPage = (url) => seen.handlers.get('app:')({ url })
  expect((await fetchPage(window.loadURL.mock.calls[0][0])).headers.get('Content-Security-Policy')).toMatch(
    /^default-src 'self'/,
  )
  for (const url of ['app://fieldform/../main/cli.js', 'app://other/'])
    expect((await fetchPage(url)).status).toBe(404)
})

it('answers only its own page, and only about files that the user chose', async () => {
  const { reply, page, ask } = await start()
  const { file } = savedProject(smallBeam())
  for (const from of [
    { ...page, sender: {} },
    { ...page, senderFrame: null },
    { ...page, senderFrame: { parent: {}, url: page.senderFrame.url } },
  ]) {
    expect((await reply('start', {}, from)).problems).toHaveLength(1)
  }
  expect((await reply('open', { path: file })).problems[0].problem).toMatch(/not chosen/)
  dialog.showOpenDialog.mockResolvedValue({ filePaths: [file] })
  expect(
    (await ask('open', { path: await ask('choosePath', { purpose: 'open', name: '' }) })).document,
  ).toEqual(smallBeam())
  expect(app.addRecentDocument).toHaveBeenCalledWith(file)
  expect(menuItem('Open recent').submenu).toMatchObject([{ label: 'project.fieldform' }])
})

it('opens files from the desktop, once the page listens', async () => {
  const { events, listen } = await start('--flag', '/a/first.fieldform')
  expect(events()).toEqual([])
  listen()
  app.emit('second-instance', {}, [], '/', { path: '/a/second.fieldform' })
  app.emit('open-file', { preventDefault() {} }, '/a/third.fieldform')
  expect(events().map(({ path }) => path)).toEqual([
    resolve('/a/first.fieldform'),
    '/a/second.fieldform',
    '/a/third.fieldform',
  ])
})

it('hands its file to the first instance, and quits', async () => {
  app.requestSingleInstanceLock.mockReturnValueOnce(false)
  const count = seen.windows.length
  await startApplication(resolve('out'), ['electron', 'b.fieldform'])
  expect(app.requestSingleInstanceLock).toHaveBeenCalledWith({ path: resolve('b.fieldform') })
  expect([app.quit.mock.calls.length, seen.windows.length]).toEqual([1, count])
})

it("sends the menu's commands to the page", async () => {
  const { events, listen } = await start()
  listen()
  expect(menuItem('Save')).toMatchObject({ accelerator: 'CmdOrCtrl+S', registerAccelerator: false })
  menuItem('Save').click()
  expect(events()).toEqual([{ type: 'command', command: 'save' }])
})

it('runs a study in a utility process, saves it, and exports through a dialog', async () => {
  const { ask, events } = await start()
  const folder = scratchFolder()
  const { project, document } = await ask('create', { document: smallBeam() })
  await ask('run', { project, document, study: 'beam' })
  await expect
    .poll(() => events().at(-1).job, { timeout: 60_000 })
    .toMatchObject({ state: 'ended', run: 'beam-001' })
  dialog.showSaveDialog
    .mockResolvedValueOnce({ filePath: join(folder, 'beam') })
    .mockResolvedValueOnce({ filePath: join(folder, 'part.stl') })
  await ask('save', {
    project,
    document,
    path: await ask('choosePath', { purpose: 'save', name: 'a.fieldform' }),
  })
  await ask('export', { project, document, source: { run: 'beam-001' }, format: 'stl', options: {} })
  expect(
    ['beam.fieldform', 'beam.results/beam-001/density.npy', 'part.stl'].filter(
      (name) => !existsSync(join(folder, name)),
    ),
  ).toEqual([])
})

it('asks before it loses unsaved work', async () => {
  const { ask, window, events } = await start()
  const { project, document } = await ask('create', { document: smallBeam() })
  await ask('autosave', { project, document, isChanged: true })
  async function closeWith(button) {
    dialog.showMessageBox.mockImplementationOnce(async (_, { buttons }) => ({
      response: buttons.indexOf(button),
    }))
    window.close()
    await new Promise(setImmediate)
  }
  await closeWith('Cancel')
  await closeWith('Save')
  expect(window.destroy).not.toHaveBeenCalled()
  expect(events()).toEqual([{ type: 'command', command: 'saveAndQuit' }])
  await closeWith("Don't save")
  await expect.poll(() => window.destroy.mock.calls).toHaveLength(1)
})

it("gives the page three functions and none of Electron's objects", async () => {
  await import('@/main/preload')
  const bridge = seen.exposed.get('fieldform')
  const listener = vi.fn()
  bridge.onEvent(listener)
  ipcRenderer.emit('event', { sender: ipcRenderer }, { type: 'open', path: 'a' })
  bridge.request('start', {})
  expect(Object.keys(bridge)).toEqual(['request', 'onEvent', 'openDropped'])
  expect(listener.mock.calls).toEqual([[{ type: 'open', path: 'a' }]])
  expect(ipcRenderer.invoke).toHaveBeenCalledWith('request', 'start', {})
})

async function closed(window) {
  window.close()
  await expect.poll(() => window.destroy.mock.calls).toHaveLength(1)
}

it('opens as large as it was, and on a display that is still there', async () => {
  const { window } = await start()
  window.getNormalBounds.mockReturnValue({ x: 2500, y: 100, width: 1100, height: 700 })
  window.isMaximized.mockReturnValue(true)
  await closed(window)
  const next = (await start()).window
  expect(next.options).toMatchObject({ x: 820, y: 100, width: 1100, height: 700 })
  expect(next.maximize).toHaveBeenCalled()
  expect(existsSync(next.options.icon)).toBe(true)
})

it('outlives its window on macOS, opens another for a command, and quits when asked to', async () => {
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin')
  onTestFinished(() => platform.mockRestore())
  const { window } = await start()
  await closed(window)
  app.emit('window-all-closed')
  expect(app.quit).not.toHaveBeenCalled()
  menuItem('New project').click()
  app.emit('activate')
  await expect.poll(() => seen.windows.at(-2)).toBe(window)
  const next = seen.windows.at(-1)
  ipcMain.emit('listening', {
    sender: next.webContents,
    senderFrame: { parent: null, url: 'app://fieldform/' },
  })
  expect(next.webContents.send.mock.calls).toEqual([['event', { type: 'command', command: 'new' }]])
  app.emit('before-quit')
  await closed(next)
  app.emit('window-all-closed')
  expect(app.quit).toHaveBeenCalled()
})

it('has a menu in a text box, and logs the faults of its page', async () => {
  const { window } = await start()
  menuItem('Open the log folder').click()
  window.webContents.emit('console-message', { level: 'error', message: 'A fault in the page' })
  expect(readFileSync(join(shell.openPath.mock.calls[0][0], 'fieldform.log'), 'utf8')).toMatch(
    /A fault in the page/,
  )
  window.webContents.emit('context-menu', {}, { isEditable: true, editFlags: { canPaste: true } })
  expect(seen.menu).toContainEqual({ role: 'paste', enabled: true })
})

it('opens only projects that are dropped, and shows only files that the user chose', async () => {
  const { page, events, listen, reply } = await start()
  listen()
  for (const path of ['/a/notes.txt', '', '/a/b.fieldform']) ipcMain.emit('dropped', page, path)
  expect(events()).toEqual([{ type: 'open', path: '/a/b.fieldform' }])
  expect((await reply('showInFolder', { path: '/a/notes.txt' })).problems).toHaveLength(1)
})

it('keeps the machine awake while any run goes on, and notifies at the end of a long one', () => {
  vi.useFakeTimers()
  onTestFinished(() => vi.useRealTimers())
  const window = new BrowserWindow({})
  window.isFocused.mockReturnValue(false)
  const signals = new RunSignals(window.focus)
  signals.follow({ id: 1, state: 'running', fraction: 0.6 }, window)
  vi.advanceTimersByTime(60_000)
  signals.follow({ id: 2, state: 'running', fraction: 0.1 }, window)
  signals.follow({ id: 2, state: 'ended' }, window)
  expect([seen.notifications.length, powerSaveBlocker.stop.mock.calls.length]).toEqual([0, 0])
  signals.follow({ id: 1, state: 'ended' }, window)
  expect(window.setProgressBar.mock.calls.flat()).toEqual([0.6, 0.1, 0.6, -1])
  expect([powerSaveBlocker.start, powerSaveBlocker.stop].map(({ mock }) => mock.calls.length)).toEqual([1, 1])
  seen.notifications[0].emit('click')
  expect(window.focus).toHaveBeenCalled()
})
