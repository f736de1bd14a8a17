import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { unzipSync } from 'fflate'
import { expect, it } from 'vitest'
import { builtLibrary } from '../support/programs.js'
import {
  childrenOf,
  fieldform,
  isAlive,
  savedProject,
  scratchFolder,
  smallBeam,
  smallCrystal,
} from '../support/projects'

const { check, examples, exportResult, InputError, readArrays, report, run, sweep } = await import(
  builtLibrary
)

const quickBeam = (study = {}) => smallBeam({ maxIterations: 3, ...study })
const endlessBeam = () => smallBeam({ cells: [240, 80], maxIterations: 2000 })
const mean = ({ data }) => data.reduce((sum, value) => sum + value) / data.length
const solvers = () => childrenOf(process.pid).filter(isAlive)
const refusal = (call) => call.then(expect.unreachable, (error) => error)

it('returns what the command prints, and reads the arrays of both', async () => {
  const { file, results } = savedProject(quickBeam())
  const printed = fieldform('run', file, '--set', 'share=0.4', '--threads', '1', '--json').json
  const result = await run(file, { set: { share: 0.4 }, threads: 1 })
  const measured = { seconds: expect.any(Number), peakBytes: expect.any(Number) }
  expect(result).toStrictEqual({
    runs: [{ ...printed.runs[0], ...measured, folder: join(results, 'beam-002') }],
  })
  const { density } = await readArrays(result.runs[0])
  expect([density.shape, mean(density)]).toEqual([[12, 36], expect.closeTo(0.4, 2)])
  expect((await readArrays(printed.runs[0])).density).toEqual(density)
  expect(await check(file)).toEqual(fieldform('check', file, '--json').json)
  expect(solvers()).toEqual([])
})

it('keeps the runs of one object apart, and exports them through the run, the result or the object', async () => {
  const folder = scratchFolder()
  const project = quickBeam()
  const running = [0.3, 0.6].map((share) => {
    project.parameters.share = share
    return run(project, { threads: 1 })
  })
  const [light, heavy] = await Promise.all(running)
  expect(light.runs[0]).not.toHaveProperty('folder')
  const arrays = await Promise.all([light, heavy].map(({ runs }) => readArrays(runs[0])))
  expect(arrays.map(({ density }) => mean(density))).toEqual([expect.closeTo(0.3, 2), expect.closeTo(0.6, 2)])
  arrays[0].density.data.fill(0)
  expect(mean((await readArrays(light.runs[0])).density)).toBeCloseTo(0.3, 2)

  await run(project, { threads: 1 })
  const exported = async (source) =>
    readFileSync((await exportResult(source, { to: join(folder, 'a.npy') })).path)
  expect(await exported(light)).toEqual(await exported(light.runs[0]))
  expect(await exported(project)).toEqual(await exported(heavy))
  expect(await exported(light)).not.toEqual(await exported(heavy))
  expect((await exportResult(heavy, { to: join(folder, 'a.stl') })).warnings).toContain(
    'This result has not converged.',
  )

  const { path, warnings } = await report(project, { to: join(folder, 'a.html') })
  expect([readFileSync(path, 'utf8').includes('Small beam'), warnings]).toEqual([true, []])
  const zip = await exportResult(light, { to: join(folder, 'a.zip') })
  expect(Object.keys(unzipSync(readFileSync(zip.path)))).toEqual(
    expect.arrayContaining(['Small-beam.fieldform', 'Small-beam.results/beam-001/density.npy']),
  )
  project.parameters.share = 0.5
  await expect(exported(project)).rejects.toThrow(/stale/)
})

it('sweeps an object, computes only new points, and exports the sweep and its points', async () => {
  const folder = scratchFolder()
  const project = smallCrystal()
  const first = await sweep(project, { vary: { r: [0.2, 0.25] }, jobs: 1 })
  const messages = []
  const onProgress = ({ message }) => messages.push(message)
  const second = await sweep(project, { vary: { r: { from: 0.2, to: 0.3, count: 3 } }, jobs: 1, onProgress })
  expect(messages).toEqual(['2 of 3 points', '3 of 3 points'])
  expect(second).toMatchObject({ sweep: 'bands-by-r', runs: [...first.runs, { parameters: { r: 0.3 } }] })
  expect(project).toEqual(smallCrystal())
  await exportResult(second, { to: join(folder, 'sweep.csv'), figure: 'table' })
  expect(readFileSync(join(folder, 'sweep.csv'), 'utf8').trim().split('\n')).toHaveLength(4)
  expect((await exportResult(second.runs[2], { to: join(folder, 'point.csv') })).warnings).toEqual([])
  await report(second, { to: join(folder, 'sweep.html') })
  expect(readFileSync(join(folder, 'sweep.html'), 'utf8')).toContain('3 of 3 points')
  expect(solvers()).toEqual([])
})

it('leaves the file of a sweep as it is', async () => {
  const { file, results } = savedProject(smallCrystal())
  await sweep(file, { vary: { r: [0.2] }, sweep: 'one' })
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual(smallCrystal())
  expect(readdirSync(join(results, 'sweeps/one'))).toEqual(['r=0.2'])
})

const circular = { ...smallBeam(), notes: {} }
circular.notes.project = circular

it.each([
  ['a field', () => run(smallBeam({ volume: 2 })), 'studies[0].volume'],
  ['what the solver refuses', () => run(smallBeam({ cells: [4000, 4000] })), 'studies[0].cells'],
  ['the same in a check', () => check(smallBeam({ cells: [4000, 4000] })), 'studies[0].cells'],
  ['a parameter', () => run(smallBeam(), { set: { shares: 1 } }), '--set'],
  ['an option', () => run(smallBeam(), { threads: 0 }), '--threads'],
  ['a misspelt option', () => sweep(smallBeam(), { job: 1 }), '--job'],
  ['a missing option', () => exportResult(smallBeam(), {}), '--to'],
  ['a project without results', () => report(smallBeam(), { to: 'never.html' }), ''],
  ['a copy of a result', () => exportResult({ runs: [] }, { to: 'never.png' }), ''],
  ['no project', () => run(), ''],
  ['a circular project', () => check(circular), ''],
  ['an example', async () => examples('mbb-bean'), ''],
])('throws problems as data for %s', async (_, call, field) => {
  const error = await refusal(call())
  expect(error).toBeInstanceOf(InputError)
  expect(error.problems).toMatchObject([{ field, problem: expect.any(String), remedy: expect.any(String) }])
  expect(solvers()).toEqual([])
})

it('keeps the last state when it is cancelled, and does not start once it is', async () => {
  const controller = new AbortController()
  const onProgress = ({ message }) => /Iteration/.test(message) && controller.abort()
  const options = { signal: controller.signal, onProgress, threads: 1 }
  const { runs } = await run(endlessBeam(), options)
  expect(runs).toMatchObject([{ status: 'cancelled', results: { compliance: expect.any(Number) } }])
  expect(solvers()).toEqual([])
  await expect(run(endlessBeam(), options)).rejects.toMatchObject({ name: 'AbortError' })
})

it('stops with the error of a callback', async () => {
  const onProgress = () => {
    throw new Error('Mine')
  }
  await expect(run(endlessBeam(), { onProgress, threads: 1 })).rejects.toThrow('Mine')
  expect(solvers()).toEqual([])
})
