import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'

export const builtCommand = resolve(import.meta.dirname, '../../out/main/cli.js')

export const builtLibrary = resolve(import.meta.dirname, '../../out/main/library.js')

/** Debian's own Python, which sees the python3-* packages. */
export const debianPython = '/usr/bin/python3'

/** Installs Debian packages that are missing, if this is root; otherwise says which to install. */
export function requirePackages(...names) {
  const status = (name) => spawnSync('dpkg-query', ['-W', '-f=${Status}', name], { encoding: 'utf8' }).stdout
  const missing = names.filter((name) => status(name) !== 'install ok installed')
  if (missing.length === 0) return
  if (process.getuid?.() !== 0)
    throw new Error(`This needs Debian packages: apt-get install ${missing.join(' ')}`)
  const env = { DEBIAN_FRONTEND: 'noninteractive' }
  // Test files run side by side, and apt allows one caller.
  const apt = (...args) =>
    runProgram('flock', [join(tmpdir(), 'fieldform-apt.lock'), 'apt-get', ...args], { env })
  apt('update')
  apt('install', '-y', '--no-install-recommends', ...missing)
}

/** Runs a program to its end, and returns its output and wall time. A failure throws. */
export function runProgram(program, args, { env, ...options } = {}) {
  const start = performance.now()
  const run = spawnSync(program, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    env: { ...process.env, ...env },
    ...options,
  })
  if (run.status !== 0) throw new Error(`${program} failed: ${run.error ?? run.stderr.slice(-2000)}`)
  return { output: run.stdout, errors: run.stderr, seconds: (performance.now() - start) / 1000 }
}

/** Calls `work` with a temporary folder that holds these files, and removes it afterwards. */
export function withFiles(files, work) {
  const folder = mkdtempSync(join(tmpdir(), 'fieldform-'))
  try {
    for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents)
    return work(folder)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

/** Runs a project through the built command, and returns its first run as `--json` prints it, with `peakBytes`. */
export function runBuilt(project, { threads = 1 } = {}) {
  return withFiles({ 'project.fieldform': JSON.stringify(project) }, (folder) => {
    const args = [
      builtCommand,
      'run',
      join(folder, 'project.fieldform'),
      '--json',
      '--threads',
      String(threads),
    ]
    return JSON.parse(runProgram(process.execPath, args).output).runs[0]
  })
}

/** The quickest of several runs: the one least disturbed by the rest of the machine. */
export function quickest(count, measure) {
  return Array.from({ length: count }, measure).reduce((best, run) =>
    run.seconds < best.seconds ? run : best,
  )
}
