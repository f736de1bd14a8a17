// From the process's arguments to a running application.
import { mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { app } from 'electron'
import { messageOf } from '@/model/core/problem'
import { version } from '@/workspace/version'
import { Application, isProjectPath } from './application'
import { log } from './log'
import { selfTest, selfTestFlag } from './self-test'
import { iconPath, registerScheme } from './window'

/** It touches none of the user's drafts, and runs beside an application that is open. */
async function runSelfTest(builtFolder: string): Promise<void> {
  registerScheme()
  const application = new Application(builtFolder, mkdtempSync(join(tmpdir(), 'fieldform-self-test-')))
  await app.whenReady()
  const tested = application.watched()
  let status = 0
  try {
    await application.start()
    console.log(`The self-test passed. Its report is ${await selfTest(tested)}`)
  } catch (error) {
    console.error(`The self-test failed. ${messageOf(error)}`)
    status = 1
  }
  await tested.session.dispose()
  app.exit(status)
}

/** `builtFolder` holds the folders main, preload and renderer. */
export async function startApplication(builtFolder: string, args: string[]): Promise<void> {
  if (args.includes(selfTestFlag)) return runSelfTest(builtFolder)
  const named = args.slice(1).find(isProjectPath)
  const path = named && resolve(named)
  if (!app.requestSingleInstanceLock({ path })) return app.quit()
  registerScheme()
  const application = new Application(builtFolder, process.env.FIELDFORM_HOME || app.getPath('userData'))
  application.open(path)
  // On macOS this comes before the application is ready.
  app.on('open-file', (event, opened) => {
    event.preventDefault()
    application.open(opened)
  })
  app.on('second-instance', (_event, _args, _folder, data) =>
    application.open((data as { path?: string } | null)?.path),
  )
  app.on('activate', () => application.open())
  app.on('before-quit', () => (application.isQuitting = true))
  // On macOS an application outlives its window, unless the window was closed in order to quit.
  app.on('window-all-closed', () => (process.platform !== 'darwin' || application.isQuitting) && app.quit())
  // Windows shows notifications only for the id that the installer registered.
  if (process.platform === 'win32') app.setAppUserModelId('org.fieldform.Fieldform')
  await app.whenReady()
  app.setAboutPanelOptions({
    applicationName: 'Fieldform',
    applicationVersion: version,
    copyright: 'The Fieldform developers. MIT licence.',
    iconPath: iconPath(builtFolder),
  })
  log(`Fieldform ${version} started on ${process.platform}, with Electron ${process.versions.electron}.`)
  await application.start()
}
