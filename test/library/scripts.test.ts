// The library in a script of its own.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { runProgram } from '../support/programs.js'
import { childrenOf, isAlive, manualExample, scratchFolder, smallBeam } from '../support/projects'

/** A folder in which "fieldform" is this package, and which is the folder for temporary files too. */
function scriptFolder(script) {
  const folder = scratchFolder()
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(process.cwd(), join(folder, 'node_modules/fieldform'), 'junction')
  writeFileSync(join(folder, 'script.mjs'), script)
  const written = () => readdirSync(folder).filter((name) => !['node_modules', 'script.mjs'].includes(name))
  return { written, options: { cwd: folder, env: { ...process.env, TMPDIR: folder } } }
}

it("runs the manual's script", () => {
  const { written, options } = scriptFolder(manualExample('library', 'js'))
  const { output } = runProgram(process.execPath, ['script.mjs'], options)
  const [, ...compliances] = /^converged, compliance (\S+)\n20 × 60 cells\n0.3 (\S+)\n0.5 (\S+)\n$/.exec(
    output,
  )
  const [middle, light, heavy] = compliances.map(Number)
  expect(light).toBeGreaterThan(middle)
  expect(middle).toBeGreaterThan(heavy)
  expect(written()).toEqual(['beam.html', 'beam.results', 'beam.stl'])
})

it('prints nothing, and writes nothing but what is asked for', () => {
  const { written, options } = scriptFolder(`
    import { exportResult, run } from 'fieldform'
    await exportResult(await run(${JSON.stringify(smallBeam({ maxIterations: 2 }))}), { to: 'beam.zip' })`)
  expect(runProgram(process.execPath, ['script.mjs'], options)).toMatchObject({ output: '', errors: '' })
  expect(written()).toEqual(['beam.zip'])
})

it.each(['exits', 'is killed'])(
  'leaves no solver and no file when the script %s within a step',
  async (how) => {
    // One factorization of this takes many seconds.
    const project = smallBeam({ cells: [1200, 400], method: { name: 'density', radius: 0.1 } })
    const { written, options } = scriptFolder(`
    import { run } from 'fieldform'
    process.stdin.on('data', () => process.exit())
    await run(${JSON.stringify(project)}, { threads: 1, onProgress: () => console.log('solving') })`)
    const script = spawn(process.execPath, ['script.mjs'], options)
    onTestFinished(() => void script.kill('SIGKILL'))
    await once(script.stdout, 'data')
    const [solver] = childrenOf(script.pid).filter(isAlive)
    onTestFinished(() => void (isAlive(solver) && process.kill(solver, 'SIGKILL')))
    expect(isAlive(solver)).toBe(true)
    if (how === 'exits') script.stdin.write('exit')
    else script.kill('SIGKILL')
    await expect.poll(() => isAlive(solver), { timeout: 3000 }).toBe(false)
    expect(written()).toEqual([])
  },
)
