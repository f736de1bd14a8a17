// npm runs this before it packs the package, and when it installs it from git.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { buildIfStale, root } from './setup.js'

if (existsSync(join(root, 'node_modules/electron-vite'))) buildIfStale()
