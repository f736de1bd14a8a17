// What `npm start` and `npm test` need before anything is installed, so it imports only from Node.
import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'

export const root = resolve(import.meta.dirname, '..')

const modifiedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0

/** Runs npm, and ends this program if it fails. `quiet` keeps standard output free for a command's own. */
export function npm(args, { quiet = false } = {}) {
  const script = process.env.npm_execpath
  const [program, ...rest] = script ? [process.execPath, script, ...args] : ['npm', ...args]
  const { status } = spawnSync(program, rest, { cwd: root, stdio: ['inherit', quiet ? 2 : 1, 2] })
  if (status !== 0) process.exit(status ?? 1)
}

export function installIfMissing() {
  const isComplete = existsSync(join(root, 'node_modules/electron-vite'))
  if (isComplete && modifiedAt('node_modules/.package-lock.json') >= modifiedAt('package-lock.json')) return
  console.error('Installing dependencies…')
  npm(['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], {
    quiet: true,
  })
}

export function buildIfStale() {
  const inFolder = (folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name))
  const sources = ['package.json', 'electron.vite.config.ts', ...inFolder('src'), ...inFolder('resources')]
  if (sources.every((path) => modifiedAt(path) < modifiedAt('out/main/built'))) return
  console.error('Building…')
  npm(['run', 'build', '--silent'], { quiet: true })
  writeFileSync(join(root, 'out/main/built'), '')
}
