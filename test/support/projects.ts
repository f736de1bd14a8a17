import { spawn, spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { builtCommand } from './programs.js'

/** Half of an MBB beam, small enough to run in a moment. */
export function smallBeam(study = {}, rest = {}) {
  return {
    format: 'fieldform',
    version: 1,
    title: 'Small beam',
    units: 'mm-N-MPa',
    parameters: { share: 0.5, load: 100, idle: 1 },
    geometries: { beam: { type: 'domain', size: [36, 12] } },
    studies: [
      {
        id: 'beam',
        kind: 'structure',
        geometry: 'beam',
        cells: [36, 12],
        material: { E: 70000, nu: 0.3, thickness: 2 },
        supports: [
          { at: { x: 0 }, fix: 'x' },
          { at: { x: 36, y: 0 }, fix: 'y' },
        ],
        loads: [{ at: { x: 0, y: 12 }, force: [0, '-load'] }],
        volume: 'share',
        method: { name: 'density', filter: 'sensitivity', radius: 1.5 },
        ...study,
      },
    ],
    ...rest,
  }
}

export function smallCrystal(study = {}, rest = {}) {
  const shapes = [{ type: 'circle', center: [0, 0], radius: 'r', epsilon: 8.9 }]
  return {
    format: 'fieldform',
    version: 1,
    title: 'Rods',
    parameters: { r: 0.2 },
    geometries: { rods: { type: 'cell', lattice: 'square', shapes } },
    studies: [
      {
        id: 'bands',
        kind: 'bands',
        geometry: 'rods',
        bands: 3,
        polarizations: ['TM'],
        path: { steps: 4 },
        tolerance: 1e-4,
        ...study,
      },
    ],
    ...rest,
  }
}

/** A folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'fieldform-')))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }))
  return folder
}

export function savedProject(project, name = 'project.fieldform', folder = scratchFolder()) {
  writeFileSync(join(folder, name), JSON.stringify(project))
  return { folder, file: join(folder, name), results: join(folder, name.replace('.fieldform', '.results')) }
}

/** The first block of code in this language on a page of the manual. */
export function manualExample(page, language) {
  return readFileSync(`docs/${page}.md`, 'utf8').split(`\`\`\`${language}\n`)[1].split('```')[0]
}

/** Runs the built command to its end. */
export function fieldform(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [builtCommand, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  })
  return {
    status,
    output: stdout,
    errors: stderr,
    json: args.includes('--json') ? JSON.parse(stdout) : undefined,
  }
}

/** Starts the built command. It is ended with the test, if it has not ended by then. */
export function startFieldform(args, options = {}) {
  const child = spawn(process.execPath, [builtCommand, ...args], options)
  const printed = { output: '', errors: '' }
  child.stdout.on('data', (data) => (printed.output += data))
  child.stderr.on('data', (data) => (printed.errors += data))
  onTestFinished(() => void child.kill('SIGKILL'))
  const ended = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...printed })))
  return { child, printed, ended }
}

/** The ids of a process's children. */
export function childrenOf(processId) {
  const table = spawnSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' }).stdout
  if (table)
    return table
      .trim()
      .split('\n')
      .map((line) => line.trim().split(/\s+/).map(Number))
      .filter(([, parent]) => parent === processId)
      .map(([id]) => id)
  return (readFileSync(`/proc/${processId}/task/${processId}/children`, 'utf8').match(/\d+/g) ?? []).map(
    Number,
  )
}

/** A process that has ended but has not been collected counts as gone. */
export function isAlive(processId) {
  try {
    process.kill(processId, 0)
    return !existsSync('/proc/self') || !/\) Z /.test(readFileSync(`/proc/${processId}/stat`, 'utf8'))
  } catch {
    return false
  }
}
