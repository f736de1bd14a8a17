import { _electron } from 'playwright-core'
import { expect, it } from 'vitest'
import { installedElectron } from '../../scripts/electron-binary.js'
import { userOf } from '../support/browser.js'
import { scratchFolder } from '../support/projects'

it('starts under Electron, opens an example, runs it, and quits', async ({ skip }) => {
  const executablePath = installedElectron()
  const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY
  if (!executablePath || !hasDisplay) {
    expect(process.env.FIELDFORM_REQUIRE_ELECTRON, 'Electron is required here').toBeUndefined()
    console.warn("The desktop's smoke test is skipped: it needs Electron's binary and a display.")
    skip()
  }
  const home = scratchFolder()
  const env = { ...process.env, FIELDFORM_HOME: home }
  const application = await _electron.launch({ executablePath, args: ['.', `--user-data-dir=${home}`], env })
  const user = userOf(await application.firstWindow())
  await user.openExample('square-rods')
  await user.press('Run')
  expect(await user.resultOf('Run 1').innerText()).toContain('Converged')
  // The result is unsaved, so the shell asks. The second button is "Don't save".
  await application.evaluate(({ dialog }) => void (dialog.showMessageBox = async () => ({ response: 1 })))
  await application.close()
})
