// Launches the application that electron-builder has just packaged for this system, with --self-test.
import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './setup.js'

const program =
  { win32: 'Fieldform.exe', darwin: 'Fieldform.app/Contents/MacOS/Fieldform' }[process.platform] ??
  'fieldform'
const dist = join(root, 'dist')
const path = (existsSync(dist) ? readdirSync(dist) : [])
  .map((folder) => join(dist, folder, program))
  .find(existsSync)
if (!path) throw new Error('There is no packaged application. Run "npm run installers" first.')
const { status, error } = spawnSync(path, ['--self-test'], { stdio: 'inherit', timeout: 300_000 })
if (error) throw error
process.exitCode = status ?? 1
