import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { root } from './setup.js'

const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe']

/** The browser that FIELDFORM_CHROMIUM names, or one on the PATH, or Playwright's. */
export async function findChromium() {
  const chosen = process.env.FIELDFORM_CHROMIUM
  if (chosen && !existsSync(chosen))
    throw new Error(`FIELDFORM_CHROMIUM names ${chosen}, which does not exist.`)
  const folders = (process.env.PATH ?? '').split(delimiter)
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync)
  if (chosen || onPath) return chosen || onPath
  const { chromium } = await import('playwright-core')
  return existsSync(chromium.executablePath()) ? chromium.executablePath() : undefined
}

export async function installChromiumIfMissing() {
  if (await findChromium()) return
  console.error('Installing Chromium for the browser tests…')
  const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } }
  if (process.getuid?.() === 0 && existsSync('/etc/debian_version')) {
    spawnSync('apt-get', ['update', '-qq'], options)
    spawnSync(
      'apt-get',
      ['install', '-qq', '-y', '--no-install-recommends', 'chromium', 'fonts-dejavu-core'],
      options,
    )
  } else {
    spawnSync(
      process.execPath,
      [join(root, 'node_modules/playwright-core/cli.js'), 'install', 'chromium'],
      options,
    )
  }
  if (await findChromium()) return
  console.error('The browser tests need Chromium. Install it, or set FIELDFORM_CHROMIUM to its path.')
  process.exit(1)
}
