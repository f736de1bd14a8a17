import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { root } from './setup.js'

const folder = join(root, 'node_modules/electron')

/** The path of Electron's binary, if it is there. Importing the package would start a download instead. */
export function installedElectron() {
  if (!existsSync(join(folder, 'path.txt'))) return undefined
  const path = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8').trim())
  return existsSync(path) ? path : undefined
}

/** The download shows its own progress and errors. */
export function fetchElectron() {
  console.error("Downloading Electron's binary, about 100 MB. This is done once.")
  // The downloader heeds a proxy only if it is told to.
  const hasProxy = process.env.HTTPS_PROXY || process.env.https_proxy
  const env = { ...(hasProxy && { ELECTRON_GET_USE_PROXY: '1' }), ...process.env }
  const { error } = spawnSync(process.execPath, [join(folder, 'install.js')], {
    stdio: 'inherit',
    env,
    timeout: 900_000,
  })
  if (error) console.error(error.message)
  return installedElectron()
}

const mayUnshare = () => {
  const { status, error } = spawnSync('unshare', ['-Ur', 'true'], { stdio: 'ignore' })
  // Without the tool there is no telling, and Electron is given its chance.
  return status === 0 || error !== undefined
}

/**
 * Chromium's sandbox needs user namespaces, which Ubuntu 24.04 denies to programs that have no AppArmor profile, or
 * else a helper that is setuid root. Gives the remedy if it has neither. The sandbox is never switched off.
 */
export function sandboxRemedy(electron, { platform = process.platform, hasNamespaces = mayUnshare } = {}) {
  if (platform !== 'linux' || hasNamespaces()) return undefined
  const helper = join(dirname(electron), 'chrome-sandbox')
  const found = statSync(helper, { throwIfNoEntry: false })
  const setuid = 0o4000
  if (found?.uid === 0 && found.mode & setuid) return undefined
  const quoted = `'${helper.replaceAll("'", "'\\''")}'`
  return `To use the desktop application, give its sandbox's helper to root, once:\n  sudo chown root ${quoted} && sudo chmod 4755 ${quoted}`
}
