// The desktop application's entry point. It must not await here: Electron becomes ready only after this has run.
import { fileURLToPath } from 'node:url'
import { app, dialog } from 'electron'
import { messageOf } from '@/model/core/problem'
import { log } from './log'
import { startApplication } from './start'

process.on('uncaughtExceptionMonitor', (error) => log(error.stack ?? String(error)))
process.on('unhandledRejection', (reason) => log(messageOf(reason)))

startApplication(fileURLToPath(new URL(/* @vite-ignore */ '..', import.meta.url)), process.argv).catch(
  (error: unknown) => {
    log(messageOf(error))
    dialog.showErrorBox('Fieldform could not start', messageOf(error))
    app.exit(1)
  },
)
