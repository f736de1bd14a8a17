import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, it, onTestFinished } from 'vitest'
import { ServedFolder } from '../support/browser.js'
import { runProgram } from '../support/programs.js'
import { scratchFolder } from '../support/projects'

const sources = {
  // `npm run test:long` has built already.
  'a tarball': (folder) =>
    join(
      folder,
      runProgram('npm', ['pack', '--silent', '--ignore-scripts', '--pack-destination', folder])
        .output.trim()
        .split('\n')
        .at(-1),
    ),
  'a git address': () => `git+${pathToFileURL(process.cwd()).href}`,
}

it.each(Object.keys(sources))('gives a working command when installed from %s', async (source) => {
  const folder = scratchFolder()
  writeFileSync(join(folder, 'package.json'), '{}')
  runProgram('npm', ['install', '--no-audit', '--no-fund', sources[source](folder)], { cwd: folder })
  const command = join(folder, 'node_modules/.bin/fieldform')
  const call = (...args) => runProgram(command, args, { cwd: folder }).output
  call('examples', 'square-rods', '--out', 'rods.fieldform')
  expect(JSON.parse(call('run', 'rods.fieldform', '--study', 'bands', '--json')).runs[0].status).toBe(
    'converged',
  )
  call('report', 'rods.fieldform', '--to', 'rods.pdf')
  call('export', 'rods.fieldform', '--study', 'bands', '--to', 'rods.png')
  expect(
    ['rods.pdf', 'rods.png'].map((name) => readFileSync(join(folder, name)).toString('latin1', 1, 4)),
  ).toEqual(['PDF', 'PNG'])
  const served = await new ServedFolder(command).start()
  onTestFinished(() => served.dispose())
  expect(await (await fetch(served.address)).text()).toContain('<title>Fieldform</title>')
})
