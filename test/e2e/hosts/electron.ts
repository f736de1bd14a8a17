// The application under real Electron, wherever its binary is. Only the native dialogs are replaced.
import { join } from 'node:path'
import { _electron } from 'playwright-core'
import { installedElectron } from '../../../scripts/electron-binary.js'
import { watchFaults } from '../../support/browser.js'

const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY
export const canRunElectron = Boolean(installedElectron() && hasDisplay)

export async function startElectron(_browser, { folder, home }) {
  const application = await _electron.launch({
    executablePath: installedElectron(),
    args: ['.', `--user-data-dir=${home}`, '--use-angle=swiftshader', '--enable-unsafe-swiftshader'],
    env: { ...process.env, FIELDFORM_HOME: home },
  })
  return {
    page: watchFaults(await application.firstWindow()),
    answerSaveDialog: (name) =>
      application.evaluate(
        ({ dialog }, filePath) => {
          dialog.showSaveDialog = async () => ({ filePath, canceled: false })
        },
        join(folder, name),
      ),
    async stop() {
      // The last button but one is "Don't save", or "Close".
      await application.evaluate(({ dialog }) => {
        dialog.showMessageBox = async (_, { buttons }) => ({ response: buttons.length - 2 })
      })
      await application.close()
    },
  }
}
