import { spawnSync } from 'node:child_process'
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, it, onTestFinished } from 'vitest'
import { examineSolid } from '@/model/geometry/solid'
import { ServedFolder } from '../support/browser.js'
import { debianPython, requirePackages, runProgram } from '../support/programs.js'
import { manualExample, scratchFolder } from '../support/projects'
import { readStl } from '../support/stl'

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

/** The manual's script, whose part is cut by a dependency's WebAssembly, and the manual's Python after it. */
function expectLibraryToRun(folder) {
  writeFileSync(join(folder, 'beam.mjs'), manualExample('library', 'js'))
  const [, compliance] = /^converged, compliance (\S+)/.exec(
    runProgram(process.execPath, ['beam.mjs'], { cwd: folder }).output,
  )
  const part = examineSolid(readStl(readFileSync(join(folder, 'beam.stl'))))
  expect(part.fault).toBeUndefined()
  // Two mirrored halves, at a volume fraction of 0.4.
  expect(part.volume / (0.4 * 300 * 50 * 5)).toBeCloseTo(1, 1)
  requirePackages('python3-numpy')
  const read = runProgram(debianPython, ['-c', manualExample('library', 'python')], { cwd: folder }).output
  expect(read.split(' ').slice(1).map(Number)).toEqual([Number(compliance), expect.closeTo(0.4, 2)])
}

/** In a strict project that has neither Node's types nor the DOM's, and in one that has the DOM's. */
function expectTypesToCheck(folder) {
  copyFileSync('test/packaging/typed-script.mts', join(folder, 'script.mts'))
  const settings = [
    { module: 'nodenext', lib: ['es2022'] },
    { module: 'esnext', moduleResolution: 'bundler' },
  ]
  for (const each of settings) {
    const compilerOptions = { strict: true, noEmit: true, target: 'es2022', types: [], ...each }
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['script.mts'] }))
    const { stdout, status } = spawnSync(resolve('node_modules/.bin/tsc'), { cwd: folder, encoding: 'utf8' })
    expect([stdout, status]).toEqual(['', 0])
  }
}

it.each(Object.keys(sources))(
  'gives a working command and library when installed from %s',
  async (source) => {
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
    expect(existsSync(join(folder, 'node_modules/electron'))).toBe(false)
    const { bounds } = JSON.parse(call('import', resolve('resources/drawings/bracket.step'), '--json'))
    expect(bounds).toEqual({ min: [0, 0, 0], max: [100, 100, 48] })
    expect(JSON.parse(call('schema')).title).toBe('Fieldform project')
    expectLibraryToRun(folder)
    expectTypesToCheck(folder)
    const served = await new ServedFolder(command).start()
    onTestFinished(() => served.dispose())
    expect(await (await fetch(served.address)).text()).toContain('<title>Fieldform</title>')
  },
)
