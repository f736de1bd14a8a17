// `npm start` opens the desktop application, and `npm start -- ARGUMENTS` runs the command line.
import { spawn } from 'node:child_process'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { fetchElectron, installedElectron, sandboxRemedy } from './electron-binary.js'
import { buildIfStale, installIfMissing, root } from './setup.js'

function runCommand(args) {
  const command = join(root, 'out/main/cli.js')
  process.argv = [process.execPath, command, ...args]
  return import(pathToFileURL(command).href)
}

const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY

function serveInstead(reason) {
  // On a shared machine, other users could read the address and its token among the browser's arguments.
  const opens = hasDisplay && !process.env.SSH_CONNECTION
  const next = opens ? 'and opens it in your browser.' : 'for you to open the address below in a browser.'
  console.error(`${reason}, so Fieldform starts "fieldform serve" ${next}`)
  return runCommand(opens ? ['serve', '--open'] : ['serve'])
}

function openDesktop() {
  if (!hasDisplay && !installedElectron()) return serveInstead('There is no Electron binary and no display')
  if (!hasDisplay) return serveInstead('There is no display for Electron')
  const electron = installedElectron() ?? fetchElectron()
  if (!electron) return serveInstead("Electron's binary could not be downloaded")
  const remedy = sandboxRemedy(electron)
  if (remedy) {
    console.error(remedy)
    return serveInstead("This system does not allow Electron's sandbox")
  }
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env
  const started = Date.now()
  spawn(electron, [root], { stdio: 'inherit', env }).on('close', (status) => {
    if (status !== 0 && Date.now() - started < 10_000) serveInstead('Electron did not start')
    else process.exitCode = status ?? 1
  })
}

installIfMissing()
buildIfStale()
// npm moves to the package's folder; paths are meant from where the user typed the command.
process.chdir(process.env.INIT_CWD ?? root)
const args = process.argv.slice(2)
await (args.length > 0 ? runCommand(args) : openDesktop())
